package dev.kerf.report.internal.live;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import dev.kerf.report.Job;
import dev.kerf.report.Job.Sample;
import dev.kerf.report.LiveReport;
import dev.kerf.report.Summary;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.run.Fault;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Feeds a job to a real-time session as it is read, and tallies the ticks as they happen. It serves for one run. */
public final class LiveRun {
    private static final long NAP_NANOS = 2_000_000;

    /** mm or degrees. */
    private static final double ROUNDING = 1e-9;

    private final Job job;
    private final Site site;
    private final Function<Session.Builder, Session> start;
    private final BooleanSupplier interrupted;
    private final boolean homesFirst;

    private volatile boolean fed;

    private volatile @Nullable Throwable inputFailure;

    /**
     * Prepares the run.
     *
     * @param start gives the session its output and starts it
     * @param interrupted says when to stop the machine on its path
     * @throws RefusedException if a real machine would have to wait for an operator, and has none
     */
    public LiveRun(
            Job job,
            Site site,
            boolean homesFirst,
            Function<Session.Builder, Session> start,
            BooleanSupplier interrupted)
            throws IOException {
        this.job = job;
        this.site = site;
        this.homesFirst = homesFirst;
        this.start = start;
        this.interrupted = interrupted;
        if (site.real() && site.operator() == null) {
            try (Program program = job.openProgram()) {
                program.forEachRemaining(ProgramFeeder::refuseWait);
            } catch (RefusedException refused) {
                throw SourceLines.locate(refused, job.input());
            }
        }
    }

    /** Runs the job to its end, a fault, an interruption or an {@link #inputFailure()}. */
    public Summary run(Servos servos, Consumer<? super Sample> observer) throws IOException {
        try (LiveReport report = job.live(servos, observer)) {
            report.setCounting(!homesFirst);
            Session session = start.apply(Session.on(servos).listener(report));
            boolean whole;
            try (session) {
                if (homesFirst) {
                    home(session);
                    report.setCounting(true);
                }
                requireStart(session.status().position());
                // Reading may wait for ever on a pipe, and must not keep Ctrl-C waiting.
                Thread reader = new Thread(() -> feed(session, report), "kerf-reader");
                reader.setDaemon(true);
                reader.start();
                whole = supervise(session, report);
            }
            return report.finish(session, whole);
        }
    }

    private void home(Session session) throws IOException {
        boolean started = session.home();
        while (started && !session.status().state().isAtRest() && !interrupted.getAsBoolean()) {
            LockSupport.parkNanos(NAP_NANOS);
        }
        SessionStatus status = session.status();
        if (!started || status.state() != SessionState.IDLE) {
            throw new IOException("homing has not ended: "
                    + status.fault().map(Fault::toString).orElse("it was interrupted"));
        }
    }

    /** The program was checked from where the axes stood then, and one with no brake may have sunk since. */
    private void requireStart(Position standing) throws IOException {
        Machine machine = job.config().machine();
        for (Axis axis : machine.axes()) {
            if (Math.abs(standing.get(axis) - machine.start().get(axis)) > ROUNDING) {
                throw new IOException("the " + axis + " axis has moved while its drive was off; run the program again");
            }
        }
    }

    private void feed(Session session, LiveReport report) {
        try (Program program = job.openProgram()) {
            new ProgramFeeder(session, program, site, report::expect).run();
        } catch (IOException | InterruptedException | RuntimeException | Error failure) {
            inputFailure = failure;
        } finally {
            fed = true;
        }
    }

    /** Waits for the end, and returns whether the whole program was run. */
    private boolean supervise(Session session, LiveReport report) {
        // There is nothing to report before the first tick.
        while (!report.hasTicks() && session.status().fault().isEmpty()) {
            LockSupport.parkNanos(NAP_NANOS);
        }
        while (!interrupted.getAsBoolean()) {
            boolean allFed = fed;
            SessionState state = session.status().state();
            if (state == SessionState.FAULTED || (allFed && state.isAtRest())) {
                return allFed && inputFailure == null && (state == SessionState.IDLE || state == SessionState.FAULTED);
            }
            LockSupport.parkNanos(NAP_NANOS);
        }
        return false;
    }

    /** Why the program could not be read to its end, if so. What came before has still been carried out. */
    public @Nullable Throwable inputFailure() throws IOException {
        Throwable failure = inputFailure;
        return failure instanceof RefusedException refused ? SourceLines.locate(refused, job.input()) : failure;
    }
}
