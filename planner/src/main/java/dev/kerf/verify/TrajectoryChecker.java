package dev.kerf.verify;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.judge.AxisJudge;
import dev.kerf.verify.internal.judge.PathJudge;
import dev.kerf.verify.internal.judge.SteadyRun;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Judges a trajectory from any source, one sample at a time, on the machine's clock. The machine is taken to rest before
 * the first sample and after the last.
 *
 * <p>It holds only the moves that are near the tool, so memory does not grow with the trajectory. Distances are
 * Euclidean over all six axes, with degrees scaled so that the rotary tolerance counts as much as the larger of the
 * move's and the machine's tolerance. For a {@link dev.kerf.gcode.TipMove} they are those of the tool's tip on the part,
 * which the checker works out from the motors with kinematics of its own. Not safe for use by several threads at once.
 *
 * <p>Arithmetic is allowed one part in 10⁹ of a limit, and 8 units in a position's last place. Rounding to a step q can change
 * the jerk by 4q/T³ at the period T, so differences over up to 256 ticks are judged too. After a long excursion from the path,
 * the reported errors are estimates.
 *
 * <p>Within the tolerance of a junction, the highest feed near it applies. Under G96 a feed per revolution goes by the tool's
 * radius. Where the tolerance changes, the looser one applies for 0.1 s of feed on both sides. Under G61 and G61.1 the lines
 * between samples may cut inside a curve by the machine's tolerance. A dwell may be one tick short.
 *
 * <p>A thread is excused at its ends and sharp corners, for four times its shortest ramp, and behind a real spindle it may be
 * 10% over its feed. In a recording each tap sets its own groove, as does the first pass at each pitch and speed.
 *
 * <p>In a recording, too, a step within the acceleration limit times T² counts as a stop, a dwell may be two ticks short, and a
 * reversal may be missed by each axis's acceleration limit times T²/8 more. For the finish, a degree counts as a mm, and a line
 * of 2 mm or more is a facet only between two other lines.
 *
 * <p>Each sample must be within the tolerance of the part of the path that the tool should have reached. The lines between
 * samples must pass within it of every programmed point, and of points along each curve, in order.
 */
public final class TrajectoryChecker {

    private final Findings findings;
    private final AxisJudge axes;
    private final @Nullable PathJudge path;
    private final SteadyRun steadyRun;

    /** The source line that the latest sample was found on. */
    private int found;

    private boolean ended;

    private TrajectoryChecker(Machine machine, @Nullable Iterator<? extends Instruction> program, Rules rules) {
        findings = new Findings(machine.period(), rules.criteria());
        axes = new AxisJudge(machine, findings);
        path = program == null ? null : new PathJudge(machine, program, findings);
        steadyRun = new SteadyRun(axes, path, findings);
    }

    /** Returns a checker of velocity, acceleration, jerk and travel alone. */
    public static TrajectoryChecker ofLimits(Machine machine, Rules rules) {
        return new TrajectoryChecker(machine, null, rules);
    }

    /**
     * Returns a checker of the limits and of all that a program asks, from the machine's start.
     *
     * @param program read as the tool gets there, up to 0.25 s of feed and two moves ahead. It may grow:
     *     {@code hasNext} is asked again after it
     *     has said no.
     */
    public static TrajectoryChecker of(Machine machine, Iterator<? extends Instruction> program, Rules rules) {
        return new TrajectoryChecker(machine, program, rules);
    }

    /**
     * Judges the next sample.
     *
     * @param position six finite values in the order XYZABC, in mm and degrees; the array is not kept
     */
    public void accept(double[] position) {
        accept(position, 0);
    }

    /**
     * Judges the next sample, whose source line is known.
     *
     * @param position six finite values in the order XYZABC, in mm and degrees; the array is not kept
     * @param line only names the place of the axes' peaks and violations; it has no part in any judgement
     */
    public void accept(double[] position, int line) {
        judge(position, line, null);
    }

    /**
     * Judges the next sample and its events. Once this has been called, each event of the program must come once, in order,
     * on a tick whose step is within the tolerance of its place, and on its own side of a dwell there. Without a program,
     * events are not judged.
     *
     * @param position six finite values in the order XYZABC, in mm and degrees; the array is not kept
     * @param line only names the place of the axes' peaks and violations; it has no part in any judgement
     * @param events those whose place has been reached since the sample before
     */
    public void accept(double[] position, int line, List<Event> events) {
        judge(position, line, Objects.requireNonNull(events, "events"));
    }

