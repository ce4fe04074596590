package dev.kerf.report.internal.tally;

import dev.kerf.machine.Axis;
import dev.kerf.plan.Limit;
import dev.kerf.report.Summary.LimitLoss;
import dev.kerf.report.Summary.LineLoss;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;

/**
 * Sums the time that is lost against the programmed feeds, by limit and by source line.
 *
 * <p>Memory is bounded by forgetting the lines that have lost least. Once more than {@link #KEPT_LINES} lines have
 * lost time, the sum of a line that is visited again may lack its early visits. All others are exact.
 */
final class LostTime {
    static final int WORST_LINES = 10;
    static final int KEPT_LINES = 1 << 13;

    /** Less than this share of a tick is rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final int SLOTS_OF_KIND = Axis.COUNT + 1;
    private static final int SLOTS = Limit.Kind.values().length * SLOTS_OF_KIND;

    private final double period;
    private final Limit[] limits = new Limit[SLOTS];
    private final double[] totals = new double[SLOTS];
    private final Map<Integer, Account> accounts = new LinkedHashMap<>();

    private int highestLine;

    /** The most that a forgotten line had lost, in seconds. */
    private double forgotten;

    // A visit is a run of ticks on one line.
    private final double[] visit = new double[SLOTS];
    private long slotsInVisit;
    private int line;
    private double slowestPace = 1;
    private double slowestTime;

    private static final class Account {
        final int line;
        double seconds;
        double worstVisit;
        int slot;
        double time;

        Account(int line) {
            this.line = line;
        }
    }

    LostTime(double period) {
        this.period = period;
    }

    /** Adds ticks that go at {@code pace} times the speed that the program asks. */
    void add(int onLine, double time, Limit limit, double pace, long ticks) {
        if (onLine != line) {
            endVisit();
            line = onLine;
        }
        if (pace < 1 - NEGLIGIBLE) {
            Axis axis = limit.axis();
            int slot = limit.kind().ordinal() * SLOTS_OF_KIND + (axis == null ? Axis.COUNT : axis.ordinal());
            limits[slot] = limit;
            visit[slot] += (1 - pace) * period * ticks;
            slotsInVisit |= 1L << slot;
            if (pace < slowestPace) {
                slowestPace = pace;
                slowestTime = time;
            }
        }
    }

    private void endVisit() {
        if (slotsInVisit == 0) {
            return;
        }
        double sum = 0;
        double most = 0;
        int worst = 0;
        for (; slotsInVisit != 0; slotsInVisit &= slotsInVisit - 1) {
            int slot = Long.numberOfTrailingZeros(slotsInVisit);
            if (visit[slot] > most) {
                most = visit[slot];
                worst = slot;
            }
            sum += visit[slot];
            totals[slot] += visit[slot];
            visit[slot] = 0;
        }
        slowestPace = 1;
        // Most lines of a long program would only be forgotten again.
        if (line <= highestLine || sum > forgotten) {
            book(sum, worst);
        }
        highestLine = Math.max(highestLine, line);
    }

    private void book(double seconds, int worstSlot) {
        Account account = accounts.computeIfAbsent(line, Account::new);
        account.seconds += seconds;
        if (seconds > account.worstVisit) {
            account.worstVisit = seconds;
            account.slot = worstSlot;
            account.time = slowestTime;
        }
        if (accounts.size() >= 2 * KEPT_LINES) {
            forgotten = lossAtRank(KEPT_LINES);
            List<Account> kept = accountsFrom(forgotten);
            accounts.clear();
            kept.forEach(each -> accounts.put(each.line, each));
        }
    }

    /** The loss of the line that so many others come before; zero if there is none. */
    private double lossAtRank(int rank) {
        double[] losses = accounts.values().stream()
                .mapToDouble(account -> account.seconds)
                .toArray();
        return rank < losses.length ? new KthSelector().select(losses, null, losses.length - 1 - rank) : 0;
    }

    /** Those that have lost more than {@code least}, and the first few that have lost just that. */
    private List<Account> accountsFrom(double least) {
        List<Account> kept = new ArrayList<>();
        int ties = 0;
        for (Account account : accounts.values()) {
            if (account.seconds > least || (account.seconds == least && ties++ < WORST_LINES)) {
                kept.add(account);
            }
        }
        return kept;
    }

    /** Returns each limit that cost time, the dearest first. */
    List<LimitLoss> byLimit() {
        endVisit();
        return IntStream.range(0, SLOTS)
                .filter(slot -> totals[slot] > 0)
                .mapToObj(slot -> new LimitLoss(limits[slot], totals[slot]))
                .sorted(Comparator.comparingDouble(LimitLoss::seconds).reversed())
                .toList();
    }

    /** Returns the lines that lost most, the worst first. */
    List<LineLoss> worstLines() {
        endVisit();
        List<LineLoss> worst = new ArrayList<>();
        for (Account account : accountsFrom(lossAtRank(WORST_LINES - 1))) {
            worst.add(new LineLoss(account.line, account.seconds, limits[account.slot], account.time));
        }
        worst.sort(Comparator.comparingDouble(LineLoss::seconds).reversed().thenComparingInt(LineLoss::line));
        return worst.stream().limit(WORST_LINES).toList();
    }
}
