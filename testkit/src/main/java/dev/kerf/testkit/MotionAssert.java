package dev.kerf.testkit;

import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.assertj.core.api.AbstractAssert;
import org.jspecify.annotations.Nullable;

/**
 * Assertions on sampled motion from any planner. The samples are read once, at the first assertion, so
 * {@link #following} and {@link #under} come before that. A failure names the time, line, axis and size of each
 * violation.
 */
public final class MotionAssert extends AbstractAssert<MotionAssert, Machine> {
    private final Consumer<TrajectoryChecker> samples;
    private final boolean hasEvents;
    private final boolean hasSpindle;
    private @Nullable Iterable<? extends Instruction> program;
    private Rules rules;
    private @Nullable Verdict verdict;

    private MotionAssert(
            Machine machine, Rules rules, boolean hasEvents, boolean hasSpindle, Consumer<TrajectoryChecker> samples) {
        super(machine, MotionAssert.class);
        this.rules = rules;
        this.hasEvents = hasEvents;
        this.hasSpindle = hasSpindle;
        this.samples = samples;
    }

    /** Starts assertions on one of Kerf's trajectories, under {@link Rules#planned()}. It is closed once it is read. */
    public static MotionAssert assertThatMotion(Trajectory trajectory) {
        return new MotionAssert(trajectory.machine(), Rules.planned(), true, true, checker -> {
            try (trajectory) {
                Setpoint setpoint = new Setpoint();
                double[] position = new double[Axis.COUNT];
                while (trajectory.next(setpoint)) {
                    setpoint.copyPosition(position);
                    checker.accept(position, setpoint.line(), setpoint.events());
                    checker.acceptSpindle(setpoint.spindleAngle());
                }
            }
        });
    }

    /**
     * Starts assertions on samples from any source, under {@code Rules.recorded(0)}.
     *
     * @param samples one for each tick of the machine's clock, in mm and degrees in the order XYZABC; axes left off the
     *     end are zero
     */
    public static MotionAssert assertThatMotion(Machine machine, Iterable<double[]> samples) {
        Consumer<TrajectoryChecker> feed = checker -> samples.forEach(sample -> checker.accept(padded(sample)));
        return new MotionAssert(machine, Rules.recorded(0), false, false, feed);
    }

    /**
     * Does the same for samples with the spindle's angle.
     *
     * @param angles one for each sample, in revolutions that grow under M3
     */
    public static MotionAssert assertThatMotion(Machine machine, List<double[]> samples, double[] angles) {
        if (angles.length != samples.size()) {
            throw new IllegalArgumentException(
                    "there are " + samples.size() + " samples, but " + angles.length + " angles");
        }
        return new MotionAssert(machine, Rules.recorded(0), false, true, checker -> {
            int tick = 0;
            for (double[] sample : samples) {
                checker.accept(padded(sample));
                checker.acceptSpindle(angles[tick++]);
            }
        });
    }

    private static double[] padded(double[] sample) {
        return Arrays.copyOf(sample, Math.max(sample.length, Axis.COUNT));
    }

    /** Names the program that the motion should carry out. */
    public MotionAssert following(Iterable<? extends Instruction> instructions) {
        requireUnread();
        program = instructions;
        return this;
    }

    /** Replaces the rules by which the motion is judged. */
    public MotionAssert under(Rules other) {
        requireUnread();
        rules = other;
        return this;
    }

    /** Asserts all that the other assertions on limits, feed, path, stops, events, grooves and ends do, and a clean finish unless
     * the rules are those of a recording. Needs the program. */
    public MotionAssert keepsEveryGuarantee() {
        return followsWithout("keep every guarantee", Kind.values());
    }

    /** Asserts that no axis passes its velocity, acceleration, jerk or travel, from rest to rest. */
    public MotionAssert staysWithinLimits() {
        return isFreeOf(
                "stay within the machine's limits",
                Kind.VELOCITY,
                Kind.ACCELERATION,
                Kind.JERK,
                Kind.TRAVEL,
                Kind.UNMOVED_AXIS);
    }

