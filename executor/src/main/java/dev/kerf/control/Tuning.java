package dev.kerf.control;

import dev.kerf.machine.internal.Digits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds settings for an axis from its whole loop: the plant with its resonance, the filter and the delay. */
public final class Tuning {
    private Tuning() {}

    /** Returns the smallest pole σ at which the loop is stable with its present filter, if there is one. */
    public static OptionalDouble fastestStablePole(AxisServo servo) {
        return search(servo).stable();
    }

    /**
     * Returns the fastest setting of pole and filter that is stable with at least 6 dB and 29° to spare, and
     * at which an encoder step costs at most half the drive's effort. If there is none, it returns
     * the one that is farthest from instability, and if none is stable, nothing.
     */
    public static Optional<AxisServo> propose(AxisServo servo) {
        AxisServo best = null;
        List<AxisServo> candidates = filterChoices(servo);
        for (AxisServo candidate : candidates) {
            OptionalDouble pole = search(candidate).robust();
            if (pole.isPresent() && (best == null || pole.getAsDouble() < best.pole())) {
                best = candidate.toBuilder().pole(pole.getAsDouble()).build();
            }
        }
        return best == null ? leastSensitive(candidates) : Optional.of(best);
    }

    private static Optional<AxisServo> leastSensitive(List<AxisServo> candidates) {
        AxisServo best = null;
        double least = Double.POSITIVE_INFINITY;
        for (AxisServo candidate : candidates) {
            PoleSearch search = search(candidate);
            OptionalDouble pole = search.leastSensitive();
            if (pole.isPresent() && search.peakSensitivity(pole.getAsDouble()) < least) {
                least = search.peakSensitivity(pole.getAsDouble());
                best = candidate.toBuilder().pole(pole.getAsDouble()).build();
            }
        }
        return Optional.ofNullable(best);
    }

    /** The present filter first, so that it wins a tie; then none, and each kind set to the plant's resonance. */
    private static List<AxisServo> filterChoices(AxisServo servo) {
        List<AxisServo> choices = new ArrayList<>(List.of(servo));
        AxisServo.Builder other = servo.toBuilder().pole(servo.pole());
        if (servo.filter().kind() != Filter.Kind.NONE) {
            choices.add(other.filter(Filter.Kind.NONE).build());
        }
        // Rounded as a report prints it, so that what is judged is what the user will copy.
        double hertz = Digits.round(servo.plant().resonance().orElse(0), 4);
        for (Filter.Kind kind : List.of(Filter.Kind.NOTCH, Filter.Kind.FIR)) {
            if (servo.canFilter(kind, hertz)) {
                choices.add(other.filter(kind).filterFrequency(hertz).build());
            }
        }
        return choices;
    }

    private static PoleSearch search(AxisServo servo) {
        return new PoleSearch(OpenLoop.of(servo), servo.law(), servo.believed());
    }
}
