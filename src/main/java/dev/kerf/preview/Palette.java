package dev.kerf.preview;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The colours of a graded quantity, from dark blue to amber, after the "plasma" map of Smith and van der Walt. Its
 * lightness rises all the way, so it reads under any colour blindness and in grey. It stops short of the map's pale
 * yellow, which white would swallow.
 */
final class Palette {
    static final int SHADES = 24;

    private static final int[] STOPS = {0x0d0887, 0x5b02a3, 0x9a179b, 0xcb4679, 0xed7953, 0xfdb42f};

    /** From calm to bright. */
    static final List<String> RAMP =
            IntStream.range(0, SHADES).mapToObj(Palette::mix).toList();

    private Palette() {}

    /** Returns the index in {@link #RAMP} of a speed. Slow is bright, since that is where to look. */
    static int shadeOfSpeed(double speed, double top) {
        return SHADES - 1 - Math.max(0, Math.min(SHADES - 1, (int) (SHADES * speed / top)));
    }

    private static String mix(int shade) {
        double place = (STOPS.length - 1.0) * shade / (SHADES - 1);
        int stop = Math.min(STOPS.length - 2, (int) place);
        int colour = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (STOPS[stop] >> shift) & 0xff;
            int to = (STOPS[stop + 1] >> shift) & 0xff;
            colour |= (int) Math.round(from + (place - stop) * (to - from)) << shift;
        }
        return String.format(Locale.ROOT, "#%06x", colour);
    }
}
