package dev.kerf.cli.option;

import dev.kerf.cli.io.UsageException;
import dev.kerf.control.AxisServo;
import dev.kerf.control.AxisServo.Feedforward;
import dev.kerf.control.AxisServo.Law;
import dev.kerf.control.Filter;
import dev.kerf.control.Servos;
import dev.kerf.control.SpindleServo;
import dev.kerf.machine.Axis;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that replace the machine file's servo settings, so that a user can see what each buys. */
public final class ServoOptions {
    @Spec
    private @Nullable CommandSpec own;

    @Option(
            names = "--law",
            paramLabel = "LAW",
            description = "pid (nonlinear, the default), pd, linear-pid or linear-pd.")
    private @Nullable String law;

    @Option(
            names = "--feedforward",
            paramLabel = "PARTS",
            description = "all (the default), none, or some of velocity,acceleration,friction,load.")
    private @Nullable String feedforward;

    @Option(
            names = "--proportional-on",
            paramLabel = "WHAT",
            description = "What a PID's proportional gain acts on: feedback (the default) or error.")
    private @Nullable Signal proportionalOn;

    @Option(
            names = "--bandwidth",
            paramLabel = "HZ",
            converter = PositiveNumber.class,
            description = "Soften the gains to this bandwidth.")
    private @Nullable Double bandwidth;

    @Option(
            names = "--pole",
            paramLabel = "SIGMA",
            converter = PositiveNumber.class,
            description = "Soften the gains by their pole, which is 0.6818 for the fastest PID and below 1.")
    private @Nullable Double pole;

    @Option(names = "--filter", paramLabel = "KIND", description = "The antiresonant filter: none, notch or fir.")
    private @Nullable String filter;

    @Option(
            names = "--filter-frequency",
            paramLabel = "HZ",
            converter = PositiveNumber.class,
            description = "What the filter removes. Default: the axis's resonance.")
    private @Nullable Double filterFrequency;

    @Option(
            names = "--max-following-error",
            paramLabel = "MM",
            converter = PositiveNumber.class,
            description = "The following error that stops a run, in mm or degrees.")
    private @Nullable Double maxFollowingError;

    private enum Signal {
        FEEDBACK,
        ERROR
    }

    /** Applies the options to every axis. If only some axes resonate, a filter with no frequency goes on those. */
    public Servos apply(Servos servos) {
        List<Axis> axes = servos.machine().axes();
        boolean anyResonates = axes.stream().anyMatch(axis -> resonates(servos.get(axis)));
        Servos changed = servos;
        for (Axis axis : axes) {
            AxisServo servo = servos.get(axis);
            changed = changed.with(apply(servo, filterFrequency != null || !anyResonates || resonates(servo)));
        }
        return changed;
    }

    /** Applies the one option that the spindle has, and refuses the others. */
    public SpindleServo apply(SpindleServo servo) {
        if (Stream.of(law, feedforward, bandwidth, pole, filter, filterFrequency, maxFollowingError)
                .anyMatch(Objects::nonNull)) {
            throw new UsageException("of the servo options, the spindle takes only --proportional-on");
        }
        return proportionalOn == null ? servo : servo.withProportionalOnError(proportionalOn == Signal.ERROR);
    }

    /** Applies the options to one axis. */
    public AxisServo apply(AxisServo servo) {
        return apply(servo, true);
    }

    private static boolean resonates(AxisServo servo) {
        return servo.plant().resonance().isPresent() || servo.filter().kind() != Filter.Kind.NONE;
    }

    private AxisServo apply(AxisServo servo, boolean filtered) {
        if (bandwidth != null && pole != null) {
            throw new UsageException("--bandwidth and --pole both set the gains; give only one");
        }
        if (filterFrequency != null && filter == null && servo.filter().kind() == Filter.Kind.NONE) {
            throw new UsageException("--filter-frequency needs --filter, since " + servo.axis() + " has no filter");
        }
        AxisServo.Builder builder = servo.toBuilder();
        try {
            setAll(builder, filtered);
        } catch (IllegalArgumentException objection) {
            throw new UsageException(String.valueOf(objection.getMessage()));
        }
        try {
            return builder.build();
        } catch (IllegalArgumentException objection) {
            throw new UsageException(servo.axis() + " axis: " + objection.getMessage());
        }
    }

    private void setAll(AxisServo.Builder builder, boolean filtered) {
        Optional.ofNullable(law).map(Law::of).ifPresent(builder::law);
        Optional.ofNullable(feedforward).map(Feedforward::parse).ifPresent(builder::feedforward);
        Optional.ofNullable(proportionalOn).map(Signal.ERROR::equals).ifPresent(builder::proportionalOnError);
        Optional.ofNullable(bandwidth).ifPresent(builder::bandwidth);
        Optional.ofNullable(pole).ifPresent(builder::pole);
        Optional.ofNullable(filterFrequency).ifPresent(builder::filterFrequency);
        Optional.ofNullable(maxFollowingError).ifPresent(builder::maxFollowingError);
        Optional.ofNullable(filtered ? filter : null).map(Filter.Kind::of).ifPresent(builder::filter);
    }

    /** Returns whether the command line has any of these options. */
    boolean isGiven() {
        return own != null
                && own.options().stream()
                        .anyMatch(option -> !option.originalStringValues().isEmpty());
    }
}
