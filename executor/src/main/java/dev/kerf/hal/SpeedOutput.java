package dev.kerf.hal;

import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Drives.SpeedPoint;
import java.util.List;
import java.util.Locale;

/**
 * The spindle's speed or the laser's power, for a PWM or an analog output.
 *
 * @param signal it is never negative
 * @param full its value at full output
 */
record SpeedOutput(String signal, double full) {
    /** True under M3, and while a laser has power. */
    static final String FORWARD = "kerf-forward";

    private static final String POWER = "kerf-power";

    /** How many points HAL's lincurve has. */
    private static final int CURVE_POINTS = 16;

    /** How far apart two points are put that have the same S, since lincurve has no steps. */
    private static final double LEAST_SPEED = 0.001;

    static void check(Equipment equipment) {
        if (equipment.laser() && Double.isInfinite(equipment.maxSpindleSpeed())) {
            throw new IllegalArgumentException("a laser's PWM needs the S of full power; add max_spindle_speed");
        } else if (equipment.drives().speedMap().size() >= CURVE_POINTS) {
            throw new IllegalArgumentException("a speed map can have " + (CURVE_POINTS - 1) + " points at most");
        }
    }

    /** Adds the parts that make the signal. The greatest S must be known. */
    static SpeedOutput write(Netlist hal, Equipment equipment) {
        hal.comment("A sender can switch to laser mode and back. One of these two is always zero.");
        String sum = hal.part("sum2", "power");
        hal.net("kerf-spindle", sum + ".in0");
        hal.net("kerf-laser", sum + ".in1");
        String size = hal.part("abs", "unsigned");
        hal.net("kerf-signed-power", sum + ".out", size + ".in");
        hal.net(FORWARD, size + ".is-positive");
        hal.net(POWER, size + ".out");
        List<SpeedPoint> map = equipment.drives().speedMap();
        return map.isEmpty() ? new SpeedOutput(POWER, equipment.maxSpindleSpeed()) : new SpeedOutput(duty(hal, map), 1);
    }

    /** Returns the signal of the PWM's duty, which is zero at S0 whatever the map says. */
    private static String duty(Netlist hal, List<SpeedPoint> map) {
        hal.comment("The duty of the PWM for each S.");
        String curve = hal.part("lincurve", "duty", map.size() + 1);
        double speed = 0;
        for (int i = 0; i < map.size(); i++) {
            speed = Math.max(map.get(i).speed(), speed + LEAST_SPEED);
            hal.set(String.format(Locale.ROOT, "%s.x-val-%02d", curve, i + 1), speed);
            hal.set(
                    String.format(Locale.ROOT, "%s.y-val-%02d", curve, i + 1),
                    map.get(i).duty());
        }
        hal.net(POWER, curve + ".in");
        hal.net("kerf-duty", curve + ".out");
        return "kerf-duty";
    }
}
