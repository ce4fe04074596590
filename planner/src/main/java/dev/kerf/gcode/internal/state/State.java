package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Spline;
import dev.kerf.gcode.internal.dialect.DialectRules;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Language;
import dev.kerf.gcode.internal.syntax.Parameters;
import dev.kerf.gcode.internal.syntax.Warnings;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Everything that one line leaves for the next. The classes that run codes hold nothing themselves. */
public final class State implements Warnings {
    private static final int MOST_WARNINGS = 100;

    public final Machine machine;
    public final Options options;
    public final Frames frames;
    public final Tools tools;
    public final Toolpath path;
    public final Compensation compensation;
    public final HeldMoves held = new HeldMoves(this);
    public final CallState calls = new CallState();
    public final Probing probing = new Probing();
    public final UnitSigns unit = new UnitSigns();
    public Parameters parameters;
    public Modes modes;
    public DialectRules rules = DialectRules.of(Dialect.LINUXCNC);

    /** Whether lines may come from a sender's buttons or an operator, and then mean what they do in Grbl. */
    public boolean fromSender;

    public Consumer<Diagnostic> warnings;

    /** Whether this state only follows a cycle's profile, to learn its shape. */
    public boolean tracing;

    /** Whether the program has shown itself to be a lathe's. */
    public boolean turning;

    /** What the last {@link Event.Kind#LASER_AT_REST} said. */
    public boolean laserAtRest;

    public LatheMemory lathe = new LatheMemory();

    /** The programmed point, in machine coordinates or else in those of the {@link Frames#tipFrame()}. */
    public Position position;

    /** The line in hand. */
    public SourceLine source = new SourceLine("", 0, "");

    /** The line that instructions are credited to. Inside another file, that is the call's. */
    public int line;

    public @Nullable CycleSeries cycle;
    public @Nullable OpenNurbs nurbs;

    /** The last G5, while it is the last move. */
    public @Nullable Spline cubic;

    private Set<String> warned;
    private boolean silent;

    public State(Machine machine, Options options) {
        this.machine = machine;
        this.options = options;

        warnings = options.warnings;
        fromSender = options.senderCommands;
        frames = new Frames(options, machine.kinematics());
        tools = new Tools(options);
        position = machine.start();
        path = new Toolpath(machine, position, new Placement(machine), options.budget.steps());
        compensation = new Compensation(path);
        modes = startingModes();
        warned = new HashSet<>();
        parameters = new Parameters(new SystemParameters(this), Language.NGC, this);
        frames.watch(this::followFrames);
    }

    /** Copies a state between two lines. The copy's counts of time and work start afresh. */
    public State(State other) {
        machine = other.machine;
        options = other.options;
        frames = other.frames.copy();
        tools = other.tools.copy();
        position = other.position;
        path = new Toolpath(machine, other.path.position, other.path.placement.copy(), options.budget.steps());
        compensation = other.compensation.copyFor(path);
        modes = other.modes.copy();

        rules = other.rules;

        warnings = other.warnings;
        fromSender = other.fromSender;
        turning = other.turning;
        probing.contact = other.probing.contact;
        probing.skipped = other.probing.skipped;
        laserAtRest = other.laserAtRest;
        lathe = other.lathe.copy();
        held.copyFrom(other.held);
        warned = new HashSet<>(other.warned);
        source = other.source;
        line = other.line;
        cycle = other.cycle;
        nurbs = other.nurbs;
        cubic = other.cubic;
        calls.saved = other.calls.saved;

        parameters = other.parameters.copyFor(SystemParameters.of(this, other.parameters.language()), this);
        frames.watch(this::followFrames);
    }

    /** Gives the tool's place its name in a new frame. The motors stay exactly where they are. */
    private void followFrames() {
        if (machine.kinematics().isEmpty()) {
            return;
        }
        Placement placement = path.placement;
        TipFrame frame = frames.tipFrame();
        Vector3 tool = Vector3.of(frames.toolOffset());
        // G49 does not take the tool out of the spindle.
        placement.tool = frame == null && tool.equals(Vector3.ZERO) ? placement.tool : tool;
        placement.indexes = frames.tipModes().indexes();
        if (Objects.equals(frame, placement.frame)) {
            return;
        }
        requireNoCompensation("a change of the tool tip's coordinates", path.column);
        requireNoOpenSpline();
        Position motors = path.motors();
        Position programmed = motors();
        Position touched = probing.contact == null ? null : path.placement.motorsAt(probing.contact);
        placement.frame = frame;
        path.resumeAt(motors);
        position = path.placement.pointAt(programmed);
        probing.contact = touched == null ? null : path.placement.pointAt(touched);
        cubic = null;
    }

