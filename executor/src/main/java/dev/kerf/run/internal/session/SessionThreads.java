package dev.kerf.run.internal.session;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each role of a session a thread. Only the servo thread has deadlines; the others look for work in turn. An output that plays
 * offers keeps the deadlines itself, and the servo thread then governs too, as soon as it has seen a tick's inputs.
 */
public final class SessionThreads implements Runner {
    private static final long NAP_NANOS = 2_000_000;

    private final SessionControl control;
    private final long timeoutNanos;
    private final Thread servo;
    private final Thread planner;
    private final Thread governor;
    private final Thread reporter;
    private volatile boolean running = true;
    private volatile boolean reporting = true;
    private volatile boolean started;
    private volatile @Nullable Throwable startFailure;
    private volatile boolean wantsRecovery;

    /** {@code timeout} is how long a thread that does not respond is waited for. */
    public SessionThreads(SessionControl control, Duration timeout) {
        this.control = control;
        timeoutNanos = timeout.toNanos();
        servo = daemon("kerf-servo", this::serve);
        planner = daemon("kerf-planner", () -> repeat(control::plan, () -> running));
        governor = daemon("kerf-governor", () -> repeat(once(control::govern), () -> running));
        reporter = daemon("kerf-reporter", () -> {
            repeat(once(control::report), () -> reporting);
            control.report();
        });
    }

    @Override
    public void start() {
        servo.start();
        await(() -> started || !servo.isAlive(), Long.MAX_VALUE);
        Throwable failure = startFailure;
        if (failure != null) {
            Failures.rethrow(failure);
        }
        (control.servo.makesOffers() ? List.of(planner, reporter) : List.of(planner, governor, reporter))
                .forEach(Thread::start);
    }

    private void serve() {
        try {
            control.enable();
            started = true;
            BooleanSupplier governing = once(control::govern);
            while (running) {
                if (wantsRecovery) {
                    control.recover();
                    wantsRecovery = false;
                }
                long late = control.servo.awaitTick();
                long began = System.nanoTime();
                control.tick();
                control.lateness.add(late, System.nanoTime() - began);
                if (control.servo.makesOffers()) {
                    attempt(governing);
                }
            }
        } catch (Throwable failure) {
            startFailure = failure;
            control.fail(failure);
        } finally {
            control.servo.stop();
        }
    }

    @Override
    public void passTime() {
        LockSupport.parkNanos(NAP_NANOS / 2);
    }

    @Override
    public void recover() {
        wantsRecovery = true;
        await(() -> !wantsRecovery || !servo.isAlive(), timeoutNanos);
    }

    @Override
    public void wakePlanner() {
        LockSupport.unpark(planner);
    }

    @Override
    public void wakeGovernor() {
        LockSupport.unpark(governor);
    }

    public boolean includes(Thread thread) {
        return List.of(servo, planner, governor, reporter).contains(thread);
    }

    /** An interrupt does not cut this short. It throws if a thread has had to be left behind. */
    @Override
    public void stop() {
        await(() -> control.state().isAtRest(), (long) (SessionFeed.timeToRest(control.machine) * 1e9) + timeoutNanos);
        running = false;
        boolean servoEnded = end(servo);
        boolean othersEnded = end(governor);
        othersEnded &= end(planner);
        control.fire(Trigger.CLOSE);
        reporting = false;
        // A listener that is only slow may hear all that is left.
        long heard = -1;
        while (reporter.isAlive() && heard != control.ticksReported()) {
            long before = control.ticksReported();
            heard = before;
            await(() -> !reporter.isAlive() || control.ticksReported() != before, timeoutNanos);
        }
        reporter.interrupt();
        boolean listenerEnded = end(reporter);
        if (!servoEnded) {
            throw new IllegalStateException("a drive or the output does not return, so the machine may not be stopped");
        } else if (!othersEnded || !listenerEnded) {
            throw new IllegalStateException(
                    "the machine is stopped, but the " + (othersEnded ? "listener" : "planner") + " does not return");
        }
    }

    /** Waits for a thread to end, and interrupts it after half of the timeout. */
    private boolean end(Thread thread) {
        if (!await(() -> !thread.isAlive(), timeoutNanos / 2)) {
            thread.interrupt();
        }
        return await(() -> !thread.isAlive(), timeoutNanos / 2);
    }

    /** Waits even if interrupted, and returns whether the condition came true in time. */
    private static boolean await(BooleanSupplier condition, long nanos) {
        long began = System.nanoTime();
        boolean interrupted = false;
        while (!condition.getAsBoolean() && System.nanoTime() - began < nanos) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(NAP_NANOS / 4);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return condition.getAsBoolean();
    }

    private static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }

    /** Does the work again and again, with a nap whenever it says that there was none. */
    private void repeat(BooleanSupplier work, BooleanSupplier goesOn) {
        while (goesOn.getAsBoolean()) {
            if (!attempt(work)) {
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
    }

    private boolean attempt(BooleanSupplier work) {
        try {
            return work.getAsBoolean();
        } catch (RuntimeException | Error failure) {
            control.fail(failure);
            return false;
        }
    }

    private static BooleanSupplier once(Runnable work) {
        return () -> {
            work.run();
            return false;
        };
    }
}
