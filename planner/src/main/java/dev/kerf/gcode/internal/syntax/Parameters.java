package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.Numbers;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.eclipse.collections.impl.map.mutable.primitive.IntDoubleHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectDoubleHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The numbered and named parameters. The first few numbers, and names that do not start with an underscore, belong to
 * the subroutine that is running. The tables are made when first written, since most programs have no parameters. In
 * Macro B a variable that has no value is vacant, which is NaN here.
 */
public final class Parameters {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Caller(double[] arguments, @Nullable ObjectDoubleHashMap<String> locals) {}

    private final Language language;
    private final MachineParameters system;
    private final Warnings warnings;
    private final Deque<Caller> callers = new ArrayDeque<>(0);
    private Map<String, Double> presets = Map.of();
    private double[] arguments;
    private @Nullable IntDoubleHashMap numbered;
    private @Nullable ObjectDoubleHashMap<String> locals;
    private @Nullable ObjectDoubleHashMap<String> globals;
    private int names;
    private long activity;

    public Parameters(MachineParameters system, Language language, Warnings warnings) {
        this.system = system;
        this.language = language;
        this.warnings = warnings;
        arguments = noArguments();
    }

    /** Returns a copy for another state. No subroutine may be running. */
    public Parameters copyFor(MachineParameters system, Warnings warnings) {
        Parameters copy = new Parameters(system, language, warnings);
        copy.presets = presets;
        copy.arguments = arguments.clone();
        copy.numbered = numbered == null ? null : new IntDoubleHashMap(numbered);
        copy.locals = locals == null ? null : new ObjectDoubleHashMap<>(locals);
        copy.globals = globals == null ? null : new ObjectDoubleHashMap<>(globals);
        copy.names = names;
        return copy;
    }

    public Language language() {
        return language;
    }

    /** Gives values to parameters before the program starts. A key is a number or a name, with or without # and brackets. */
    public void preset(Map<String, Double> values) {
        presets = new HashMap<>();
        values.forEach((written, value) -> {
            String key = written.replaceAll("[#<>\\s]", "").toLowerCase(Locale.ROOT);
            if (!key.matches("\\d+")) {
                presets.put(key, value);
            } else {
                int number = requireNumber(Double.parseDouble(key), 1, 0);
                if (number > arguments.length && Double.isNaN(system.get(number))) {
                    store(number, value);
                } else {
                    set(number, value, 0);
                }
            }
        });
    }

    /** Returns the local parameters of a call, none of which has been given. */
    public double[] noArguments() {
        double[] none = new double[language.family.locals];
        Arrays.fill(none, unset());
        return none;
    }

    /** Counts the changes of parameters and the looks at the machine's state: all that can make two passes differ. */
    public long activity() {
        return activity;
    }

    boolean exists(double number) {
        return number >= 1 && number <= language.family.lastVariable;
    }

    /** Returns a number that is a parameter's, and at least {@code lowest}. */
    int requireNumber(double number, int lowest, int column) {
        int last = language.family.lastVariable;
        if (!Numbers.isWhole(number) || number < lowest - 0.5 || number > last) {
            throw new BlockError(
                    Fault.EXPRESSION,
                    column,
                    "there is no parameter #" + Numbers.shown(number) + "; use a whole number from 1 to " + last);
        }
        return (int) Math.round(number);
    }

    double get(int number, int column) {
        if (number <= arguments.length) {
            double value = number == 0 ? unset() : arguments[number - 1];
            if (Double.isNaN(value) && number > 0 && callers.isEmpty()) {
                warnings.assume(
                        "argument",
                        column,
                        "#" + number
                                + " is vacant; if this program is a macro and that is one of its arguments, preset it");
            }
            return value;
        }
        double known = system.get(number);
        if (!Double.isNaN(known)) {
            activity++;
            return known;
        }
        int key = key(number);
        if (language.macroB && (numbered == null || !numbered.containsKey(key))) {
            warnings.assume(
                    "vacant",
                    column,
                    "#" + number + " has not been set, so it and others like it are read as vacant; if the controller"
                            + " holds a value there, preset it");
        }
        return numbered == null ? unset() : numbered.getIfAbsent(key, unset());
    }

    public void set(int number, double value, int column) {
        if (number <= arguments.length) {
            activity += Double.compare(arguments[number - 1], value) == 0 ? 0 : 1;
            arguments[number - 1] = value;
        } else if (system.set(number, Double.isNaN(value) ? 0 : value, column)) {
            activity++;
        } else {
            store(number, value);
        }
    }

    /** Keeps a value under a number that is not local, whatever a program may do with that number. */
    public void store(int number, double value) {
        numbered = numbered == null ? new IntDoubleHashMap() : numbered;
        activity += Double.compare(numbered.getIfAbsent(key(number), unset()), value) == 0 ? 0 : 1;
        numbered.put(key(number), value);
    }

    private int key(int number) {
        int plain = number - language.family.alias;
        return plain >= 100 && plain <= 999 ? plain : number;
    }

    private double unset() {
        return language.macroB ? Double.NaN : 0;
    }

    boolean exists(String name) {
        return !Double.isNaN(find(name));
    }

    double get(String name, int column) {
        double value = find(name);
        if (Double.isNaN(value)) {
            throw new BlockError(
                    Fault.EXPRESSION,
                    column,
                    "#<" + name + "> has no value"
                            + (name.startsWith("_hal[") || name.startsWith("_ini[")
                                    ? ", as it comes from the machine's configuration; preset it"
                                    : callers.isEmpty() || isGlobal(name)
                                            ? "; set it before this line"
                                            : " in this subroutine; set it here, or start its name with _ to make it global"));
        }
        return value;
    }

    public void set(String name, double value, int column) {
        if (isGlobal(name) && !Double.isNaN(system.get(name))) {
            throw readOnly("#<" + name + ">", column);
        }
        ObjectDoubleHashMap<String> table;
        if (isGlobal(name)) {
            globals = globals == null ? new ObjectDoubleHashMap<>() : globals;
            table = globals;
        } else {
            locals = locals == null ? new ObjectDoubleHashMap<>() : locals;
            table = locals;
        }
        activity += table.getIfAbsent(name, Double.NaN) == value ? 0 : 1;
        names -= table.size();
        table.put(name, value);
        names += table.size();
        if (names > Limits.NAMED_PARAMETERS) {
            throw Limits.exceeded(Limits.NAMED_PARAMETERS, column, "more than %s parameters have names; use fewer");
        }
    }

    /** Gives a subroutine its own first numbers and its own names. */
    public void enter(double[] values) {
        callers.push(new Caller(arguments, locals));
        arguments = values;
        locals = null;
    }

    public void leave() {
        Caller caller = callers.pop();
        names -= locals == null ? 0 : locals.size();
        arguments = caller.arguments;
        locals = caller.locals;
    }

    private double find(String name) {
        ObjectDoubleHashMap<String> table = isGlobal(name) ? globals : locals;
        double value = table == null ? Double.NaN : table.getIfAbsent(name, Double.NaN);
        value = Double.isNaN(value) ? presets.getOrDefault(name, value) : value;
        if (Double.isNaN(value) && isGlobal(name)) {
            activity++;
            return system.get(name);
        }
        return value;
    }

    private static boolean isGlobal(String name) {
        return name.charAt(0) == '_';
    }

    public static BlockError readOnly(String parameter, int column) {
        return new BlockError(
                Fault.UNSUPPORTED, column, parameter + " shows the machine's state and cannot be set; use another");
    }
}
