package dev.kerf.report;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Instruction;
import dev.kerf.report.Job.Progress;
import dev.kerf.report.Job.Sample;
import dev.kerf.report.internal.tally.Census;
import dev.kerf.report.internal.tally.ProgramSource;
import dev.kerf.report.internal.tally.SessionJudge;
import dev.kerf.report.internal.tally.Tally;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.Tick;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * Makes the report of a live {@link Session}. Get it from {@link Job#live}, make it the session's listener, and tell it
 * each instruction before the session gets it. Once the session is closed, {@link #finish} gives the figures.
 */
public final class LiveReport implements SessionListener, AutoCloseable {
    private final SessionJudge judge;
    private final Census reached = new Census();
    private final Census fed = new Census();
    private final Servos servos;
    private final Progress progress;
    private final Consumer<? super Sample> observer;
    private final Tally tally;
    private volatile boolean counting = true;

    /** The session's time at the first tick that counts, which is zero in the report; NaN before it. */
    private volatile double firstTime = Double.NaN;

    private OptionalDouble leastLead = OptionalDouble.empty();

    LiveReport(Job job, ProgramSource program, Servos servos, Progress progress, Consumer<? super Sample> observer) {
        this.servos = servos;
        this.progress = progress;
        this.observer = observer;
        judge = new SessionJudge(program.machine(), reached::add);
        tally = job.tally(program.judge(judge.checker(), fed, reached), progress);
    }

    /** Takes the instruction that the session is about to be fed. Any one thread may call it. */
    public void expect(Instruction instruction) {
        fed.add(instruction);
        judge.expect(instruction);
    }

    /** Sets whether ticks count. Leave out those of homing before the program, which must start where that ends. */
    public void setCounting(boolean on) {
        counting = on;
    }

    /** Returns whether a tick has been counted. */
    public boolean hasTicks() {
        return !Double.isNaN(firstTime);
    }

    @Override
    public void onTick(Tick tick) {
        if (!counting) {
            return;
        } else if (!hasTicks()) {
            firstTime = tick.setpoint().time();
        }
        tick.setpoint().setTime(tick.setpoint().time() - firstTime);
        if (tick.lead() < leastLead.orElse(Double.POSITIVE_INFINITY)) {
            leastLead = OptionalDouble.of(tick.lead());
        }
        judge.onTick(tick);
        observer.accept(tally.addJudged(tick));
    }

    @Override
    public void onAnswer(Answer answer) {
        judge.onAnswer(answer);
    }

    /**
     * Returns the figures.
     *
     * @param session the one that was listened to, which has been closed
     * @param whole whether it was fed the whole program and left to carry it out
     */
    public Summary finish(Session session, boolean whole) throws IOException {

        return tally.finishSession(servos, session.result(), whole, session.timing(), leastLead);
    }

    /** Ends the display of progress. */
    @Override
    public void close() {
        progress.close();
    }
}
