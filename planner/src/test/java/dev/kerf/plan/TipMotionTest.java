package dev.kerf.plan;

import static dev.kerf.machine.FiveAxisMachines.HEAD_HEAD;
import static dev.kerf.machine.FiveAxisMachines.TRUNNION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.FiveAxisMachines;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every plan here has passed the checker, which judges the tip with kinematics of its own. */
class TipMotionTest {
    private static final String LONG_TOOL = "G21 G10 L1 P1 Z300 / G43.4 H1 / ";

    /** The tip's places on the ticks of a line and of those after it. */
    private static List<Vector3> tips(Machine machine, Planned plan, int fromLine) {
        ToolTip tip = new ToolTip(machine);
        List<Vector3> places = new ArrayList<>();
        plan.ticks().forEach(tick -> places.add(Vector3.of(tip.follow(tick))));
        return places.subList(plan.firstTickOf(fromLine), places.size());
    }

    private static double topSpeed(List<Vector3> tips) {
        return IntStream.range(1, tips.size())
                .mapToDouble(i -> 1000 * tips.get(i).minus(tips.get(i - 1)).length())
                .max()
                .orElseThrow();
    }

    @Test
    void aTipThatStandsStillStaysWithinTheToleranceOnEveryKindOfMachine() {
        for (Machine machine : FiveAxisMachines.ALL) {
            Planned plan = Planned.of(
                    machine, LONG_TOOL + "G0 X60 Y-30 Z20 / G4 P0 / A50 B50 C120 / G1 A-40 B-40 C200 F9000 / A0 B0");
            assertThat(tips(machine, plan, 5))
                    .allMatch(tip -> tip.minus(new Vector3(60, -30, 20)).length() <= 0.02);
        }
    }

    @Test
    void aFeedIsTheTipsOrElseThatOfTheAngles() {
        Planned moving = Planned.of(TRUNNION, "G43.4 H0 / G1 X40 Y30 A30 C90 F1200");
        assertThat(moving.seconds()).isBetween(2.5, 2.6);
        assertThat(topSpeed(tips(TRUNNION, moving, 2))).isBetween(19.9, 20.1);
        assertThat(Planned.of(HEAD_HEAD, "G43.4 H0 / G1 A30 C40 F1500").seconds())
                .isBetween(2.0, 2.15);
        assertThat(Planned.of(HEAD_HEAD, "G43.4 H0 / G93 G1 X5 A30 C40 F30").seconds())
                .isBetween(2.0, 2.15);
    }

    @Test
    void aRapidTakesTheTipStraight() {
        Planned plan = Planned.of(TRUNNION, "G43.4 H0 / G0 X80 A-60 C170");
        assertThat(tips(TRUNNION, plan, 2)).allMatch(tip -> Math.hypot(tip.y(), tip.z()) <= 0.02);
    }

    @Test
    void throughAPoleTheTableTurnsAtItsLimitAndTheTipWaits() {
        Planned plan = Planned.of(TRUNNION, "G43.4 H0 / G0 X30 A5 / G4 P0 / G1 X35 A0 F3000 / X35.01 C180 / X40 A5");
        assertThat(tips(TRUNNION, plan, 4)).allMatch(tip -> Math.hypot(tip.y(), tip.z()) <= 0.02);
        assertThat(plan.ticks()).anyMatch(tick -> tick.limit().toString().equals("C velocity"));
    }

    @Test
    void workAtFixedAnglesHasTheWholeTolerance() {
        String corners = "G91 G1 F6000 / X20 / Y20 / X-20 / Y-20 / X20 / Y20";
        assertThat(Planned.of(HEAD_HEAD, LONG_TOOL + corners).seconds())
                .isCloseTo(Planned.of(corners).seconds(), within(0.002));
    }

    @Test
    void aLooseToleranceDoesNotLetASwingBeatItsTime() {
        Machine nutating = FiveAxisMachines.with(
                        new Rotation(Axis.C, Rotation.Moves.TOOL, Vector3.Z, new Vector3(0.8828, -3.009, -3.355), null),
                        new Rotation(Axis.B, Rotation.Moves.TOOL, new Vector3(0, 1, 1), Vector3.ZERO, Axis.C))
                .toBuilder()
                .axis(Axis.X, AxisLimits.of(30, 90, 40_000))
                .axis(Axis.Y, AxisLimits.of(30, 100, 40_000))
                .axis(Axis.Z, AxisLimits.of(20, 90, 30_000))
                .build();
        Planned plan = Planned.of(
                nutating,
                "G21 G10 L1 P1 Z6.3526 / G10 L2 P1 X0.559 Y-3.596 Z-2.836 / G64 P0.65"
                        + " / G1 G93 F158.774 X0 Y0 Z0 C5.014 B10.187 / G43.4 H1 / F559.296 X-1.236 Y0.038 Z0.742 C0.316 B12.016"
                        + " / F559.296 X-1.413 Y0.059 Z1.062 C0.89 B11.206 / F559.296 X-1.625 Y0.154 Z1.387 C1.042 B10.453"
                        + " / F559.296 X-1.871 Y0.321 Z1.717 C0.771 B9.759 / F559.296 X-3.201 Y1.718 Z3.088 C-4.531 B7.557");
        assertThat(plan.firstTickOf(9) - plan.firstTickOf(8)).isGreaterThanOrEqualTo(102);
    }

    @Test
    void aLooseMachineToleranceLeavesATimedSwingItsRotaryOne() {
        StringBuilder curve = new StringBuilder("G43.4 H0 / G64 P0.5 / G93");
        for (int i = 1; i <= 20; i++) {
            curve.append(String.format(
                    Locale.ROOT, " / G1 F3000 X%.4f A%.4f C%.4f", i / 2.0, i / 2.0, 6 * Math.sin(i / 4.0)));
        }
        Machine tight =
                TRUNNION.toBuilder().tolerance(0.01).rotaryTolerance(0.01).build();
        Machine loose = tight.toBuilder().tolerance(0.5).build();
        assertThat(Planned.of(loose, curve.toString()).seconds())
                .isCloseTo(Planned.of(tight, curve.toString()).seconds(), within(0.002));
    }

    @Test
    void aToleranceFarTighterThanTheRotaryOneStillBlends() {
        Machine fine =
                HEAD_HEAD.toBuilder().tolerance(0.003).rotaryTolerance(0.5).build();
        StringBuilder curve = new StringBuilder(LONG_TOOL + "G1 F1200");
        for (int i = 1; i <= 100; i++) {
            curve.append(
                    String.format(Locale.ROOT, " / X%.4f Y%.4f A%.4f", i / 5.0, 3 - 3 * Math.cos(i / 30.0), i / 20.0));
        }
        assertThat(Planned.of(fine, curve.toString()).seconds()).isLessThan(1.3);
    }
}
