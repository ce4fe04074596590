package dev.kerf.plan;

import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;

/** A rough time law from rest to rest. It need not be legal: it only has to put knots where the machine is slow. */
final class FirstGuess {
    /** The fit's first pull, as a multiple of the least: it starts a little too near the path, and lets go. */
    private static final double FIRST_PULL = 4;

    private static final int SOFTENING_PASSES = 2;

    /** A vertex passed at less than this share of the speed after it ends a hump. */
    private static final double VALLEY = 0.7;

    private final Polyline path;
    private final double[] ceiling;
    private final double[] acceleration;

    /** By vertex: the most speed that its bend and its feeds allow, and the speed once ramps are allowed for. */
    private final double[] bendSpeed;

    private final double[] speed;
    private final DoubleArrayList times = new DoubleArrayList();
    private final DoubleArrayList places = new DoubleArrayList();

    private FirstGuess(Polyline path) {
        this.path = path;
        ceiling = new double[path.count];
        acceleration = new double[path.count];
        bendSpeed = new double[path.count + 1];
        speed = new double[path.count + 1];
    }

    static TimeLaw of(Polyline path, Outline outline) {
        FirstGuess guess = new FirstGuess(path);
        guess.limitSpeeds(outline);
        guess.ramp();
        for (int pass = 0; pass < SOFTENING_PASSES; pass++) {
            guess.softenShortRamps();
            guess.ramp();
        }
        return guess.integrate();
    }

    private void limitSpeeds(Outline outline) {
        for (int i = 0; i < path.count; i++) {
            Chord chord = path.chords.get(i);
            ceiling[i] = chord.length() / chord.seconds;
            acceleration[i] = ceiling[i] / chord.rampSeconds;
            bendSpeed[i] = i == 0 ? 0 : Math.min(ceiling[i - 1], ceiling[i]);
        }
        BendSpeeds bends = new BendSpeeds(path);
        for (int k = 1; k < outline.vertices.length - 1; k++) {
            int vertex = outline.vertices[k];
            bendSpeed[vertex] = bends.at(vertex, bendSpeed[vertex]);
        }
    }

    private void ramp() {
        for (int i = 0; i < path.count; i++) {
            speed[i + 1] = Math.min(bendSpeed[i + 1], gained(speed[i], i));
        }
        for (int i = path.count - 1; i >= 0; i--) {
            speed[i] = Math.min(speed[i], gained(speed[i + 1], i));
        }
    }

    private double gained(double from, int chord) {
        return Math.sqrt(from * from + 2 * acceleration[chord] * length(chord));
    }

    private double length(int chord) {
        return path.place[chord + 1] - path.place[chord];
    }

    private double peak(int chord) {
        double mean = (speed[chord] * speed[chord] + speed[chord + 1] * speed[chord + 1]) / 2;
        return Math.min(ceiling[chord], Math.sqrt(mean + acceleration[chord] * length(chord)));
    }

    /** Jerk makes a ramp to a low speed gentler than one to the feed, so each hump gets the ramp to its own peak. */
    private void softenShortRamps() {
        for (int first = 0, last = 1; last <= path.count; last++) {
            if (last == path.count || (speed[last] >= bendSpeed[last] && speed[last] < VALLEY * peak(last))) {
                double top = 0;
                for (int i = first; i < last; i++) {
                    top = Math.max(top, peak(i));
                }
                for (int i = first; i < last; i++) {
                    if (top < ceiling[i]) {
                        acceleration[i] = meanAcceleration(i, top);
                    }
                }
                first = last;
            }
        }
    }

    private double meanAcceleration(int chord, double gain) {
        double seconds = 0;
        for (int d = 0; d < path.dimensions; d++) {
            double share = Math.abs(path.direction[chord * path.dimensions + d]);
            seconds = Math.max(seconds, path.bounds.rampSeconds(path.axes[d], share * gain));
        }
        return seconds > 0 ? gain / seconds : acceleration[chord];
    }

    private TimeLaw integrate() {
        times.add(0);
        places.add(path.place[0]);
        for (int i = 0; i < path.count; i++) {
            double peak = Math.max(peak(i), Math.max(speed[i], speed[i + 1]));
            double rising = (peak * peak - speed[i] * speed[i]) / (2 * acceleration[i]);
            double falling = (peak * peak - speed[i + 1] * speed[i + 1]) / (2 * acceleration[i]);
            double risen = Math.min(path.place[i + 1], path.place[i] + rising);
            addRamp(i, speed[i], peak, risen);
            addRamp(i, peak, peak, path.place[i + 1] - falling);
            addRamp(i, peak, speed[i + 1], path.place[i + 1]);
        }
        double[] pull = new double[times.size()];
        Arrays.fill(pull, FIRST_PULL);
        return new TimeLaw(times.toArray(), places.toArray(), pull);
    }

    /** Adds nodes for a steady change of speed up to a place, so close that the lines between them stay near it. */
    private void addRamp(int chord, double from, double to, double end) {
        double start = places.getLast();
        if (end <= start) {
            return;
        }
        double startTime = times.getLast();
        double seconds = 2 * (end - start) / (from + to);
        double byTube = Math.sqrt(Math.abs(to - from) * seconds / path.tube[chord]);
        int steps = 1 + (int) Math.min(byTube, 2 * seconds / path.finestCell[chord]);
        for (int step = 1; step < steps; step++) {
            double share = (double) step / steps;
            times.add(startTime + share * seconds);
            places.add(Math.min(end, start + share * seconds * (from + share * (to - from) / 2)));
        }
        times.add(startTime + seconds);
        places.add(end);
    }
}
