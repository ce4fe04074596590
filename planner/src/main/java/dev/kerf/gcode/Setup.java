package dev.kerf.gcode;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.Options;
import dev.kerf.gcode.internal.state.WorkBudget;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Require;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;

/** What a controller knows before a program starts: offsets, tools, homes, switches and dialect. Immutable. */
public final class Setup {
    /** Zero offsets, tools of no size, millimetres, LinuxCNC's readings, and warnings that go nowhere. */
    public static final Setup DEFAULT = builder().build();

    final Options options;

    private Setup(Options options) {
        this.options = options;
    }

    /** Starts from {@link #DEFAULT}. */
    public static Builder builder() {
        return new Builder(new Options());
    }

    /** Returns a builder that holds these settings. */
    public Builder toBuilder() {
        return new Builder(options.copy());
    }

    /** Returns the work offsets, the homes and the tools. */
    public OffsetTables tables() {
        return options.tables;
    }

    /** Returns whether programs start in G20. */
    public boolean inches() {
        return Boolean.TRUE.equals(options.inches);
    }

    /** Returns the dialect, or nothing if it is to be recognised from each program. */
    public Optional<Dialect> dialect() {
        return Optional.ofNullable(options.dialect);
    }

    /** Returns the line at which a {@link Program} starts, or nothing if it starts at its top. */
    public OptionalInt fromLine() {
        return options.fromLine;
    }

    /** Collects the settings. */
    public static final class Builder {
        private final Options options;

        // These may grow long, so they are copied only when the setup is built.
        private final Map<Integer, WorkOffset> workOffsets = new HashMap<>();
        private final Map<Integer, Tool> tools = new HashMap<>();
        private final Map<Integer, Integer> orientations = new HashMap<>();
        private final Map<String, Double> parameters;
        private Position home = Position.ZERO;
        private Position secondHome = Position.ZERO;

        private Builder(Options options) {
            this.options = options;
            parameters = new HashMap<>(options.parameters);
            tables(options.tables);
        }

        /** Sets the origin of work system 1 (G54) to 9 (G59.3), in machine coordinates. */
        public Builder workOffset(int system, Position origin) {
            workOffsets.put(Frames.requireStandard(system), new WorkOffset(origin, 0));
            return this;
        }

        /** Replaces the work offsets, the homes and the tools. */
        public Builder tables(OffsetTables tables) {
            workOffsets.clear();
            workOffsets.putAll(tables.workOffsets());
            tools.clear();
            tools.putAll(tables.tools());
            orientations.clear();
            orientations.putAll(tables.orientations());
            return home(tables.home()).secondHome(tables.secondHome());
        }

        /** Sets the offset of G92 that is in force when a program starts. */
        public Builder shift(Position offset) {
            options.shift = offset;
            return this;
        }

        /** Adds a tool to the table, or replaces it. */
        public Builder tool(int number, Tool tool) {
            if (number < 0) {
                throw new IllegalArgumentException("a tool's number must be zero or more, not " + number);
            }
            tools.put(number, tool);
            return this;
        }

        /** Sets the tool that stands for every number that the table lacks. */
        public Builder defaultTool(Tool tool) {
            options.defaultTool = tool;
            return this;
        }

        /** Sets where a lathe tool's tip lies from the centre of its nose: 1 to 9 as in LinuxCNC's Q, or 0 for none. */
        public Builder toolOrientation(int number, int orientation) {
            OffsetTables.requireRange("a lathe tool's orientation", orientation, 0, 9);
            orientations.put(number, orientation);
            return this;
        }

        /** Makes M6 go at rapid to these machine coordinates. The axes that are left out stay where they are. */
        public Builder toolChangePosition(Map<Axis, Double> position) {
            if (!position.values().stream().allMatch(Double::isFinite)) {
                throw new IllegalArgumentException("a tool-change position must be finite, not " + position);
            }
            options.toolChangePosition = Map.copyOf(position);
            return this;
        }

        /** Makes M6 go at rapid to the machine's Z0 before anything else. */
        public Builder toolChangeQuillUp(boolean on) {
            options.quillUp = on;
            return this;
        }

        /** Makes M6 leave the spindle running. */
        public Builder toolChangeKeepsSpindle(boolean on) {
            options.toolChangeKeepsSpindle = on;
            return this;
        }

