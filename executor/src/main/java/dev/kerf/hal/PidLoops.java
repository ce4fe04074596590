package dev.kerf.hal;

import dev.kerf.control.AxisServo;
import dev.kerf.control.AxisServo.Feedforward;
import dev.kerf.control.Filter;
import dev.kerf.control.Gains;
import dev.kerf.control.Mechanics;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;

/** A {@code pid} for each axis, whose output is an effort, and a rigid mass in place of its drive and encoder. */
final class PidLoops implements Motors {
    private static final String DISABLE = "kerf-disable";

    private final Servos servos;

    PidLoops(Servos servos) {
        this.servos = servos;
        servos.requireStable();
        // A drive that is too weak would fall behind in the middle of a part.
        servos.warnings().stream().findFirst().ifPresent(weak -> {
            throw new IllegalArgumentException(weak.message());
        });
        for (Axis axis : servos.machine().axes()) {
            if (servos.get(axis).filter().kind() != Filter.Kind.NONE) {
                throw new IllegalArgumentException(
                        axis + "'s gains count on a filter, which HAL's pid lacks; tune the axis with none");
            }
        }
    }

    @Override
    public long basePeriod() {
        return 0;
    }

    @Override
    public void measure(Netlist hal) {
        hal.section("""
                Feedback: each axis is simulated as a rigid mass with its load and viscous friction, and is braked while
                the drives are off. For a real machine, replace this section: the encoder gives the signal that the
                position gives here, in mm or degrees, and kerf-x-effort goes to the drive, in N or N m.""");
        String off = hal.part("not", "off");
        hal.net(Nets.ENABLE, off + ".in");
        hal.net(DISABLE, off + ".out");
        for (Axis axis : servos.machine().axes()) {
            Mechanics plant = servos.get(axis).plant();
            double gain = 1 / (plant.inertia() * plant.siPerUnit());
            String acceleration = hal.part("sum2", axis.key() + ".acc");
            hal.set(acceleration + ".gain0", gain);
            hal.set(acceleration + ".gain1", -gain * plant.viscousFriction() * plant.siPerUnit());
            hal.set(acceleration + ".offset", -gain * plant.load());
            hal.net(Nets.of(axis, "effort"), acceleration + ".in0");
            String velocity = hal.part("integ", axis.key() + ".vel");
            hal.net(Nets.of(axis, "acc"), acceleration + ".out", velocity + ".in");
            hal.net(DISABLE, velocity + ".reset");
            String position = hal.part("integ", axis.key() + ".pos");
            hal.net(Nets.of(axis, "vel"), velocity + ".out", acceleration + ".in1", position + ".in");
            hal.net(HalFile.motor(servos.machine(), axis, "fb"), position + ".out");
        }
    }

    /**
     * Kerf's gains work on sums and differences of ticks, and HAL's on integrals and rates: Igain = I/T, Dgain = D T. The
     * feedback is held to the command before, which it has had a period to reach. But the D term takes the newest command's
     * rate, so it adds Dgain T times the acceleration, and FF2 gives that much less.
     */
    @Override
    public void drive(Netlist hal) {
        hal.section("""
                Motors: a pid for each axis, with the gains of kerf tune, for a drive that takes a force or a torque.
                It is linear, and has no feedforward of dry friction.""");
        double period = servos.machine().period();
        for (Axis axis : servos.machine().axes()) {
            AxisServo servo = servos.get(axis);
            Mechanics believed = servo.believed();
            Gains gains = servo.gains();
            String pid = hal.part("pid", axis.key() + ".pid", ".do-pid-calcs");
            hal.set(pid + ".Pgain", gains.p());
            hal.set(pid + ".Igain", gains.i() / period);
            hal.set(pid + ".Dgain", gains.d() * period);
            hal.set(
                    pid + ".FF1",
                    share(servo, Feedforward.FRICTION) * believed.viscousFriction() * believed.siPerUnit());
            hal.set(
                    pid + ".FF2",
                    share(servo, Feedforward.ACCELERATION) * believed.inertia() * believed.siPerUnit()
                            - gains.d() * period * period);
            hal.set(pid + ".bias", share(servo, Feedforward.LOAD) * believed.load());
            hal.set(pid + ".maxoutput", believed.maxEffort());
            hal.set(pid + ".error-previous-target", 1);
            hal.net(HalFile.motor(servos.machine(), axis, "cmd"), pid + ".command");
            hal.net(HalFile.motor(servos.machine(), axis, "fb"), pid + ".feedback");
            hal.net(Nets.ENABLE, pid + ".enable");
            hal.net(Nets.of(axis, "effort"), pid + ".output");
        }
    }

    private static double share(AxisServo servo, Feedforward part) {
        return servo.feedforward().contains(part) ? 1 : 0;
    }
}
