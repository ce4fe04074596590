package dev.kerf.drive;

import dev.kerf.control.AxisServo;
import dev.kerf.control.Mechanics;
import dev.kerf.machine.internal.Require;
import java.util.Arrays;

/** A drive and its axis in simulation. Each {@link #apply} moves it on by one period, and allocates nothing. */
public final class SimulatedAxis implements Drive {
    private final Body body;
    private final double maxEffort;
    private final double encoder;
    private final double countsPerUnit;

    /** The efforts that are on their way, oldest at {@link #oldest}. */
    private final double[] delayed;

    private int oldest;
    private double load;
    private boolean stopped;
    private double reading;
    private double lastEffort;
    private int stillTicks;

    /** Makes the plant of {@code servo}, at rest at {@code position} in mm or degrees. */
    public SimulatedAxis(AxisServo servo, double position) {
        Mechanics plant = servo.plant();
        body = plant.stiffness() > 0
                ? new TwoMassBody(plant, servo.period(), position)
                : new RigidBody(plant, servo.period(), position);
        maxEffort = plant.maxEffort();
        encoder = plant.encoder();
        countsPerUnit = 1 / encoder;
        load = plant.load();
        delayed = new double[plant.delay()];
        Arrays.fill(delayed, load);
        read();
    }

    @Override
    public double position() {
        return reading;
    }

    private void read() {
        reading = encoder > 0 ? Math.rint(body.atEncoder() * countsPerUnit) * encoder : body.atEncoder();
    }

    @Override
    public void apply(double effort) {
        if (stopped || staysUnder(effort)) {
            return;
        }
        double acting = effort > maxEffort ? maxEffort : effort < -maxEffort ? -maxEffort : effort;
        if (delayed.length > 0) {
            double due = delayed[oldest];
            delayed[oldest] = acting;
            oldest = (oldest + 1) % delayed.length;
            acting = due;
        }
        double before = body.position;
        body.advance(acting, load);
        stillTicks = effort == lastEffort && body.velocity == 0 && body.position == before ? stillTicks + 1 : 0;
        lastEffort = effort;
        read();
    }

    /** Returns whether the axis has come to rest under this effort, so that more of it changes nothing. */
    public boolean staysUnder(double effort) {
        return effort == lastEffort && stillTicks > delayed.length + 1;
    }

    /** Brings the axis at once to where braking with the drive's whole effort ends, and holds it there. */
    @Override
    public void stop() {
        body.halt(maxEffort, load);
        Arrays.fill(delayed, load);
        stopped = true;
        stillTicks = 0;
        read();
    }

    @Override
    public void enable() {
        stopped = false;
    }

    /** Returns where the tool really is, in mm or degrees: beyond the coupling, and without the encoder's steps. */
    public double actualPosition() {
        return body.position;
    }

    /** Returns the tool's real speed, in mm/s or deg/s. */
    public double actualVelocity() {
        return body.velocity;
    }

    /** Adds to the load from now on, in N or N m, as a cut does. A positive one pulls towards negative positions. */
    public void addLoad(double effort) {
        Require.finite("a load", effort);
        load += effort;
        stillTicks = 0;
    }
}
