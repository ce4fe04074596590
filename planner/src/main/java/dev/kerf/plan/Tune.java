package dev.kerf.plan;

@SuppressWarnings({"JdkObsolete", "MutablePublicArray"})
public final class Tune {
    static double get(String name, double value) {
        return Double.parseDouble(System.getProperty(name, "" + value));
    }

    static final double POKE = get("poke", 1);
    static final double REACH = get("reach", 0.5);
    static final int HUMPS = (int) get("humps", 2);
    static final double OVER = get("over", 1.005);
    static final boolean ONE = get("one", 0) > 0;
    static final double LOWER = get("lower", 3),
            FADE = get("fade", 0.9),
            SMOOTH = get("smooth", 4),
            FREEZE = get("freeze", 4),
            ROOM2 = get("room2", 0);
    public static final StringBuffer LOG = new StringBuffer();
    static final boolean FITLOG = get("fitlog", 0) > 0;
    static final double STRAIN = get("strain", 1), DRIFT0 = get("drift0", 0.02);
    static final int RESELECT = (int) get("reselect", 6);
    static final boolean TRACE = get("trace", 0) > 0;

    static void log(Object... o) {
        if (TRACE) {
            LOG.append(String.format((String) o[0], java.util.Arrays.copyOfRange(o, 1, o.length)));
        }
    }

    public static final long[] N = new long[32];
    static final boolean DEBUG = get("debug", 0) > 0;
}
