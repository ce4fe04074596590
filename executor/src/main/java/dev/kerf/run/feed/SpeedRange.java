package dev.kerf.run.feed;

import dev.kerf.machine.Equipment;

/**
 * The least and the greatest S that is put out, as Grbl's {@code $31} and {@code $30}. The greatest is a laser's full power.
 * If it is not above the least, every S but zero gives it.
 */
public record SpeedRange(double least, double greatest) {
    /** Refuses a least S that is negative, and a greatest that is not positive. */
    public SpeedRange {
        if (!(least >= 0 && Double.isFinite(least) && greatest > 0)) {
            throw new IllegalArgumentException("S cannot run from " + least + " to " + greatest);
        }
    }

    /** Returns a machine's own range. */
    public static SpeedRange of(Equipment equipment) {
        return new SpeedRange(equipment.drives().minSpindleSpeed(), equipment.maxSpindleSpeed());
    }

    /** Returns the S that is put out for a programmed one, with its sign. */
    public double clamp(double speed) {
        return Math.signum(speed) * Math.min(greatest, Math.max(least, Math.abs(speed)));
    }

    /** Returns the laser's signal for each unit of S. That signal keeps the scale for which the machine is wired. */
    public double laserScale(Equipment equipment) {
        double full = equipment.maxSpindleSpeed();
        return Double.isFinite(full) && Double.isFinite(greatest) ? full / greatest : 1;
    }
}
