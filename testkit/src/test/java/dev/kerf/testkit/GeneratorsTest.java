package dev.kerf.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Spline;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Planner;
import dev.kerf.plan.internal.path.Travel;
import dev.kerf.testkit.Generators.OperatorAction;
import dev.kerf.testkit.Generators.OperatorAction.Kind;
import dev.kerf.verify.Rules;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Shrinkable;

class GeneratorsTest {
    private static List<Scenario> drawn(Arbitrary<Scenario> scenarios, int count) {
        Random random = new Random(7);
        return IntStream.range(0, count)
                .mapToObj(i -> scenarios.generator(1000).next(random).value())
                .toList();
    }

    private static double linear(Move move) {
        Position from = move.start();
        Position to = move.end();
        return Math.hypot(Math.hypot(to.x() - from.x(), to.y() - from.y()), to.z() - from.z());
    }

    @Example
    void scenariosCoverWhatIsHard() {
        List<Scenario> scenarios = drawn(Generators.scenarios(), 800);
        List<Instruction> all = scenarios.stream()
                .flatMap(scenario -> scenario.instructions().stream())
                .toList();
        List<Machine> machines = scenarios.stream().map(Scenario::machine).toList();

        assertThat(all)
                .anyMatch(Dwell.class::isInstance)
                .anyMatch(
                        one -> one instanceof Spline spline && spline.weights().get(1) != 1)
                .anyMatch(one -> one instanceof Line line && linear(line) > 0 && linear(line) < 1e-7)
                .anyMatch(one -> one instanceof Line line && linear(line) > 1000)
                .anyMatch(one -> one instanceof Line line
                        && linear(line) > 0
                        && linear(line) < 1e-5
                        && line.end().a() - line.start().a() > 1)
                .anyMatch(one -> one instanceof Arc arc && Math.abs(arc.sweep()) > 7 && linear(arc) > 0)
                .anyMatch(one -> one instanceof Arc arc && Math.abs(arc.endRadius() - arc.startRadius()) > 0.005)
                .anyMatch(one -> one instanceof Move move && move.feed().kind() == Feed.Kind.TIME)
                .anyMatch(one -> one instanceof Move move && move.mode().equals(PathMode.EXACT_PATH))
                .anyMatch(one -> one instanceof Move move && move.mode().equals(PathMode.EXACT_STOP));
        assertThat(machines)
                .anyMatch(machine -> machine.limits(Axis.X).velocity() < 2)
                .anyMatch(machine -> machine.limits(Axis.X).velocity() > 2000)
                .anyMatch(machine -> machine.limits(Axis.X).jerk() == 1e9)
                .anyMatch(machine -> machine.period() == 0.00025)
                .anyMatch(machine -> machine.period() == 0.004)
                .anyMatch(machine -> Double.isFinite(machine.limits(Axis.X).max()));
    }

    /** Whether some two moves in a row, in programs of one figure on the mill, pass a test. */
    private static boolean anyPair(Figure figure, BiPredicate<Move, Move> test) {
        return drawn(Generators.scenarios(Machine.defaultMill(), figure), 40).stream()
                .map(Scenario::instructions)
                .anyMatch(moves -> IntStream.range(1, moves.size())
                        .anyMatch(i -> test.test((Move) moves.get(i - 1), (Move) moves.get(i))));
    }

    /** The distance between the unit directions of two chords: 0 if they agree, and 2 if they are opposed. */
    private static double turn(Move before, Move after) {
        double sum = 0;
        for (Axis axis : List.of(Axis.X, Axis.Y, Axis.Z)) {
            double out = (before.end().get(axis) - before.start().get(axis)) / linear(before);
            double in = (after.end().get(axis) - after.start().get(axis)) / linear(after);
            sum += (out - in) * (out - in);
        }
        return Math.sqrt(sum);
    }

