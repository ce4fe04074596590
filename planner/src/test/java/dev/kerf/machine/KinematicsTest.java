package dev.kerf.machine;

import static dev.kerf.machine.Kinematics.Rotation.Moves.PART;
import static dev.kerf.machine.Kinematics.Rotation.Moves.TOOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.Kinematics.Rotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KinematicsTest {
    private final Random random = new Random(1);

    private Vector3 point(double size) {
        return new Vector3(
                random.nextDouble(-size, size), random.nextDouble(-size, size), random.nextDouble(-size, size));
    }

    private Position pose() {
        Vector3 angles = point(720);
        return point(1000).withAnglesOf(Position.of(0, 0, 0, angles.x(), angles.y(), angles.z()));
    }

    private Kinematics chain() {
        List<Axis> axes = new ArrayList<>(List.of(Axis.A, Axis.B, Axis.C));
        Collections.shuffle(axes, random);
        Map<Rotation.Moves, Axis> carriers = new EnumMap<>(Rotation.Moves.class);
        List<Rotation> rotations = new ArrayList<>();
        for (Axis axis : axes.subList(0, random.nextInt(1, 4))) {
            Rotation.Moves moves = random.nextBoolean() ? PART : TOOL;
            rotations.add(new Rotation(axis, moves, point(1), point(1000), carriers.put(moves, axis)));
        }
        Collections.shuffle(rotations, random);
        return Kinematics.of(rotations);
    }

    @Test
    void forwardAndInverseAgreeOnRandomChains() {
        for (int i = 0; i < 10_000; i++) {
            Kinematics chain = chain();
            Position pose = pose();
            Vector3 tool = point(500);
            assertThat(chain.tip(chain.motors(pose, tool), tool).toArray())
                    .containsExactly(pose.toArray(), within(1e-9));
            assertThat(chain.motors(chain.tip(pose, tool), tool).toArray())
                    .containsExactly(pose.toArray(), within(1e-9));
        }
    }

    /** The slides stand at Rx(A)(Rz(C) p − d) + d, and higher by the tool's length. */
    @Test
    void aTrunnionFollowsItsFormula() {
        for (int i = 0; i < 1000; i++) {
            Position p = pose();
            double a = Math.toRadians(p.a());
            double c = Math.toRadians(p.c());
            double y = p.x() * Math.sin(c) + p.y() * Math.cos(c) - 20;
            double z = p.z() - 10;
            double[] slides = {
                p.x() * Math.cos(c) - p.y() * Math.sin(c),
                y * Math.cos(a) - z * Math.sin(a) + 20,
                y * Math.sin(a) + z * Math.cos(a) + 10 + 75,
                p.a(),
                p.b(),
                p.c()
            };
            assertThat(FiveAxisMachines.TRUNNION
                            .kinematics()
                            .motors(p, new Vector3(0, 0, 75))
                            .toArray())
                    .containsExactly(slides, within(1e-9));
        }
    }

    @Test
    void aHeadSwingsTheTipAboutItsPivot() {
        Kinematics fork = FiveAxisMachines.HEAD_HEAD.kinematics();
        // A90 takes the tip, 300 mm below the pivot, to +Y. C90 takes that to −X.
        assertThat(fork.tip(Position.of(0, 0, 0, 90, 0, 90), new Vector3(0, 0, 100))
                        .toArray())
                .containsExactly(new double[] {-300, 0, 200, 90, 0, 90}, within(1e-9));
    }

    @Test
    void ratesAndDirectionsAreThoseOfThePositions() {
        for (int i = 0; i < 1000; i++) {
            Kinematics chain = chain();
            Position from = pose();
            Vector3 tool = point(500);
            Position to = from.towards(pose(), 1e-7);
            double[] rates = new double[Axis.COUNT];
            Axis.ALL.forEach(axis -> rates[axis.ordinal()] = to.get(axis) - from.get(axis));
            Vector3 step = Vector3.of(chain.motors(to, tool)).minus(Vector3.of(chain.motors(from, tool)));
            assertThat(Vector3.of(chain.motorRates(from, Position.of(rates), tool))
                            .minus(step)
                            .length())
                    .isLessThan(1e-6);
            Vector3 shank = Vector3.of(chain.tip(from, Vector3.ZERO)).minus(Vector3.of(chain.tip(from, Vector3.Z)));
            assertThat(chain.toolDirection(from).minus(shank).length()).isLessThan(1e-9);
        }
    }

    @Test
    void refusesAxesThatFormNoChain() {
        Rotation a = new Rotation(Axis.A, PART, Vector3.X, Vector3.ZERO, null);
        assertThatThrownBy(() -> Kinematics.of(List.of(a, new Rotation(Axis.C, PART, Vector3.Z, Vector3.ZERO, null))))
                .hasMessageContaining("one must be on the other");
        assertThatThrownBy(() -> Kinematics.of(List.of(a, new Rotation(Axis.C, TOOL, Vector3.Z, Vector3.ZERO, Axis.A))))
                .hasMessageContaining("C cannot be on A");
        assertThatThrownBy(() -> Kinematics.of(List.of(new Rotation(Axis.C, PART, Vector3.Z, Vector3.ZERO, Axis.C))))
                .hasMessageContaining("C cannot be on C");
    }
}
