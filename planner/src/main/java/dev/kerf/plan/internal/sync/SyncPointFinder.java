package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.FeedControl.SurfaceSpeed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Machine;
import dev.kerf.plan.internal.path.Travel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds where a program waits for the spindle or the tool changer, and gathers its threads and taps into passes. */
public final class SyncPointFinder {
    private static final int ORIENT = 19;

    /** Spindle speeds within this share are the same. */
    private static final double SAME_SPEED = 1e-9;

    /** Under G96, a cut need not wait for a change of speed that is smaller than this share. */
    private static final double SMALL_CHANGE = 0.01;

    /** Bounds the memory. A longer pass stops, and takes up its groove again. */
    private static final int MOST_HELD = 100_000;

    private final Machine machine;
    private final Consumer<Instruction> plain;
    private final Consumer<SyncTask> tasks;

    /** The pass in hand and what has followed its last move. */
    private final List<Instruction> held = new ArrayList<>();

    private int passLength;
    private @Nullable Move lastGeared;
    private boolean refusesShortThreads = true;
    private boolean hasRamps;

    // Nothing is known at the start, since a live machine may have run other lines before.
    private boolean mayTurn = true;
    private boolean speedChanges = true;

    /** The speed at which the last cut under G96 ended, in rev/min; NaN after any other. */
    private double lastSurfaceSpeed = Double.NaN;

    /** What the planner can plan goes to {@code plain}, and the rest to {@code tasks}, in the program's order. */
    public SyncPointFinder(Machine machine, Consumer<Instruction> plain, Consumer<SyncTask> tasks) {
        this.machine = machine;
        this.plain = plain;
        this.tasks = tasks;
        setLaserMode(machine.equipment().laser());
    }

    /** A laser's power needs no time to change. */
    public void setLaserMode(boolean on) {
        hasRamps = !on && machine.equipment().spindle() != null;
    }

    /** For lines that have been accepted one by one: a pass that never reaches its speed is left to the checker. */
    public void acceptShortThreads() {
        refusesShortThreads = false;
    }

    /** Takes an instruction. If it ends a pass that cannot be cut, both are dropped and that is refused. */
    public void add(Instruction instruction) {
        if (lastGeared != null && !extendsPass(lastGeared, instruction)) {
            closePass();
        }
        // The classes come before the interface, for which Java 17's test is many times slower.
        if (instruction instanceof Line line) {
            addMove(line);
        } else if (!(instruction instanceof Event.Command) && instruction instanceof Move move) {
            addMove(move);
        } else if (lastGeared != null) {
            held.add(instruction);
        } else if (instruction instanceof Event event) {
            addEvent(event);
        } else {
            plain.accept(instruction);
        }
    }

    /** Gives out the pass in hand, as no more of it will come. Returns whether there was one. */
    public boolean closePass() {
        if (lastGeared == null) {
            return false;
        }
        List<Instruction> after = List.copyOf(held.subList(passLength, held.size()));
        Pass pass = new Pass(machine, List.copyOf(held.subList(0, passLength)), 1);
        held.clear();
        lastGeared = null;
        if (refusesShortThreads) {
            pass.requireTrueStretch();
        }
        tasks.accept(pass);
        speedChanges = true;
        after.forEach(this::add);
        return true;
    }

    private boolean extendsPass(Move last, Instruction next) {
        Gearing gearing = last.feedControl().gearing();
        if (held.size() >= MOST_HELD) {
            return false;
        } else if (next instanceof Move move) {
            Gearing other = move.feedControl().gearing();
            return gearing.taps()
                    ? other.taps()
                    : other.kind() == Gearing.Kind.THREAD
                            && Math.abs(Pass.spindleSpeed(move) / Pass.spindleSpeed(last) - 1) <= SAME_SPEED;
        } else if (gearing.taps()) {
            return next instanceof Dwell || (next instanceof Event event && startsSpindle(event));
        }
        return next instanceof Event event && !event.kind().stopsMotion();
    }

    private void addMove(Move move) {
        Gearing gearing = move.feedControl().gearing();
        if (!gearing.followsAngle()) {
            if (hasRamps && !move.feed().isRapid()) {
                awaitSpeedFor(move);
            }
            plain.accept(move);
        } else if (Travel.feedLength(move) > 0) {
            Travel.check(machine, move);
            held.add(move);
            passLength = held.size();
            lastGeared = move;
            if (gearing.kind() == Gearing.Kind.TAP_OUT) {
                closePass();
            }
        }
    }

    private void awaitSpeedFor(Move cut) {
        SurfaceSpeed surface = cut.feedControl().surfaceSpeed();
        double speed =
                surface == null ? Double.NaN : surface.speedAt(cut.start().x());
        boolean jumps = surface == null
                ? !Double.isNaN(lastSurfaceSpeed)
                : !(Math.abs(speed / lastSurfaceSpeed - 1) < SMALL_CHANGE);
        if (speedChanges || (jumps && mayTurn)) {
            tasks.accept(new SyncTask.ReachSpeed(cut.line(), speed / 60));
        }
        speedChanges = false;
        lastSurfaceSpeed =
                surface == null ? Double.NaN : surface.speedAt(cut.end().x());
    }

    private void addEvent(Event event) {
        Event.Kind kind = event.kind();
        if (kind == Event.Kind.SPINDLE_OFF || startsSpindle(event)) {
            mayTurn = kind != Event.Kind.SPINDLE_OFF;
            speedChanges = true;
        }
        speedChanges |= kind == Event.Kind.SPINDLE_SPEED && mayTurn;
        // Neither an operator nor a probe may come near a spindle that is still running down.
        boolean needsRest = kind == Event.Kind.PROBE || (kind == Event.Kind.TOOL_CHANGE && !mayTurn);
        if (hasRamps && speedChanges && needsRest) {
            tasks.accept(new SyncTask.ReachSpeed(event.line(), Double.NaN));
            speedChanges = false;
        }
        plain.accept(event);
        if (kind == Event.Kind.TOOL_CHANGE && machine.equipment().toolChangeSeconds() > 0) {
            tasks.accept(
                    new SyncTask.ChangeTool(event.line(), machine.equipment().toolChangeSeconds()));
        } else if (hasRamps && orients(event)) {
            tasks.accept(new SyncTask.Orient(event.line(), orientation(event)));
        }
    }

    private static boolean startsSpindle(Event event) {
        return event.kind() == Event.Kind.SPINDLE_CLOCKWISE || event.kind() == Event.Kind.SPINDLE_COUNTERCLOCKWISE;
    }

    static boolean orients(Event event) {
        return event.kind() == Event.Kind.M_CODE && event.value() == ORIENT;
    }

    /** M19's R is in degrees. */
    static double orientation(Event event) {
        return event.word('R').orElse(0) / 360;
    }
}