    public OffsetTables tables() {
        return new OffsetTables(frames.systems(), frames.home, frames.secondHome, tools.table, tools.orientations);
    }

    public void restore(OffsetTables tables) {
        frames.restore(tables);
        tools.restore(tables);
    }

    /** Takes the offsets that an operator has set on a copy of this state, and the place where that has left the machine. */
    public void resumeFrom(State manual) {
        double[] programmed = frames.toProgram(position);
        restore(manual.tables());
        frames.setLocal(manual.frames.local());
        frames.setShift(manual.frames.shift());
        frames.setToolOffset(manual.frames.toolOffset());
        path.resumeAt(manual.path.motors());
        path.placement.forgetTool();
        position = path.position;
        double[] reached = frames.toProgram(position);
        for (Axis axis : Axis.ALL) {
            if (Math.abs(reached[axis.ordinal()] - programmed[axis.ordinal()]) > machine.tolerance()) {
                modes.displaced |= Block.mask(axis.name());
            }
        }
    }

    /** Returns the programmed point in machine coordinates. */
    public Position motors() {
        return path.placement.motorsAt(position);
    }

    /** Returns the programmed point in the program's own coordinates. */
    public Position programmed() {
        return Position.of(frames.toProgram(position));
    }

    /** Returns the machine position of a point in the program's coordinates. */
    public Position toMachine(Position programmed) {
        return frames.toMachine(programmed.toArray(), position);
    }

    /** Returns where the motors stand at the program's zero. */
    public Position zero() {
        Position zero = frames.toMachine(new double[Axis.COUNT], Position.ZERO);
        TipFrame frame = frames.tipFrame();
        return frame == null ? zero : frame.motors(zero);
    }

    /** Makes some moves in machine coordinates, whatever frame the program places the tip in. */
    public void onMotors(Runnable moves) {
        unit.machineMove = true;
        if (frames.tipFrame() == null) {
            moves.run();
            return;
        }
        try {
            frames.setOnMotors(true);
            moves.run();
        } finally {
            frames.setOnMotors(false);
        }
    }

    /** Gives the parameters a language, which clears them if it is another, and their preset values. */
    public void startParameters(Language language) {
        if (language != parameters.language()) {
            parameters = new Parameters(SystemParameters.of(this, language), language, this);
        }
        parameters.preset(options.parameters);
    }

    /** Returns a copy on which a cycle's profile can be followed from a place, with no cutter compensation. */
    public State tracer(Position from) {
        State copy = new State(this);
        copy.warned = warned;
        copy.silent = silent;
        copy.tracing = true;
        copy.calls.level = calls.level;
        copy.lathe.profileCutter = null;
        copy.compensation.drop();
        copy.compensation.switchOff();

        // A profile is wanted as it is written, and not as the motors make it.
        copy.frames.watch(() -> {});
        copy.path.placement.frame = null;
        copy.position = from;
        copy.path.position = from;
        return copy;
    }

    /** Whether the user or the machine file has named the dialect. */
    public boolean isDialectStated() {
        return options.dialect != null;
    }

    /** Whether a machine will answer probes and inputs. */
    public boolean isLive() {
        return options.signals && !probing.runsToEnd;
    }

    public Modes startingModes() {
        return new Modes(options, defaultBlend());
    }

    public PathMode defaultBlend() {
        return new PathMode(
                PathMode.Kind.BLEND, options.tolerance.orElse(machine.tolerance()), options.tolerance.isEmpty());
    }

    @Override
    public void warn(String kind, int column, String message) {
        if (!silent && warned.size() < MOST_WARNINGS && warned.add(kind)) {
            warnings.accept(source.diagnostic(Diagnostic.Severity.WARNING, column, message));
        }
    }

