package dev.kerf.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.plan.Setpoint.Wait;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Remembers where the simulated axes and the spindle really were at each tick, and measures grooves without the checker. */
final class SpindleLog implements SessionListener {
    static final Machine IDEAL = Machine.defaultMill();
    static final Spindle HEAVY = new Spindle(6000, 0.11, 20, Double.POSITIVE_INFINITY, 0.5, 0, 0, 0);
    static final Machine REAL = with(HEAVY);

    /** {@code speed} is in rev/min, and {@code feed} in mm/s. */
    record Row(
            double time,
            int line,
            double x,
            double z,
            double feed,
            double angle,
            double speed,
            boolean cuts,
            Wait waitsFor,
            @Nullable ThreadPass pass) {}

    final List<Row> rows = new ArrayList<>();

    static Machine with(Spindle spindle) {
        return IDEAL.toBuilder().equipment(Equipment.NONE.withSpindle(spindle)).build();
    }

    static SpindleLog run(String program, Machine machine) {
        return run(program, Servos.defaults(machine));
    }

    /** Runs a program, which must keep every guarantee. */
    static SpindleLog run(String program, Servos servos) {
        SpindleLog log = new SpindleLog();
        RunResult result = Execution.run(Program.parse(program, servos.machine()), servos, log::onTick);
        assertThat(result.fault()).isEmpty();
        assertThat(result.verdict().orElseThrow().violations()).isEmpty();
        return log;
    }

    @Override
    public void onTick(Tick tick) {
        double before = rows.isEmpty() ? 0 : last().angle();
        rows.add(new Row(
                tick.setpoint().time(),
                tick.setpoint().line(),
                tick.actual(Axis.X),
                tick.actual(Axis.Z),
                Math.hypot(tick.setpoint().velocity(Axis.X), tick.setpoint().velocity(Axis.Z)),
                tick.spindleAngle(),
                60 * (tick.spindleAngle() - before) / IDEAL.period(),
                tick.setpoint().move() != null && !tick.setpoint().move().feed().isRapid(),
                tick.setpoint().waitsFor(),
                tick.setpoint().threadPass()));
    }

    Row last() {
        return rows.get(rows.size() - 1);
    }

    List<Row> where(Predicate<Row> test) {
        List<Row> found = rows.stream().filter(test).toList();
        assertThat(found).isNotEmpty();
        return found;
    }

    double secondsOf(Predicate<Row> test) {
        return rows.stream().filter(test).count() * IDEAL.period();
    }

    /** The rows of passes that run down Z from {@code start}, less the run-ins and run-outs that the plan has reported. */
    List<Row> trueRows(double start) {
        return where(row -> row.pass() != null
                && start - row.z() > row.pass().runIn()
                && start - row.z() < row.pass().length() - row.pass().runOut());
    }

    /** The width in mm that the rows need of one groove, which goes down Z by {@code lead} for each revolution. */
    static double grooveWidth(List<Row> rows, double lead) {
        double first = rows.get(0).z() + lead * rows.get(0).angle();
        DoubleSummaryStatistics offsets = rows.stream()
                .mapToDouble(row -> Math.IEEEremainder(row.z() + lead * row.angle() - first, lead))
                .summaryStatistics();
        return offsets.getMax() - offsets.getMin();
    }
}
