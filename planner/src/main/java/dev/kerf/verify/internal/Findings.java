package dev.kerf.verify.internal;

import dev.kerf.machine.Axis;
import dev.kerf.verify.Verdict.Violation;
import dev.kerf.verify.Verdict.Violation.Kind;
import org.jspecify.annotations.Nullable;

/** What the judges share: the clock, the rules, and the violations and the peaks that they find. */
public final class Findings {
    /** What fails the trajectory. */
    public final Ledger failures = new Ledger();

    /** What spoils the finish, whether that fails the trajectory or not. */
    public final Ledger finishFaults = new Ledger();

    // The worst figures that need a program. The verdict says what each means.
    public final Highest feedShare = new Highest();
    public final Highest deviation = new Highest();
    public final Highest overshoot = new Highest();
    public final Highest swing = new Highest();
    public final Highest steadyDeviation = new Highest();
    public final Highest dip = new Highest();
    public final Highest reversalShortfall = new Highest();
    public final Highest grooveError = new Highest();

    public final Criteria criteria;
    public final double period;
    public long tick = -1;
    public int line;

    private long lastFault = Long.MIN_VALUE;

    public Findings(double period, Criteria criteria) {
        this.period = period;
        this.criteria = criteria;
    }

    public double time() {
        return tick * period;
    }

    public void add(Kind kind, @Nullable Axis axis, double value, double limit) {
        add(new Violation(kind, axis, time(), line, value, limit));
    }

    /** Offers a measure to its peak, and reports it if it is {@code tooFar}. */
    public void add(Highest peak, Violation measured, boolean tooFar) {
        peak.offer(measured.value(), measured.time(), measured.line());
        if (tooFar) {
            add(measured);
        }
    }

    public void add(Violation found) {
        if (criteria.waives(found.kind())) {
            return;
        }
        lastFault = tick;
        boolean ofFinish = Criteria.FINISH.contains(found.kind());
        if (ofFinish) {
            finishFaults.add(found, tick);
        }
        if (!ofFinish || criteria.exact()) {
            failures.add(found, tick);
        }
    }

    /** Whether a violation was found at this tick or the one before. */
    public boolean wasFaultedLately() {
        return lastFault >= tick - 1;
    }

    /** Closes the violations that are still running. */
    public void finish() {
        failures.finish();
        finishFaults.finish();
    }
}
