package dev.kerf.bench;

import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finishing passes over hills: rows 200 mm long and 0.2 mm apart, in moves of 0.2 mm at F6000 with three decimals. */
public enum Surface {
    /** Hills 3 mm high and about 50 mm apart. The machine slows only to turn round. */
    SMOOTH(0),

    /** The same with ripples of 0.5 mm, which keep the jerk at its limit most of the time. */
    RIPPLED(0.5);

    private static final int ROW = 1000;
    private static final double STEP = 0.2;

    private final double ripple;

    Surface(double ripple) {
        this.ripple = ripple;
    }

    /** Returns the lines of a program with so many moves. */
    public Stream<String> lines(int moves) {
        return Stream.concat(
                Stream.of("G21 G90 G64 P0.02 G1 F6000"),
                IntStream.rangeClosed(1, moves).mapToObj(this::move));
    }

    private String move(int index) {
        int row = index / ROW;
        double x = STEP * (row % 2 == 0 ? index % ROW : ROW - 1 - index % ROW);
        double y = STEP * row;
        double z = 3 * Math.sin(x / 7) * Math.cos(y / 9) + ripple * Math.sin(x / 2 + y / 3);
        return String.format(Locale.ROOT, "G1 X%.3f Y%.3f Z%.3f", x, y, z);
    }
}
