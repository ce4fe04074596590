package dev.kerf.verify;

import static dev.kerf.machine.FiveAxisMachines.HEAD_HEAD;
import static dev.kerf.machine.FiveAxisMachines.TRUNNION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.Planned;
import dev.kerf.verify.Verdict.Violation.Kind;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

/** Faults that are planted in a slow, smooth swing. The fork's tip is 500 mm from its pivot. */
class TipCheckTest {
    private static final String SWING = "G21 G10 L1 P1 Z300 / G43.4 H1 / G93 G1 X10 Z-300 A20 F60";
    private static final int TICKS = 4000;

    private final List<Instruction> program = Planned.parse(HEAD_HEAD, SWING);
    private final TipMove move = (TipMove) program.get(program.size() - 1);

    /** Judges motion that has gone a share of the way at each tick, by a cycloid. */
    private Verdict judge(Machine machine, Rules rules, int ticks, DoubleFunction<Position> motors) {
        TrajectoryChecker checker = TrajectoryChecker.of(machine, program.iterator(), rules);
        for (int tick = 0; tick <= ticks; tick++) {
            double time = (double) tick / ticks;
            double share = tick == ticks ? 1 : time - Math.sin(2 * Math.PI * time) / (2 * Math.PI);
            checker.accept(motors.apply(share).toArray());
        }
        return checker.finish();
    }

    private Verdict judge(DoubleFunction<Position> motors) {
        return judge(HEAD_HEAD, Rules.recorded(0), TICKS, motors);
    }

    private static Position off(Position position, Axis axis, double size, double share) {
        return position.with(axis, position.get(axis) + size * Math.pow(Math.sin(Math.PI * share), 4));
    }

    @Test
    void theTruePathPasses() {
        Verdict verdict = judge(HEAD_HEAD, Rules.planned(), TICKS, move::pointAt);
        assertThat(verdict.violations()).isEmpty();
        assertThat(verdict.deviation().value()).isLessThan(1e-4);
    }

    @Test
    void anAngleWithinItsOwnToleranceCanTakeTheTipOutOfIts() {
        for (Rules rules : List.of(Rules.planned(), Rules.recorded(0))) {
            Verdict verdict = judge(HEAD_HEAD, rules, TICKS, share -> off(move.pointAt(share), Axis.A, 0.005, share));
            assertThat(verdict.broken()).contains(Kind.PATH, Kind.MISSED_POINT);
            assertThat(verdict.deviation().value()).isCloseTo(500 * Math.toRadians(0.005), within(0.002));
        }
    }

    @Test
    void slidesThatMakeUpForAnAngleKeepTheTipTrueUntilTheAngleIsOut() {
        assertThat(judge(share -> move.frame().motors(off(move.path().pointAt(share), Axis.C, 0.015, share)))
                        .broken())
                .doesNotContain(Kind.PATH, Kind.MISSED_POINT);
        assertThat(judge(share -> move.frame().motors(off(move.path().pointAt(share), Axis.C, 0.03, share)))
                        .broken())
                .contains(Kind.PATH);
    }

    @Test
    void motorsThatGoStraightLeaveThePath() {
        assertThat(judge(share -> move.start().towards(move.end(), share)).broken())
                .contains(Kind.PATH);
    }

    @Test
    void kinematicsThatAreWrongInThePlannerAreFound() {
        Machine real = HEAD_HEAD.toBuilder()
                .kinematics(Kinematics.of(List.of(
                        HEAD_HEAD.kinematics().rotations().get(0),
                        new Rotation(Axis.A, Rotation.Moves.TOOL, Vector3.X, new Vector3(0, 0, 200.1), Axis.C))))
                .build();
        assertThat(judge(real, Rules.planned(), TICKS, move::pointAt).broken()).contains(Kind.PATH);
    }

    /** A cycloid peaks at twice its mean speed. */
    @Test
    void aSwingThatIsTooQuickBreaksItsFeed() {
        assertThat(judge(HEAD_HEAD, Rules.recorded(0), 2010, move::pointAt).broken())
                .doesNotContain(Kind.FEED);
        assertThat(judge(HEAD_HEAD, Rules.recorded(0), 1980, move::pointAt).broken())
                .contains(Kind.FEED);
    }

    @Test
    void aContourErrorIsMeasuredAtTheTip() {
        TrajectoryChecker checker = TrajectoryChecker.of(
                TRUNNION, Planned.parse(TRUNNION, "G43.4 H0 / G0 X10").iterator(), Rules.planned());
        checker.accept(new double[Axis.COUNT]);
        // A degree of A, whose axis is √500 mm away.
        assertThat(checker.contourError(Position.ZERO.with(Axis.A, 1).toArray()))
                .isCloseTo(Math.toRadians(Math.sqrt(500)), within(1e-4));
    }
}