    /** Asserts that the speed never passes the feed, and that G93 moves take their time. Needs the program. */
    public MotionAssert keepsToFeed() {
        return followsWithout("keep to the feed", Kind.FEED, Kind.MOVE_TIME);
    }

    /** Asserts that the tool stays within the tolerance of the path, and passes all of it in order. Needs the program. */
    public MotionAssert staysOnPath() {
        return followsWithout("stay on the path", Kind.PATH, Kind.MISSED_POINT, Kind.STEADY_PATH, Kind.START_POINT);
    }

    /** Asserts that the machine makes each exact stop and dwell. Needs the program. */
    public MotionAssert makesEveryStop() {
        return followsWithout("make every stop", Kind.STOP, Kind.DWELL);
    }

    /**
     * Asserts that the tool does not overshoot or swing outside the path, follows a line or arc in pieces like the whole, keeps
     * its speed along a straight cut, and reaches each reversal. It judges recorded samples too. Needs the program.
     */
    public MotionAssert leavesCleanFinish() {
        String promise = "leave a clean finish";
        requireProgram(promise);
        return hasNone(promise, verdict().finishFaults());
    }

    /** Asserts that each event comes once, in order and in its place. Needs the program, and a {@link Trajectory}. */
    public MotionAssert givesEveryEvent() {
        if (!hasEvents) {
            throw new IllegalStateException("bare samples carry no events; assert on a Trajectory");
        }
        return followsWithout("give every event in its place", Kind.MISSED_EVENT, Kind.STRAY_EVENT);
    }

    /**
     * Asserts that threads and taps have their pitch, and that all passes lie in one groove, to within the tolerance. Needs the
     * program, and the spindle's angle.
     */
    public MotionAssert keepsToGroove() {
        if (!hasSpindle) {
            throw new IllegalStateException("a groove can be judged only with the spindle's angles; give them too");
        }
        return followsWithout("keep to the groove", Kind.PITCH, Kind.PHASE);
    }

    /** Asserts that the last sample is the program's last point. Needs the program. */
    public MotionAssert endsOnLastPoint() {
        return followsWithout("end on the last point", Kind.END_POINT);
    }

    /** Asserts that the last sample is at most so many seconds after the first. */
    public MotionAssert takesAtMost(double seconds) {
        if (!(verdict().duration() <= seconds)) {
            throw failure(
                    "Expected the motion to take at most %s s, but it takes %s s",
                    seconds, verdict().duration());
        }
        return this;
    }

    /** Returns the peaks and violations, for assertions of your own. */
    public Verdict verdict() {
        if (verdict == null) {
            TrajectoryChecker checker = program == null
                    ? TrajectoryChecker.ofLimits(actual, rules)
                    : TrajectoryChecker.of(actual, program.iterator(), rules);
            samples.accept(checker);
            verdict = checker.finish();
        }
        return verdict;
    }

    private MotionAssert followsWithout(String promise, Kind... kinds) {
        requireProgram(promise);
        return isFreeOf(promise, kinds);
    }

    private void requireProgram(String promise) {
        if (program == null) {
            throw new IllegalStateException(
                    "to assert that the motion does " + promise + ", first call following(program)");
        }
    }

    private MotionAssert isFreeOf(String promise, Kind... kinds) {
        Set<Kind> asked = Set.of(kinds);
        return hasNone(
                promise,
                verdict().violations().stream()
                        .filter(violation -> asked.contains(violation.kind()))
                        .toList());
    }

    private MotionAssert hasNone(String promise, List<Violation> found) {
        if (!found.isEmpty()) {
            String listed = found.stream().limit(10).map(Violation::toString).collect(Collectors.joining("\n  "));
            throw failure(
                    "Expected the motion to %s, but:%n  %s%s",
                    promise, listed, found.size() > 10 ? "\n  and more" : "");
        }
        return this;
    }

    private void requireUnread() {
        if (verdict != null) {
            throw new IllegalStateException(
                    "the motion has been judged; name its program and rules before any assertion");
        }
    }
}