    /**
     * Judges the next {@code ticks} samples, which go in equal steps from the latest one to {@code position} and have no
     * events. Up to {@link #steadyTicks()} of them cost no more than one, if they repeat the step before.
     *
     * @param position six finite values in the order XYZABC, in mm and degrees; the array is not kept
     * @throws IllegalStateException if there has been no sample
     */
    public void acceptSteady(double[] position, long ticks) {
        requireRunning();
        if (findings.tick < 0) {
            throw new IllegalStateException("steady samples go on from one that has been judged");
        }
        if (ticks < 1) {
            throw new IllegalArgumentException("there must be at least one sample, not " + ticks);
        }
        requireFinite(position);
        if (steadyRun.takes(position, ticks)) {
            return;
        }
        double[] from = steadyRun.latest().clone();
        double[] sample = new double[Axis.COUNT];
        for (long left = ticks - 1; left >= 0; left--) {
            for (int i = 0; i < Axis.COUNT; i++) {
                sample[i] = position[i] - (position[i] - from[i]) * left / ticks;
            }
            judge(sample, findings.line, null);
        }
    }

    /**
     * Judges the pitch and the phase of a thread or a tap at the latest sample. Call it after every sample, or never. It may be
     * left out for {@linkplain #acceptSteady steady ones}.
     *
     * @param angle the spindle's true angle in revolutions, which grows under M3
     */
    public void acceptSpindle(double angle) {
        requireRunning();
        if (findings.tick < 0 || !Double.isFinite(angle)) {
            throw new IllegalArgumentException("a spindle's angle must be finite and follow a sample, not " + angle);
        }
        if (path != null) {
            path.acceptSpindle(angle);
        }
    }

    /** Returns how many more repeats of the latest step are known to break no rule. It is zero unless that step is a repeat itself. */
    public long steadyTicks() {
        return steadyRun.room();
    }

    /** Returns whether the latest sample was one of the {@link #steadyTicks()}. */
    public boolean isSteady() {
        return steadyRun.isOn();
    }

    private void judge(double[] position, int line, @Nullable List<Event> events) {
        if (position.length == Axis.COUNT && (events == null || events.isEmpty()) && steadyRun.takes(position, 1)) {
            findings.line = line > 0 ? line : found;
        } else {
            judgeInFull(position, line, events);
        }
    }

    private void judgeInFull(double[] position, int line, @Nullable List<Event> events) {
        requireRunning();
        requireFinite(position);
        steadyRun.end();
        findings.tick++;
        found = path == null ? 0 : path.accept(position, events);
        findings.line = line > 0 ? line : found;
        axes.accept(position);
        steadyRun.tryAfter(position);
    }

    private void requireFinite(double[] position) {
        if (position.length != Axis.COUNT
                || !Double.isFinite(
                        position[0] + position[1] + position[2] + position[3] + position[4] + position[5])) {
            throw new IllegalArgumentException(
                    "sample " + (findings.tick + 1) + " must be six finite numbers, not " + Arrays.toString(position));
        }
    }

    /** Allows {@code factor} times the programmed feeds from the next sample on, as a feed override does. */
    public void allowFeed(double factor) {
        if (!(factor > 0)) {
            throw new IllegalArgumentException("a feed override must be positive, not " + factor);
        }
        if (path != null) {
            steadyRun.end();
            path.feed.override(factor);
        }
    }

    /** Allows a further {@code factor} on feeds per revolution from the next sample on, as a spindle override does. */
    public void allowSpindleSpeed(double factor) {
        if (!(factor > 0)) {
            throw new IllegalArgumentException("a spindle override must be positive, not " + factor);
        }
        if (path != null) {
            steadyRun.end();
            path.feed.spindleOverride(factor);
        }
    }

    /**
     * Returns the contour error in mm: how far a real or simulated machine is from the programmed path while the latest
     * sample is its reference. Only the path around that sample counts, not another pass that happens to be near.
     *
     * @param actual the machine's position in the order XYZABC, in mm and degrees
     * @throws IllegalStateException without a program, or before the first sample
     */
    public double contourError(double[] actual) {
        requireRunning();
        if (path == null || findings.tick < 0) {
            throw new IllegalStateException("a contour error needs a program and a sample of the reference");
        }
        return path.contourError(actual, steadyRun);
    }

    /** Returns the source line of the move from which the latest {@link #contourError} was measured, or 0. */
    public int contourLine() {
        return path == null ? 0 : path.contour.line;
    }

    /**
     * Ends a trajectory that should have carried out the whole program, and reads the rest of that.
     *
     * @throws IllegalStateException if there has been no sample
     */
    public Verdict finish() {
        requireRunning();
        if (findings.tick < 0) {
            throw new IllegalStateException("a trajectory has at least one sample");
        }
        steadyRun.end();
        if (path != null) {
            path.finish();
        }
        return finishEarly(true);
    }

    /**
     * Ends a trajectory that was cut short, as by an abort or a fault: the rest of the program is not asked for.
     *
     * @param atRest whether the machine should have come to rest by the last sample
     */
    public Verdict finishEarly(boolean atRest) {
        requireRunning();
        ended = true;
        steadyRun.end();
        if (atRest) {
            axes.comeToRest();
        }
        if (path != null) {
            path.grooves.breakOff();
        }
        axes.judgeStillness(axis -> path == null || path.mayMove(axis));
        findings.finish();
        return new Verdict(findings, axes);
    }

    private void requireRunning() {
        if (ended) {
            throw new IllegalStateException("the trajectory has ended");
        }
    }
}
