package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.FeedControl.Gearing;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.plan.internal.path.Travel;
import dev.kerf.plan.internal.span.MotionState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pass of a thread, or all the strokes of a tap in one hole, as a function of the time that it takes at the programmed
 * spindle speed. Immutable.
 *
 * <p>A thread stops at a corner that is too sharp for its speed, and goes straight on, behind the groove by the time that it
 * lost. So the pass is timed for the stroke with its longest move to be in the groove.
 */
public final class Pass implements SyncTask {
    private static final int BISECTIONS = 20;

    /** Events that come when the tool leaves a junction of a stroke. */
    record Cue(int stroke, int junction, List<Event> events) {}

    final boolean taps;
    final List<Cue> cues = new ArrayList<>();
    final PassLimits.Ramp anywhere;
    final PassLimits.Ramp whereSteady;

    /** The spindle's angle at time zero. */
    final double startAngle;

    /** Null for a tap, which is true from end to end. */
    final @Nullable ThreadPass figures;

    private final Machine machine;
    private final List<Instruction> instructions;
    private final List<Stroke> strokes = new ArrayList<>();
    private final double[] strokeStarts;
    private final Stroke main;

    /** The instructions begin and end with a move, and run at {@code scale} times their feeds. */
    Pass(Machine machine, List<Instruction> instructions, double scale) {
        this.machine = machine;
        this.instructions = instructions;
        List<Move> moves = instructions.stream()
                .filter(Move.class::isInstance)
                .map(Move.class::cast)
                .toList();
        taps = gearingOf(moves.get(0)).taps();
        PassLimits budget = new PassLimits(machine, moves, scale);
        strokeStarts = divide(budget, moves.size());
        anywhere = budget.following(strokes, false);
        whereSteady = budget.following(strokes, true);

        int longest = 0;
        int move = 0;
        for (int k = 0; k < strokes.size() && !taps; k++) {
            for (int i = 0; i < strokes.get(k).moves.size(); i++) {
                double best = Travel.feedLength(strokes.get(longest).moves.get(move));
                if (Travel.feedLength(strokes.get(k).moves.get(i)) > best * (1 + 1e-9)) {
                    longest = k;
                    move = i;
                }
            }
        }
        main = strokes.get(longest);
        // The ramp loses this much time, so the pass starts early by it.
        double lost = main.ramp.cruiseStart() - main.sigmaAt(main.ramp.cruiseStart());
        double lead = taps ? 0 : strokeStarts[longest] + lost + main.junction(move);
        startAngle = gearingOf(main.moves.get(move)).startAngle() - spindleSpeed() * lead;
        figures = taps ? null : figures(moves, main.moves.get(move));
    }

    /** Makes the strokes and the cues, and returns the time at which each stroke starts. */
    private double[] divide(PassLimits budget, int moveCount) {
        double[] starts = new double[moveCount];
        List<Move> run = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        double dwell = 0;
        for (Instruction instruction : instructions) {
            if (instruction instanceof Move move) {
                if (!run.isEmpty() && Double.isNaN(Stroke.blendSeconds(run.get(run.size() - 1), move, budget))) {
                    Stroke done = new Stroke(List.copyOf(run), budget);
                    strokes.add(done);
                    run.clear();
                    // The pause lets a tick fall on the stop.
                    double pause = dwell + budget.fastest * machine.period();
                    starts[strokes.size()] = starts[strokes.size() - 1] + done.ramp.duration() + pause;
                }
                if (!events.isEmpty()) {
                    cues.add(new Cue(strokes.size(), run.size(), List.copyOf(events)));
                }
                run.add(move);
                events.clear();
                dwell = 0;
            } else if (instruction instanceof Dwell wait) {
                dwell += wait.seconds();
            } else {
                events.add((Event) instruction);
            }
        }
        strokes.add(new Stroke(List.copyOf(run), budget));
        return Arrays.copyOf(starts, strokes.size());
    }