    @Override
    public void assume(String kind, int column, String message) {
        if (options.realMachine) {
            throw new BlockError(Fault.IN_DOUBT, column, "a real machine cannot run on a guess: " + message);
        }
        warn(kind, column, message);
    }

    public void silence() {
        silent = true;
    }

    /** Returns an axis word that is there, in mm or degrees, and as a radius if it was a diameter. */
    public double axisWord(Block block, Axis axis) {
        double value = block.get(Block.letter(axis));
        return axis.isRotary() ? value : value * (axis == Axis.X && modes.diameters ? modes.unit / 2 : modes.unit);
    }

    /** Returns a position with the block's axis words in place of its own coordinates. */
    public Position withAxisWords(Block block, Position base) {
        double[] all = base.toArray();
        for (Axis axis : Axis.ALL) {
            if (block.has(Block.letter(axis))) {
                double from = block.isIncrement(Block.letter(axis)) ? all[axis.ordinal()] : 0;
                all[axis.ordinal()] = Frames.settle(from + axisWord(block, axis), all[axis.ordinal()]);
            }
        }
        return Position.of(all);
    }

    public void moveTo(Position end, Feed feed, PathMode mode) {
        moveTo(end, feed, mode, FeedControl.FREE);
    }

    /** Makes a line with a feed control of its own, as a thread has. The modes in force add to that. */
    public void moveTo(Position end, Feed feed, PathMode mode, FeedControl own) {
        make(new Line(line, position, end, feed, mode, FeedControls.of(this, feed, own)));
    }

    /** Makes an arc in the selected plane, about a centre in machine coordinates. */
    public void arcTo(Position end, Position centre, double sweep, Feed feed, PathMode mode) {
        FeedControl control = FeedControls.of(this, feed, FeedControl.FREE);
        make(new Arc(line, position, end, feed, mode, control, modes.plane, centre, sweep));
    }

    private void make(Move move) {
        held.addMove(FeedControls.atHighestFeed(move));
        position = move.end();
    }

    /** Takes the motors to stand at a position, and drops any unfinished move. */
    public void standAt(Position motors) {
        dropHeldMoves();
        nurbs = null;
        modes.displaced = 0;
        path.resumeAt(motors);
        path.placement.forgetTool();
        position = path.position;
    }

    /** Forgets the moves that are held back, after an error or an abort. */
    public void dropHeldMoves() {
        held.drop();
        lathe.slope = null;
    }

    /** Returns whether a move is held back until the next one settles its end. */
    public boolean hasOpenCorner() {
        return held.hasCorner() || lathe.slope != null;
    }

    /** Refuses what cannot stand between a move and the one that settles its end. */
    public void requireNoOpenCorner(String what, int column) {
        if (hasOpenCorner()) {
            throw new BlockError(
                    Fault.INVALID_TARGET,
                    column,
                    what + " cannot follow a move that ends in a rounding, a chamfer or a bare angle; add the feed"
                            + " move that leaves the corner");
        }
    }

    public void requireNoOpenSpline() {
        OpenNurbs open = nurbs;
        nurbs = null;
        if (open != null) {
            throw new BlockError(
                    Fault.MISSING_WORD, "the G5.2 of line " + open.line() + " is still open; close it with G5.3");
        }
    }

    /** Adds a dwell or an event after the moves so far. */
    public void emit(Instruction instruction) {
        held.add(instruction);
    }

    public void emit(Event.Kind kind, double value) {
        emit(new Event.Command(line, kind, value));
    }

    /** Refuses a code that cannot work beside the programmed path. */
    public void requireNoCompensation(String what, int column) {
        requireNoOpenCorner(what, column);
        if (compensation.isActive()) {
            throw new BlockError(
                    Fault.COMPENSATION, column, what + " cannot be used under cutter compensation; put G40 before it");
        }
    }

    /** Refuses a curve while the tool is still off the programmed point. */
    public void requireOnPath(Block block, Code code) {
        if (!compensation.isActive() && !held.hasCorner() && !Toolpath.same(position, path.position)) {
            throw block.error(
                    Fault.COMPENSATION,
                    code,
                    "the first move after G40, G88 or probing must be straight, to bring the tool back to the path; add a G0"
                            + " or G1 before this " + code);
        }
    }
}
