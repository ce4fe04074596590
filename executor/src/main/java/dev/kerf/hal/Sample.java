package dev.kerf.hal;

import dev.kerf.machine.Axis;
import dev.kerf.run.Fault;
import dev.kerf.run.Feedback;
import dev.kerf.run.Inputs;
import dev.kerf.run.OutputFault;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the machine had made of a row, one period after it: the words of the component's {@code struct sample}. Filled in place. */
final class Sample {
    private static final int ON = 0;
    private static final int CAUSE = 1;
    private static final int MOTOR = 2;
    private static final int FLAGS = 3;
    private static final int HOMES = 4;
    private static final int LIMITS = 5;
    private static final int DIGITAL = 6;
    private static final int REVS = 7;
    private static final int ANALOG = 8;

    /** Each motor then has its command, its feedback and its effort. */
    private static final int MOTORS = 10;

    enum Flag {
        ESTOP,
        PROBE,
        READY,
        /** The row was its offer's last, or the drives are off. */
        AT_END,
        /** The outputs were off, since Kerf had been silent. */
        ABANDONED
    }

    private enum Trip {
        NONE,
        ESTOP,
        FAULT,
        UNREADY,
        LIMIT,
        FOLLOWING_ERROR,
        BAD_ROW,
        SILENCE
    }

    final long[] words;

    private final List<Axis> axes;

    Sample(List<Axis> axes) {
        this.axes = axes;
        words = new long[MOTORS + 3 * axes.size()];
    }

    /** The number with which the drives were last switched. */
    long on() {
        return words[ON];
    }

    boolean is(Flag flag) {
        return bit(FLAGS, flag.ordinal());
    }

    /** A bit for each motor that is on a limit switch. */
    long limits() {
        return words[LIMITS];
    }

    double command(int motor) {
        return number(MOTORS + 3 * motor);
    }

    double position(int motor) {
        return number(MOTORS + 3 * motor + 1);
    }

    /** NaN if the spindle has no encoder. */
    double spindleRevs() {
        return number(REVS);
    }

    void copyTo(Feedback feedback) {
        Inputs inputs = feedback.inputs();
        for (int motor = 0; motor < axes.size(); motor++) {
            Axis axis = axes.get(motor);
            feedback.setPosition(axis, position(motor));
            feedback.setEffort(axis, number(MOTORS + 3 * motor + 2), false);
            inputs.setHome(axis, bit(HOMES, motor));
            inputs.setLimit(axis, bit(LIMITS, motor));
        }
        feedback.setSpindle(spindleRevs(), spindleRevs());
        inputs.setEmergencyStop(is(Flag.ESTOP));
        inputs.setProbe(is(Flag.PROBE));
        for (int port = 0; port < Nets.DIGITAL_PORTS; port++) {
            inputs.setDigital(port, bit(DIGITAL, port));
        }
        for (int port = 0; port < Nets.ANALOG_PORTS; port++) {
            inputs.setAnalog(port, number(ANALOG + port));
        }
    }

    /** Why the component has switched the drives off; null if it has not. */
    @Nullable
    OutputFault trip() {
        if (words[CAUSE] == 0) {
            return null;
        }
        Axis axis = axes.get((int) words[MOTOR]);
        return switch (Trip.values()[(int) words[CAUSE]]) {
            case NONE -> null;
            case ESTOP -> new OutputFault(Fault.Kind.EMERGENCY_STOP, null, "the emergency stop is pressed");
            case FAULT -> HalOutput.fault("a drive or other hardware has raised " + Nets.FAULT);
            case UNREADY -> HalOutput.fault("the drives are no longer ready, by " + Nets.READY);
            case LIMIT -> new OutputFault(Fault.Kind.LIMIT_SWITCH, axis, "a limit switch is pressed");
            case FOLLOWING_ERROR ->
                new OutputFault(
                        Fault.Kind.FOLLOWING_ERROR, axis, "the following error has passed the limit in the HAL file");
            case BAD_ROW ->
                HalOutput.fault("HAL has refused a row that was not finite, or that passed " + axis + "'s limits");
            case SILENCE ->
                HalOutput.fault(
                        "Kerf was held up for over " + HalFile.SILENCE + " s, so HAL has switched the drives off");
        };
    }

    private boolean bit(int word, int index) {
        return (words[word] >> index & 1) != 0;
    }

    private double number(int word) {
        return Double.longBitsToDouble(words[word]);
    }
}