        /** Makes a code call its subroutine. If it needs more than that, a program that uses it is refused. */
        public Builder remap(Remap remap) {
            options.remaps = with(options.remaps, remap.code(), remap);
            return this;
        }

        /** Refuses every program that uses a G or M code, such as "M4", with this reason. */
        public Builder refuse(String code, String reason) {
            options.refusedCodes = with(options.refusedCodes, Remap.spelt(code), reason);
            return this;
        }

        /** Adds a dwell after each switch of the spindle or the coolant of this kind. A new S waits as M3 or M4 does. */
        public Builder dwellAfter(Event.Kind kind, double seconds) {
            options.dwellsAfter = with(options.dwellsAfter, kind, requireSize("a dwell", seconds));
            return this;
        }

        /** Sets how far G73 backs off after a peck, and how far short of the last peck G83 ends its rapid, in mm. */
        public Builder peckClearances(double g73, double g83) {
            options.g73Clearance = requireSize("a clearance", g73);
            options.g83Clearance = requireSize("a clearance", g83);
            return this;
        }

        /** Sets who is told of each file of a subroutine, before it is read. */
        public Builder onFileRead(Consumer<Path> consumer) {
            options.filesRead = consumer;
            return this;
        }

        /** Lists the M codes that the machine has, of those that mean nothing to Kerf. */
        public Builder mCodes(Set<Integer> numbers) {
            options.mCodes = Set.copyOf(numbers);
            return this;
        }

        /** Refuses what an estimate would assume, such as an M code that means nothing to Kerf and is not {@linkplain #mCodes listed}. */
        public Builder realMachine() {
            options.realMachine = true;
            return this;
        }

        /** Gives what a Grbl sender's buttons send, such as {@code G10 L20}, the meaning that it has in Grbl. */
        public Builder senderCommands(boolean on) {
            options.senderCommands = on;
            return this;
        }

        /** Reads every program in this dialect, and not in the one that its text suggests. */
        public Builder dialect(Dialect chosen) {
            options.dialect = chosen;
            return this;
        }

        /** Makes programs start in G20 or in G21, whatever {@link #inches} and the startup code say. */
        public Builder assumeInches(boolean on) {
            options.assumedInches = on;
            return this;
        }

        /** Reads a length with no decimal point as a count of 0.001 mm or 0.0001 in, and an angle of 0.001 degrees. */
        public Builder leastIncrements(boolean on) {
            options.leastIncrements = on;
            return this;
        }

        /**
         * Lets a {@link Program} run G31 and G38.2 to G38.5 to their ends, as if the probe touched there. That suits an
         * estimate and would break a real probe, so leave it off for a live session.
         */
        public Builder probesRunToEnd(boolean on) {
            options.probesRunToEnd = on;
            return this;
        }

        /**
         * Gives events for M62 to M68, for unknown M codes and for probing, which a session then carries out. Whoever reads
         * the instructions must know the {@link Event.Kind}s of those, and hand each {@link Answer} to the interpreter.
         */
        public Builder signals(boolean on) {
            options.signals = on;
            return this;
        }

        /** Refuses threads and taps, for a machine whose axes cannot follow its spindle. */
        public Builder refuseThreads() {
            options.threads = false;
            return this;
        }

        /** Refuses M62 to M68 beyond so many inputs, and as many outputs, of each kind. */
        public Builder ports(int digital, int analog) {
            if (digital < 1 || digital > Event.DIGITAL_PORTS || analog < 1 || analog > Event.ANALOG_PORTS) {
                throw new IllegalArgumentException("there can be 1 to " + Event.DIGITAL_PORTS + " digital and 1 to "
                        + Event.ANALOG_PORTS + " analog ports, not " + digital + " and " + analog);
            }
            options.digitalPorts = digital;
            options.analogPorts = analog;
            return this;
        }

        /** Gives a parameter a value before the program starts. The name is a number, or what stands in {@code #<>}. */
        public Builder parameter(String name, double value) {
            Require.finite("a parameter", value);
            parameters.put(name, value);
            return this;
        }

        /** Sets the folders that are searched, after the program's own, for a subroutine that it lacks. */
        public Builder subroutinePath(List<Path> folders) {
            options.subroutinePath = List.copyOf(folders);
            return this;
        }

