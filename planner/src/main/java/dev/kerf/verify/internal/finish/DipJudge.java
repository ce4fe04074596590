package dev.kerf.verify.internal.finish;

import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import dev.kerf.verify.internal.Findings;
import dev.kerf.verify.internal.Vectors;
import dev.kerf.verify.internal.track.MoveSpec;
import dev.kerf.verify.internal.track.Trail;

/**
 * Judges how far the speed falls and rises again within one straight cut, away from its ends.
 *
 * <p>A dip's depth is measured from the lower of the highest speeds before and after it. Two numbers suffice for that:
 * the highest speed so far, and the lowest since. An earlier dip was measured in full when the speed rose above it.
 */
public final class DipJudge {
    private static final double DEEPEST = 0.02;

    /** How long after a cut's start and before its end the speed is free, in seconds. */
    private static final double NEAR_END = 0.15;

    /** Rounded samples are compared over as many ticks as make their rounding this share of the way at the feed. */
    private static final double ROUNDING_SHARE = DEEPEST / 10;

    /** A longer mean than this many seconds would fill a dip in. */
    private static final double LONGEST_MEAN = 0.03;

    private final Findings findings;
    private final Trail trail;
    private final double resolution;

    /** The latest speeds in mm/s and their lines, as a ring. Each waits here until the cut's end can no longer excuse it. */
    private final double[] speeds;

    private final int[] lines;
    private int slot;
    private long ticksInCut;

    /** The ticks over which a speed is measured, and how far rounding may falsify it, in mm/s. */
    private int stride;

    private double blur;
    private double rotaryWeight;
    private double highest;
    private double lowest;
    private double lowestTime;
    private int lowestLine;

    public DipJudge(Findings findings, Trail trail) {
        this.findings = findings;
        this.trail = trail;
        resolution = findings.criteria.resolution();
        speeds = new double[(int) Math.ceil(NEAR_END / findings.period)];
        lines = new int[speeds.length];
    }

    /** Notes a tick at an end of a cut, or on no straight cut. */
    public void interrupt() {
        ticksInCut = 0;
    }

    /** Judges a step that lies within the same straight cut as the one before it, or after an {@link #interrupt}. */
    public void accept(MoveSpec spec, int line) {
        if (ticksInCut == 0) {
            begin(spec);
        }
        if (++ticksInCut >= speeds.length + stride) {
            double way = Math.sqrt(Vectors.squaredDistance(trail.now, trail.ago(stride), rotaryWeight));
            add(way / (stride * findings.period), line, findings.tick);
        }
    }

    /** Judges more steps like the latest, which end at this tick. Once the ring is full of them, more change nothing. */
    public void repeat(MoveSpec spec, long ticks) {
        double speed = Math.sqrt(Vectors.dot(trail.step, trail.step, rotaryWeight)) / findings.period;
        long end = ticksInCut + ticks;
        ticksInCut = Math.min(end, Math.max(ticksInCut, speeds.length + stride - 1));
        for (int added = 0; added <= speeds.length && ticksInCut < end; added++) {
            ticksInCut++;
            add(speed, spec.line, findings.tick - (end - ticksInCut));
        }
        ticksInCut = end;
    }

    private void add(double speed, int line, long tick) {
        slot = slot + 1 == speeds.length ? 0 : slot + 1;
        if (ticksInCut >= 2L * speeds.length + stride) {
            judge(speeds[slot], lines[slot], tick);
        }
        speeds[slot] = speed;
        lines[slot] = line;
    }

    private void begin(MoveSpec spec) {
        // On a move that turns a table, XYZ may hardly move, and their speed alone would be noise.
        rotaryWeight =
                Vectors.squaredDistance(spec.start, spec.end, 1) > Vectors.squaredDistance(spec.start, spec.end, 0)
                        ? 1
                        : 0;
        double rounding = Math.sqrt(3 + 3 * rotaryWeight) * resolution;
        double needed = rounding > 0 ? rounding / (ROUNDING_SHARE * spec.linearFeed) : 0;
        stride = (int) Vectors.clamp(Math.ceil(Math.min(needed, LONGEST_MEAN) / findings.period), 1, Trail.KEPT - 1);
        blur = (rounding + 2 * spec.noise) / (stride * findings.period);
        highest = 0;
        lowest = 0;
    }

    private void judge(double speed, int line, long tick) {
        double around = speed < highest ? speed : highest;
        if (around - lowest > 2 * blur) {
            double share = 1 - (lowest + blur) / (around - blur);
            findings.dip.offer(share, lowestTime, lowestLine);
            if (share > DEEPEST) {
                findings.add(new Violation(Kind.DIP, null, lowestTime, lowestLine, lowest, (1 - DEEPEST) * around));
            }
        }
        if (speed >= highest || speed < lowest) {
            highest = speed > highest ? speed : highest;
            lowest = speed;
            lowestTime = (tick - speeds.length - stride / 2) * findings.period;
            lowestLine = line;
        }
    }
}