    private ThreadPass figures(List<Move> moves, Move longest) {
        double length = moves.stream().mapToDouble(Travel::feedLength).sum();
        double before = strokes.subList(0, strokes.indexOf(main)).stream()
                .flatMap(stroke -> stroke.moves.stream())
                .mapToDouble(Travel::feedLength)
                .sum();
        return new ThreadPass(
                longest.line(),
                Math.abs(gearingOf(longest).pitch()),
                length,
                before + lengthUntil(main.ramp.cruiseStart()),
                length - before - lengthUntil(main.ramp.cruiseEnd()));
    }

    private double lengthUntil(double time) {
        double sigma = main.sigmaAt(time);
        int at = main.moveAt(sigma);
        double share = (sigma - main.junction(at)) / (main.junction(at + 1) - main.junction(at));
        return main.moves.subList(0, at).stream()
                        .mapToDouble(Travel::feedLength)
                        .sum()
                + share * Travel.feedLength(main.moves.get(at));
    }

    private boolean hasTrueStretch() {
        return taps || main.ramp.cruiseEnd() > main.ramp.cruiseStart();
    }

    /** Refuses a thread that is over before the axes are at its speed. */
    void requireTrueStretch() {
        if (hasTrueStretch()) {
            return;
        }
        double good = 0;
        double bad = 1;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (good + bad) / 2;
            boolean fits = new Pass(machine, instructions, middle).hasTrueStretch();
            good = fits ? middle : good;
            bad = fits ? bad : middle;
        }
        double speed = 60 * Math.abs(spindleSpeed());
        throw new RefusedException(Diagnostic.error(
                main.moves.get(0).line(),
                "this thread ends before the axes reach its speed at " + Digits.significant(speed, 6)
                        + " rev/min, so its pitch would be true nowhere; start it further out, or keep well below S"
                        + Digits.significant(Math.floor(good * speed), 6)));
    }

    private static Gearing gearingOf(Move move) {
        return move.feedControl().gearing();
    }

    /** The speed at which a geared move's feed and pitch agree. */
    static double spindleSpeed(Move move) {
        return move.feed().value() / gearingOf(move).pitch();
    }

    double spindleSpeed() {
        return spindleSpeed(strokes.get(0).moves.get(0));
    }

    @Override
    public int line() {
        return instructions.get(0).line();
    }

    public Position start() {
        return ((Move) instructions.get(0)).start();
    }

    public Position end() {
        return ((Move) instructions.get(instructions.size() - 1)).end();
    }

    double duration() {
        int last = strokes.size() - 1;
        return strokeStarts[last] + strokes.get(last).ramp.duration();
    }

    /** The stroke that is under way at a time, or that has ended last. */
    private int strokeAt(double time) {
        int found = Arrays.binarySearch(strokeStarts, time);
        return Math.max(0, found >= 0 ? found - 1 : -found - 2);
    }

    /** Fills in the motion at a time, and returns its move. In a pause that is the move before. */
    Move sample(double time, MotionState state) {
        int k = strokeAt(time);
        Stroke stroke = strokes.get(k);
        stroke.sample(time - strokeStarts[k], state);
        return stroke.moves.get(stroke.moveAt(stroke.sigmaAt(time - strokeStarts[k])));
    }

    boolean isDue(Cue cue, double time) {
        Stroke stroke = strokes.get(cue.stroke());
        double since = time - strokeStarts[cue.stroke()];
        return since > 0 && stroke.sigmaAt(since) >= stroke.junction(cue.junction());
    }

    /** For how long from a time on the velocity does not change. */
    double steadySeconds(double time) {
        int k = strokeAt(time);
        return strokes.get(k).steadySeconds(time - strokeStarts[k]);
    }

    /** Turns the spindle as a tap does at a time, given its angle at time zero. */
    void turn(SpindleState spindle, double origin, double time) {
        int k = strokeAt(time);
        Stroke stroke = strokes.get(k);
        Move move = stroke.moves.get(0);
        double since = time - strokeStarts[k];
        spindle.position(
                origin + gearingOf(move).startAngle() - startAngle + spindleSpeed(move) * stroke.sigmaAt(since),
                since > 0 && since < stroke.ramp.duration() ? spindleSpeed(move) * stroke.ramp.velocity(since) : 0);
    }
}
