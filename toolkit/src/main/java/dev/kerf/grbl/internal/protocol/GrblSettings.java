package dev.kerf.grbl.internal.protocol;

import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Equipment;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.run.Session;
import dev.kerf.run.feed.SpeedRange;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Grbl's numbered settings. The limits come from the machine file and cannot be written; those of stepper drivers
 * have no meaning here, and are listed because senders expect them. Laser mode, the range of S and the two that shape
 * reports can be written, which gives new settings.
 */
public final class GrblSettings {
    private static final int REPORT_MASK = 10;
    private static final int REPORT_INCHES = 13;
    private static final int GREATEST_S = 30;
    private static final int LEAST_S = 31;
    private static final int LASER_MODE = 32;
    private static final List<Integer> WRITABLE = List.of(REPORT_MASK, REPORT_INCHES, GREATEST_S, LEAST_S, LASER_MODE);

    /** What stands for a top speed that is not known. */
    private static final double USUAL_TOP_SPEED = 24_000;

    /** In mm or degrees. Grbl has no word for an endless travel, and senders take 0 for no room to move. */
    private static final double ENDLESS = 100_000;

    /** Pulse polarity, switch polarity, homing debounce. */
    private static final int[] ZEROS = {2, 3, 4, 5, 6, 26};

    private final Map<Integer, BigDecimal> values = new TreeMap<>();

    /** The ends of each travel that is not the one which these settings imply in Grbl: from minus $130 to 0. */
    private final List<String> remarks = new ArrayList<>();

    private final Machine machine;
    private final boolean simulated;

    public GrblSettings(Machine machine, boolean simulated) {
        this.machine = machine;
        this.simulated = simulated;
        Equipment equipment = machine.equipment();
        for (int number : ZEROS) {
            plain(number, 0);
        }
        plain(0, 10);
        plain(1, 255); // The axes are always held.
        plain(REPORT_MASK, 3);
        decimal(11, machine.tolerance());
        decimal(12, machine.tolerance());
        plain(REPORT_INCHES, 0);
        plain(21, equipment.simulation().limitSwitches().isEmpty() ? 0 : 1);
        plain(GREATEST_S, Double.isFinite(equipment.maxSpindleSpeed()) ? equipment.maxSpindleSpeed() : USUAL_TOP_SPEED);
        plain(LEAST_S, equipment.drives().minSpindleSpeed());
        plain(LASER_MODE, equipment.laser() ? 1 : 0);
        boolean bounded = machine.axes().stream()
                .map(machine::limits)
                .anyMatch(limits -> Double.isFinite(limits.min()) || Double.isFinite(limits.max()));
        plain(20, bounded ? 1 : 0);
        machine.axes().forEach(axis -> describe(axis, bounded));
        describeHoming();
    }

    private void describe(Axis axis, boolean bounded) {
        AxisLimits limits = machine.limits(axis);
        double min = Double.isFinite(limits.min()) ? limits.min() : -ENDLESS;
        double max = Double.isFinite(limits.max()) ? limits.max() : ENDLESS;
        // Where the steps are not known, they are as fine as the reports, which have three decimals.
        decimal(100 + axis.ordinal(), Math.abs(machine.equipment().steps().getOrDefault(axis, 1000.0)));
        decimal(110 + axis.ordinal(), 60 * limits.velocity());
        decimal(120 + axis.ordinal(), limits.acceleration());
        decimal(130 + axis.ordinal(), Double.isFinite(limits.max() - limits.min()) ? max - min : ENDLESS);
        if (bounded && (max != 0 || homesDownwards(axis))) {
            remarks.add("[MSG:" + axis + " travel " + rounded(min) + " to " + rounded(max) + "]");
        }
    }

    /** Grbl has one set of figures for all axes, so they are the first switch's. */
    private void describeHoming() {
        Optional<Homing> first =
                machine.axes().stream().flatMap(axis -> homing(axis).stream()).findFirst();
        double slowest = machine.axes().stream()
                .mapToDouble(axis -> machine.limits(axis).velocity())
                .min()
                .orElseThrow();
        // Senders compare $22 with 1, so it cannot carry grblHAL's bit for a forced origin.
        plain(22, canHome() ? 1 : 0);
        plain(
                23,
                machine.axes().stream()
                        .filter(this::homesDownwards)
                        .mapToInt(axis -> 1 << axis.ordinal())
                        .sum());
        decimal(24, 60 * first.map(Homing::latch).orElse(slowest));
        decimal(25, 60 * Math.abs(first.map(Homing::seek).orElse(slowest)));
        decimal(27, first.map(Homing::backOff).orElse(0.0));
    }

