package dev.kerf.testkit.internal.generate;

import java.util.List;
import java.util.Random;

/** Random draws of the kinds that the generators need. */
public record Sampler(Random random) {

    public boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    public double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    /** A value whose logarithm is uniform, so that each decade is as likely as the next. */
    double decades(double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    /** A whole number from {@code low} to {@code high}, both included. */
    int count(int low, int high) {
        return low + random.nextInt(high - low + 1);
    }

    double sign() {
        return random.nextBoolean() ? 1 : -1;
    }

    double gaussian() {
        return random.nextGaussian();
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** In radians, as is the next. */
    double anyTurn() {
        return sign()
                * switch (count(0, 3)) {
                    case 0 -> decades(1e-4, 0.3);
                    case 1 -> Math.PI / 2;
                    default -> between(0, Math.PI);
                };
    }

    double slightTurn() {
        return chance(0.5) ? 0 : sign() * decades(1e-6, 0.1);
    }
}