    @Example
    void scenariosCoverWhatSpoilsAFinish() {
        assertThat(anyPair(
                        Figure.FLATS,
                        (one, next) -> turn(one, next) < 1e-7 && one.feed().equals(next.feed())))
                .isTrue();
        assertThat(anyPair(
                        Figure.ARCS_IN_PIECES,
                        (one, next) -> one instanceof Arc arc
                                && next instanceof Arc other
                                && Math.abs(arc.startRadius() - other.startRadius()) < 1e-8
                                && Math.abs(arc.centre().get(arc.plane().first())
                                                - other.centre().get(arc.plane().first()))
                                        < 1e-8))
                .isTrue();
        assertThat(anyPair(
                        Figure.HOLES,
                        (one, next) -> turn(one, next) > 2 - 1e-9
                                && next.feed().isRapid()
                                && one.start().x() != one.end().x()
                                && one.start().z() != one.end().z()))
                .isTrue();
        assertThat(anyPair(
                        Figure.SLOW_CUT, (one, next) -> linear(one) / one.feed().value() > 25))
                .isTrue();

        List<List<Instruction>> programs = drawn(Generators.scenarios(Figure.STOPS), 100).stream()
                .map(Scenario::instructions)
                .toList();
        assertThat(programs)
                .map(program -> program.get(0))
                .anyMatch(Dwell.class::isInstance)
                .anyMatch(Event.class::isInstance);
        assertThat(programs)
                .map(program -> program.get(program.size() - 1))
                .anyMatch(Dwell.class::isInstance)
                .anyMatch(last -> last instanceof Event event && event.kind() == Event.Kind.END);
    }

    @Example
    void programsKeepToAGivenMachine() {
        Machine lathe = Machine.builder()
                .axis(Axis.X, AxisLimits.of(50, 500, 9000).withTravel(0, 8))
                .axis(Axis.Z, AxisLimits.of(90, 500, 9000).withTravel(-30, 0))
                .build();
        Machine spindle =
                Machine.builder().axis(Axis.A, AxisLimits.of(90, 900, 9000)).build();

        for (Machine machine : List.of(lathe, spindle)) {
            List<Move> moves = drawn(Generators.scenarios(machine), 60).stream()
                    .flatMap(scenario -> scenario.instructions().stream())
                    .filter(Move.class::isInstance)
                    .map(Move.class::cast)
                    .toList();

            assertThat(moves).hasSizeGreaterThan(300).allSatisfy(move -> Travel.check(machine, move));
        }
    }

    @Example
    void aFailureShrinksToAFewLinesOnAPlainMachine() {
        // The faulty planner takes the jerk limit of X for twice what it is.
        Predicate<Scenario> fails = scenario -> {
            Machine machine = scenario.machine();
            if (!machine.has(Axis.X)) {
                return false;
            }
            AxisLimits x = machine.limits(Axis.X);
            Machine believed = machine.toBuilder()
                    .axis(Axis.X, AxisLimits.of(x.velocity(), x.acceleration(), 2 * x.jerk()))
                    .build();
            return !MotionAssert.assertThatMotion(
                            machine,
                            PlantedFaultsTest.samples(Planner.plan(
                                    believed, scenario.instructions().iterator(), 1)))
                    .under(Rules.planned())
                    .verdict()
                    .passed();
        };
        Random random = new Random(1);
        Shrinkable<Scenario> failing;
        do {
            failing = Generators.scenarios(Figure.CORNERS, Figure.FACETS)
                    .generator(1000)
                    .next(random);
        } while (failing.value().gcode().lines().count() < 30 || !fails.test(failing.value()));

        for (Optional<Shrinkable<Scenario>> next = Optional.of(failing); next.isPresent(); ) {
            failing = next.get();
            next = failing.shrink()
                    .filter(smaller -> fails.test(smaller.value()))
                    .findFirst();
        }

        assertThat(failing.value().gcode()).hasLineCount(1);
        assertThat(failing.value().machine().axes()).containsExactly(Axis.X);
        assertThat(failing.value().toString())
                .contains("period = 0.001\n", "kerf plan part.ngc --machine machine.toml");
    }

    @Provide
    Arbitrary<List<OperatorAction>> actions() {
        return Generators.operatorActions(500);
    }

    @Property(tries = 100, seed = "1")
    void operatorActionsAreInOrderAndLeaveTheMachineRunning(@ForAll("actions") List<OperatorAction> actions) {
        List<Kind> kinds = actions.stream().map(OperatorAction::kind).toList();

        assertThat(actions)
                .isSortedAccordingTo(Comparator.comparingInt(OperatorAction::tick))
                .allMatch(action -> action.tick() >= 0 && action.tick() < 500);
        assertThat(kinds.lastIndexOf(Kind.HOLD)).isLessThanOrEqualTo(kinds.lastIndexOf(Kind.RESUME));
    }
}