    /** With no switch, a simulated machine rapids to its start. A real one cannot know where that is. */
    boolean canHome() {
        return simulated || !machine.equipment().homing().isEmpty();
    }

    private Optional<Homing> homing(Axis axis) {
        return Optional.ofNullable(machine.equipment().homing().get(axis));
    }

    private boolean homesDownwards(Axis axis) {
        return homing(axis).map(homing -> homing.direction() < 0).orElse(runsUpwards(axis));
    }

    private boolean runsUpwards(Axis axis) {
        return machine.limits(axis).max() > -machine.limits(axis).min();
    }

    /** The letters of {@code $I}: variable spindle, mist, a forced origin, and homing of single axes or else no lock before homing. */
    String options() {
        return "VM" + (machine.axes().stream().anyMatch(this::runsUpwards) ? "Z" : "")
                + (machine.equipment().homing().isEmpty() ? "L" : "H");
    }

    private void plain(int number, double value) {
        values.put(number, BigDecimal.valueOf(value).stripTrailingZeros());
    }

    private void decimal(int number, double value) {
        values.put(number, rounded(value));
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).setScale(3, RoundingMode.HALF_UP);
    }

    /** The answer to {@code $$}. */
    List<String> lines() {
        return Stream.concat(
                        values.entrySet().stream()
                                .map(entry -> "$" + entry.getKey() + "="
                                        + entry.getValue().toPlainString()),
                        remarks.stream())
                .toList();
    }

    /** Returns the settings after {@code $number=text}. Writing the value that a setting already has always succeeds. */
    GrblSettings written(int number, String text) throws Refusal {
        BigDecimal old = values.get(number);
        if (old == null) {
            throw new Refusal(Refusal.UNKNOWN_COMMAND, "there is no setting $" + number);
        }
        if (!text.matches("[-+]?(\\d{1,15}(\\.\\d{0,15})?|\\.\\d{1,15})")) {
            throw new Refusal(Refusal.BAD_NUMBER, "a setting's value must be a number");
        }
        BigDecimal value = new BigDecimal(text);
        if (value.signum() < 0) {
            throw new Refusal(Refusal.NEGATIVE_VALUE, "a setting's value cannot be negative");
        }
        if (number == GREATEST_S && value.signum() == 0) {
            throw new Refusal(Refusal.NEGATIVE_VALUE, "$30, the greatest S, must be above zero");
        } else if (WRITABLE.contains(number)) {
            Map<Integer, Double> next = new HashMap<>(writable());
            next.put(number, value.doubleValue());
            return with(next);
        } else if (value.compareTo(old) != 0) {
            throw new Refusal(
                    Refusal.UNKNOWN_COMMAND,
                    "only $10, $13, $30, $31 and $32 can be changed; limits are in the machine file");
        }
        return this;
    }

    public Map<Integer, Double> writable() {
        return WRITABLE.stream().collect(Collectors.toMap(number -> number, this::value));
    }

    /** Returns the machine file's settings with these. Throws {@link IllegalArgumentException} for one that cannot be written. */
    public GrblSettings with(Map<Integer, Double> written) {
        GrblSettings next = new GrblSettings(machine, simulated);
        written.forEach((number, value) -> {
            if (!WRITABLE.contains(number) || !(value > 0 || (value == 0 && number != GREATEST_S))) {
                throw new IllegalArgumentException("$" + number + " cannot be " + value);
            }
            boolean flag = number == REPORT_INCHES || number == LASER_MODE;
            next.plain(number, number == REPORT_MASK ? value.longValue() & 0xff : flag ? Math.signum(value) : value);
        });
        return next;
    }

    public void applyTo(Session session) {
        session.setLaserMode(isLaser());
        session.setSpeedRange(speeds().least(), speeds().greatest());
    }

    SpeedRange speeds() {
        double greatest = value(GREATEST_S);
        boolean unknown = Double.isInfinite(machine.equipment().maxSpindleSpeed()) && greatest == USUAL_TOP_SPEED;
        return new SpeedRange(value(LEAST_S), unknown ? Double.POSITIVE_INFINITY : greatest);
    }

    private double value(int number) {
        return values.getOrDefault(number, BigDecimal.ZERO).doubleValue();
    }

    public boolean isLaser() {
        return isSet(LASER_MODE, 0);
    }

    boolean reportsMachinePosition() {
        return isSet(REPORT_MASK, 0);
    }

    boolean reportsBuffers() {
        return isSet(REPORT_MASK, 1);
    }

    boolean reportsInches() {
        return isSet(REPORT_INCHES, 0);
    }

    private boolean isSet(int number, int bit) {
        return values.getOrDefault(number, BigDecimal.ZERO).toBigInteger().testBit(bit);
    }
}
