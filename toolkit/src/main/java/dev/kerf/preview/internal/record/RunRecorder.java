package dev.kerf.preview.internal.record;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.ToolTip;
import dev.kerf.report.Summary;
import java.util.Iterator;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** Takes the ticks of a run and keeps what a preview shows. Only the start times of the lines grow with the run. */
public final class RunRecorder {
    /** In rev/min: a difference that no chart could show. */
    private static final double SAME_SPEED = 0.01;

    private final Servos servos;
    private final ProgrammedPath programmed;
    private final Kinematics kinematics;
    private final ToolTip tip;
    private final ToolSpeeds speeds;
    private final ChartSeries charts;
    private final Decimator path = PathColumns.planned();
    private final double[] row = path.newRow();
    private final DoubleArrayList visitTimes = new DoubleArrayList();
    private final IntArrayList visitLines = new IntArrayList();
    private final double[] position = new double[Axis.COUNT];
    private final double[] previous;
    private final SteadyTicks steady = new SteadyTicks();

    // Ticks that repeat the plan, and the servos, and are not yet recorded; and the time of the latest tick.
    private long repeats;
    private long servoRepeats;
    private double time;

    // The spindle's angle at the latest tick, and its speed and command as they were last recorded, in rev/min.
    private double spindleAngle;
    private double spindleSpeed;
    private double spindleCommand;

    /** {@code origin} gives the program's zero in machine coordinates, for the move that {@code program} has just given. */
    public RunRecorder(Servos servos, Iterator<? extends Instruction> program, Supplier<Position> origin) {
        this.servos = servos;
        programmed = new ProgrammedPath(servos.machine(), program, origin);
        kinematics = servos.machine().kinematics();
        tip = new ToolTip(servos.machine());
        speeds = new ToolSpeeds(servos.machine().period());
        charts = new ChartSeries(servos.machine());
        previous = servos.machine().start().toArray();
    }

    /** Takes the next tick, with the spindle's measured angle. The contour error is asked for only where it may have changed. */
    public void accept(Setpoint setpoint, double[] actual, double[] effort, double angle, DoubleSupplier contourError) {
        // An ideal spindle jumps to the angle of M19.
        boolean jumps = setpoint.spindleSpeed() == 0
                && setpoint.isSpindlePositioned()
                && servos.spindle().isEmpty();
        double speed =
                jumps ? 0 : (angle - spindleAngle) * 60 / servos.machine().period();
        setpoint.copyPosition(position);
        boolean repeat = (kinematics.isEmpty() || setpoint.events().isEmpty())
                && Math.abs(speed - spindleSpeed) <= SAME_SPEED
                && setpoint.spindleSpeed() == spindleCommand
                && steady.isRepeat(setpoint, previous, position, actual);
        if (repeat) {
            repeats++;
        } else {
            recordRepeats();
            spindleSpeed = speed;
            spindleCommand = setpoint.spindleSpeed();
            charts.addSpindle(speed, spindleCommand);
            record(setpoint, actual);
            steady.begin(setpoint, previous, position, actual);
        }
        if (repeat && steady.servosRepeat(position, actual, effort)) {
            servoRepeats++;
        } else {
            recordServoRepeats();
            charts.addServos(position, actual, effort, contourError.getAsDouble());
            steady.beginServos(position, actual, effort);
        }
        time = setpoint.time();
        spindleAngle = angle;
        setpoint.copyPosition(previous);
    }

    private void record(Setpoint setpoint, double[] actual) {
        programmed.locate(setpoint.move(), position, row);
        Vector3 toolBefore = tip.tool();
        if (!kinematics.isEmpty()) {
            setpoint.events().forEach(tip::accept);
        }
        double[] place = tipPosition(position);
        if (kinematics.isEmpty()) {
            speeds.accept(setpoint, previous, position, row);
        } else {
            speeds.accept(setpoint, previous, position, tipPosition(previous), place);
        }
        charts.addTool(speeds, setpoint.limit());
        charts.addSteps(previous, position);
        if (visitLines.isEmpty() || visitLines.getLast() != setpoint.line()) {
            visitTimes.add(setpoint.time());
            visitLines.add(setpoint.line());
        }
        // Another tool has its tip elsewhere, and the way there is no cut.
        row[PathColumns.RAPID] = speeds.rapid || !tip.tool().equals(toolBefore) ? 1 : 0;
        double[] reached = tipPosition(actual);
        for (int axis = 0; axis < 3; axis++) {
            row[PathColumns.FOLLOWING + axis] = reached[axis] - place[axis];
        }
        addRow(setpoint.time(), place, setpoint.pace(), 1);
    }

    private double[] tipPosition(double[] motors) {
        return PartFrame.tip(kinematics, tip.tool(), motors);
    }

    private void recordRepeats() {
        if (repeats > 0) {
            programmed.locate(steady.move(), previous, row);
            charts.repeatPlan(repeats);
            addRow(time, tipPosition(previous), steady.pace(), repeats);
            repeats = 0;
        }
    }

    private void recordServoRepeats() {
        if (servoRepeats > 0) {
            charts.repeatServos(servoRepeats);
            servoRepeats = 0;
        }
    }

    private void addRow(double seconds, double[] point, double pace, long ticks) {
        double duration = ticks * servos.machine().period();
        row[Decimator.TIME] = seconds;
        System.arraycopy(point, 0, row, Decimator.AXES, Axis.COUNT);
        row[PathColumns.TRAVEL] += speeds.linear * duration;
        row[PathColumns.PART_TRAVEL] += speeds.overPart * duration;
        row[PathColumns.PACED] += pace * duration;
        path.add(row);
    }

    /** Ends the recording, which must have had a tick. */
    public Recording finish(Summary summary) {
        if (visitLines.isEmpty()) {
            throw new IllegalStateException("a preview needs at least one tick");
        }
        recordRepeats();
        recordServoRepeats();
        path.flush();
        return new Recording(
                summary, servos, path, programmed.finish(), charts, charts.finish(), visitTimes, visitLines);
    }
}
