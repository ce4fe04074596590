package dev.kerf.gcode;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Everything that one line leaves for the next. The classes that run codes hold nothing themselves. */
final class State {
    private static final int MOST_WARNINGS = 100;

    /** What M70 and M73 save. */
    record Saved(Modes modes, int system, Position toolOffset, boolean restoreOnReturn) {}

    final Machine machine;
    final Setup setup;
    final Frames frames;
    final Tools tools;
    final Toolpath path;
    final Compensation compensation;
    final Parameters parameters;
    Modes modes;

    /** The programmed point, in machine coordinates. */
    Position position;

    /** The line in hand. */
    SourceLine source = new SourceLine("", 0, "");

    /** The line that instructions are credited to. Inside another file, that is the call's. */
    int line;

    Cycles.@Nullable Series cycle;
    Splines.@Nullable Nurbs nurbs;

    /** The last G5, while it is the last move. */
    @Nullable
    Spline cubic;

    @Nullable
    Saved saved;

    /** The last D that stood without G41 or G42, as Fanuc allows, or -1. */
    int radiusTool = -1;

    int callLevel;
    double returned;
    boolean valueReturned;

    private final Set<String> warned;
    private boolean silent;

    State(Machine machine, Setup setup) {
        this.machine = machine;
        this.setup = setup;
        frames = new Frames(setup);
        tools = new Tools(setup);
        position = machine.start();
        path = new Toolpath(machine, position);
        compensation = new Compensation(path);
        modes = new Modes(setup, defaultBlend(machine, setup));
        warned = new HashSet<>();
        parameters = new Parameters(this);
    }

    /** Copies a state between two lines. The copy's counts of time and work start afresh. */
    State(State other) {
        machine = other.machine;
        setup = other.setup;
        frames = other.frames.copy();
        tools = other.tools.copy();
        position = other.position;
        path = new Toolpath(machine, other.path.position);
        compensation = other.compensation.copyFor(path);
        modes = other.modes.clone();
        warned = new HashSet<>(other.warned);
        source = other.source;
        line = other.line;
        cycle = other.cycle;
        nurbs = other.nurbs;
        cubic = other.cubic;
        saved = other.saved;
        radiusTool = other.radiusTool;
        parameters = other.parameters.copyFor(this);
    }

    static PathMode defaultBlend(Machine machine, Setup setup) {
        return PathMode.blend(setup.tolerance().orElse(machine.tolerance()));
    }

    /** Gives a warning about the line in hand, unless one of its kind has been given. */
    void warn(String kind, int column, String message) {
        if (!silent && warned.size() < MOST_WARNINGS && warned.add(kind)) {
            setup.warnings().accept(source.diagnostic(Diagnostic.Severity.WARNING, column, message));
        }
    }

    void silence() {
        silent = true;
    }

    /** Returns an axis word that is there, in mm or degrees, and as a radius if it was a diameter. */
    double axisWord(Block block, Axis axis) {
        double value = block.get(Block.letter(axis));
        return axis.isRotary() ? value : value * (axis == Axis.X && modes.diameters ? modes.unit / 2 : modes.unit);
    }

    /** Returns a position with the block's axis words in place of its own coordinates. */
    Position withAxisWords(Block block, Position base) {
        double[] all = base.toArray();
        for (Axis axis : Axis.ALL) {
            if (block.has(Block.letter(axis))) {
                all[axis.ordinal()] = Frames.settle(axisWord(block, axis), all[axis.ordinal()]);
            }
        }
        return Position.of(all);
    }

    void moveTo(Position end, Feed feed, PathMode mode) {
        if (compensation.isActive()) {
            compensation.add(new Line(line, position, end, feed, mode));
        } else {
            path.line(line, end, feed, mode);
        }
        position = end;
    }

    /** Adds a dwell or an event after the moves so far. */
    void emit(Instruction instruction) {
        if (!compensation.hold(instruction)) {
            path.add(instruction);
        }
    }

    void emit(Event.Kind kind, double value) {
        emit(new Event(line, kind, value, ""));
    }

    /** Refuses a code that cannot work beside the programmed path. */
    void requireNoCompensation(String what, int column) {
        if (compensation.isActive()) {
            throw new BlockError(
                    Fault.COMPENSATION, column, what + " cannot be used under cutter compensation; put G40 before it");
        }
    }

    /** Refuses a curve while the tool is still off the programmed point. */
    void requireOnPath(Block block, Code code) {
        if (!compensation.isActive() && !Toolpath.same(position, path.position)) {
            throw block.error(
                    Fault.COMPENSATION,
                    code,
                    "the first move after G40 or G88 must be straight, to bring the tool back to the path; add a G0"
                            + " or G1 before this " + code);
        }
    }
}
