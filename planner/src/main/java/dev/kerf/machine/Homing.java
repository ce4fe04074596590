package dev.kerf.machine;

import dev.kerf.machine.internal.Require;

/**
 * How an axis finds its home switch: it seeks the switch, backs off, comes at it again slowly, and parks. Lengths are in
 * mm or degrees, and speeds in those a second.
 *
 * @param seek the velocity of the first approach, whose sign is the direction of the switch
 * @param latch the speed of the second approach, which sets the accuracy
 * @param backOff how far from the switch the second approach starts
 * @param switchAt the machine coordinate that is given to the place where the switch closes
 * @param park the machine coordinate at which the axis ends
 * @param order axes with a lower number are homed first
 * @param latchesOnRelease whether the second approach leads off the switch, so that the place is where it opens
 * @param parkSpeed the speed of the move to the park
 */
public record Homing(
        double seek,
        double latch,
        double backOff,
        double switchAt,
        double park,
        int order,
        boolean latchesOnRelease,
        double parkSpeed) {
    /** Refuses a speed or a back-off of zero, and any number that is not finite. */
    public Homing {
        Require.positive("the speed of the seek", Math.abs(seek));
        Require.positive("the speed of the latch", latch);
        Require.positive("the back-off", backOff);
        Require.positive("the speed of the move to the park", parkSpeed);
        if (!Double.isFinite(switchAt + park)) {
            throw new IllegalArgumentException("a switch and a park must be finite, not " + switchAt + " and " + park);
        }
    }

    /** Latches as the switch closes, and parks at the speed of the seek. */
    public Homing(double seek, double latch, double backOff, double switchAt, double park, int order) {
        this(seek, latch, backOff, switchAt, park, order, false, Math.abs(seek));
    }

    /** Returns 1 if the switch lies towards greater positions, and otherwise -1. */
    public int direction() {
        return seek > 0 ? 1 : -1;
    }
}