        /** Sets lines of LinuxCNC's G-code that set the modes before every program. They may not move the machine. */
        public Builder startupCode(String code) {
            options.startupCode = code;
            return this;
        }

        /** Sets where G28 goes, in machine coordinates. */
        public Builder home(Position position) {
            home = position;
            return this;
        }

        /** Sets where G30 goes, in machine coordinates. */
        public Builder secondHome(Position position) {
            secondHome = position;
            return this;
        }

        /**
         * States the machine's unit: programs start in it, and the numbered parameters of offsets and tools hold it. With no
         * unit stated they start in mm, and one that moves before any G20 or G21 is refused if it could be in inches.
         */
        public Builder inches(boolean on) {
            options.inches = on;
            return this;
        }

        /**
         * Makes a {@link Program} start at a line of its text, counted from 1. The lines before it set modes, offsets and
         * parameters. In place of their instructions come those that load the tool, start the spindle and the coolant,
         * and bring the machine there by a safe way. A line under cutter compensation, or inside a loop or a call, is
         * refused with one that would do. An {@link Interpreter} takes no notice of this.
         */
        public Builder fromLine(int line) {
            if (line < 1) {
                throw new IllegalArgumentException("lines are counted from 1, so there is no line " + line);
            }
            options.fromLine = OptionalInt.of(line);
            return this;
        }

        /** Skips lines that start with a slash. */
        public Builder blockDelete(boolean on) {
            options.blockDelete = on;
            return this;
        }

        /** Replaces the machine's path tolerance and every {@code G64 P}, in mm. */
        public Builder tolerance(double mm) {
            options.tolerance = OptionalDouble.of(PathMode.blend(mm).tolerance());
            return this;
        }

        /** Reads the P of G4 and of drilling cycles as milliseconds, as Fanuc does, and not as seconds. */
        public Builder dwellInMilliseconds(boolean on) {
            options.dwellInMilliseconds = on;
            return this;
        }

        /** Makes programs start in G90.1, where I, J and K are an arc's centre and not the way to it. */
        public Builder absoluteArcCentres(boolean on) {
            options.absoluteArcCentres = on;
            return this;
        }

        /** Reads the F of {@code G20 F12} in the units that its block selects, as Grbl does. */
        public Builder feedInNewUnits(boolean on) {
            options.feedInNewUnits = on;
            return this;
        }

        /** Sets who is told of warnings. Each kind is given once. */
        public Builder warnings(Consumer<Diagnostic> consumer) {
            options.warnings = consumer;
            return this;
        }

        /** For a fuzzer, which writes endless loops all the time and would spend its run waiting for their refusal. */
        Builder budget(WorkBudget work) {
            options.budget = work;
            return this;
        }

        /** Returns the settings. */
        public Setup build() {
            Options built = options.copy();
            built.tables = new OffsetTables(workOffsets, home, secondHome, tools, orientations);
            built.parameters = Map.copyOf(parameters);
            return new Setup(built);
        }

        private static double requireSize(String what, double size) {
            if (!(size >= 0 && Double.isFinite(size))) {
                throw new IllegalArgumentException(what + " must be finite, and zero or more, not " + size);
            }
            return size;
        }

        private static <K, V> Map<K, V> with(Map<K, V> map, K key, V value) {
            Map<K, V> more = new HashMap<>(map);
            more.put(key, value);
            return Map.copyOf(more);
        }
    }

    /**
     * A code to which a LinuxCNC machine gives a meaning of its own, by a REMAP line of its INI. What the line lacks is empty.
     *
     * @param code such as M6, G88.1 or T
     * @param subroutine the name after {@code ngc=}
     * @param argspec the words that the code takes: in upper case if it needs them
     * @param prolog the Python function that runs before the subroutine
     * @param epilog the one that runs after it
     */
    public record Remap(String code, String subroutine, String argspec, String prolog, String epilog) {
        /** Spells the code as programs are reported: in upper case, with no leading zero. */
        public Remap {
            code = spelt(code);
        }

        static String spelt(String code) {
            return code.strip().toUpperCase(Locale.ROOT).replaceFirst("^([GM])0+(?=\\d)", "$1");
        }
    }
}
