package dev.kerf.run;

import dev.kerf.control.Servos;
import dev.kerf.drive.Drive;
import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Interpreter;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.run.feed.SpeedRange;
import dev.kerf.run.internal.io.TickRing;
import dev.kerf.run.internal.session.LineFeeder;
import dev.kerf.run.internal.session.Runner;
import dev.kerf.run.internal.session.SessionControl;
import dev.kerf.run.internal.session.SessionThreads;
import dev.kerf.run.internal.session.SteppedRunner;
import dev.kerf.run.internal.session.Trigger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A machine that is fed a program while it runs, and that can be held, overridden and aborted. Whatever the operator
 * does and however late the input comes, the motion keeps to the limits and the path.
 *
 * <p>A session from {@link Builder#start()} keeps real time on threads of its own, and any thread may call it. One from
 * {@link Builder#stepped()} has no threads and is for one caller: time passes in {@link #tick()} and in the methods
 * that wait, and the same calls give the same motion.
 *
 * <pre>
 * IDLE                    a line, or home()                    RUNNING
 * RUNNING                 the moves run out                    IDLE
 * RUNNING                 M0 or M1                             PAUSED
 * IDLE, RUNNING           hold()                               HOLDING, then HELD at rest
 * HOLDING, HELD, PAUSED   resume()                             RUNNING
 * any of the above        abort(), cancel(), a failed probe,   ABORTING, then ABORTED at rest
 *                         or a listener that throws
 * any                     a fault, a limit switch,             FAULTED
 *                         or the emergency stop
 * ABORTED, FAULTED        reset()                              IDLE
 * any                     close(), which aborts first          CLOSED
 * </pre>
 *
 * <p>Only IDLE and PAUSED wait until the listener has caught up. A session starts where the drives stand, or at the machine's
 * start if that is within the tolerance, and enables all of them or none.
 *
 * <p>A single line starts to move after 20 ms, and a stream within half a second. Feeding waits while about three seconds of
 * motion are queued, or more on a machine that is slow to stop. A thread is refused if it could not be cut with its pass ending
 * on that line. Under cutter compensation a move waits for the next, or for {@link #finish()}.
 */
public final class Session implements AutoCloseable {
    private final Machine machine;
    private final SessionControl control;
    private final Runner runner;
    private final LineFeeder feeder;
    private final boolean hasInputs;

    /** Stops a real machine if the JVM exits with the session open. */
    private final @Nullable Thread exitHook;

    private volatile @Nullable RunResult result;

    private Session(Builder builder, boolean realTime) {
        machine = builder.servos.machine();
        hasInputs = builder.drives == null || builder.pins != null;
        Pins pins = builder.pins != null ? builder.pins : hasInputs ? Pins.simulated(machine) : new Pins() {};
        Output output = builder.output != null ? builder.output : new ForceLoop(builder.servos, builder.drives, pins);
        control = new SessionControl(
                machine, output, builder.listener, builder.hostWaits, realTime ? TickRing.LONG : TickRing.SHORT);
        runner = realTime ? new SessionThreads(control, builder.timeout) : new SteppedRunner(control, builder.timeout);
        boolean wired = builder.output != null || builder.pins != null;
        Setup setup = wired || !builder.hostWaits.isEmpty()
                ? builder.setup.toBuilder().signals(true).build()
                : builder.setup;
        feeder = new LineFeeder(control, runner, output.restrict(setup), hasInputs);
        exitHook = realTime && (wired || builder.drives != null) ? new Thread(this::stop, "kerf-exit") : null;
    }

    private Session begin() {
        if (exitHook != null) {
            Runtime.getRuntime().addShutdownHook(exitHook);
        }
        try {
            runner.start();
        } catch (RuntimeException | Error failure) {
            removeExitHook();
            throw failure;
        }
        return this;
    }

    /** Begins to set up a session on a machine's default servos. */
    public static Builder on(Machine machine) {
        return on(Servos.defaults(machine));
    }

    /** Begins to set up a session on these servos and their machine. */
    public static Builder on(Servos servos) {
        return new Builder(servos);
    }

    /** Returns the machine. */
    public Machine machine() {
        return machine;
    }

    /**
     * Feeds a line of G-code, whole or not at all. It waits while a few seconds of motion are already queued, and for the
     * end of any probing, M66 or homing before it.
     *
     * @return false if the line was dropped because the session is aborted, faulted or closed
     * @throws dev.kerf.machine.RefusedException if the line is wrong, leaves the travel or has a thread that cannot be cut; none of it has been fed
     * @throws InterruptedException if the wait is interrupted; none of it has been fed
     */
    public boolean feed(String line) throws InterruptedException {
        return feeder.feed(interpreter -> interpreter.feed(line));
    }

    /**
     * Feeds an instruction, waiting while a few seconds of motion are already queued. A move must start where the one
     * before it ends.
     *
     * @return false if it was dropped because the session is aborted, faulted or closed
     * @throws dev.kerf.machine.RefusedException if it leaves the travel
     */
    public boolean feed(Instruction instruction) throws InterruptedException {
        return feeder.put(control.inbox(), List.of(instruction));
    }

    /**
     * Feeds an instruction if that needs no waiting, and returns whether it did.
     *
     * @throws dev.kerf.machine.RefusedException if it leaves the travel
     */
    public boolean offer(Instruction instruction) {
        return feeder.offer(List.of(instruction));
    }

    /** Does the same for all of a line's instructions, or for none. They are taken if there is room for one. */
    public boolean offerAll(List<? extends Instruction> line) {
        return feeder.offer(line);
    }

    /** Returns the answer to a probing move or an M66, once, if it has come. Until it has, nothing more can be fed. */
    public Optional<Answer> pollAnswer() {
        return control.answers.poll();
    }

    /** Does the same, but first waits for any answer that is to come. */
    public Optional<Answer> awaitAnswer() throws InterruptedException {
        feeder.awaitAnswers();
        return pollAnswer();
    }

    /** Returns how the last probing move ended. */
    public Optional<Answer.Probe> lastProbe() {
        return control.answers.lastProbe();
    }

    /**
     * Feeds what cutter compensation holds back, and waits until the machine is at rest and the listener has heard so far.
     *
     * @return {@link SessionState#IDLE} if all that was fed is done; otherwise the state that it stopped in
     */
    public SessionState finish() throws InterruptedException {
        if (!control.isSensing()) {
            feeder.feed(Interpreter::flush);
        }
        SessionState state = control.state();
        while (!state.isAtRest()) {
            feeder.waitForMotion();
            state = control.state();
        }
        for (BooleanSupplier heard = control.heardSoFar(); !heard.getAsBoolean() && result == null; ) {
            feeder.waitATick();
        }
        control.failures.throwPending();
        return state;
    }

    /** Starts to home every axis that has a home switch, as {@link #home(Set)} does. */
    public boolean home() {
        return home(machine.equipment().homing().keySet());
    }

    /**
     * Starts to home axes, if the session is idle, and returns whether it was. It is idle again when they are parked.
     *
     * @throws IllegalArgumentException if there are none, or one has no {@link dev.kerf.machine.Equipment.Homing}
     * @throws dev.kerf.machine.RefusedException if the machine's file asks for homing that Kerf cannot do
     */
    public boolean home(Set<Axis> axes) {
        machine.requireHomable();
        if (!hasInputs) {
            throw new IllegalStateException("homing needs inputs; give the session pins beside its drives");
        }
        return control.home(axes);
    }

    /** Returns the event at which the machine waits for {@link #proceed()}; see {@link Builder#waitAt}. */
    public Optional<Event> waitingAt() {
        return control.waitingAt();
    }

    /** Lets the machine go on from the event that it is {@link #waitingAt()}, if any. A hold stays in force. */
    public void proceed() {
        control.proceed();
    }

    /**
     * Brakes along the path as hard as the limits allow, and stays there. A thread or a tap that has started is finished first, and
     * so are moves under {@code M53 P0}.
     */
    public void hold() {
        command(Trigger.HOLD);
    }

    /** Goes on after a hold, an M0 or an M1. */
    public void resume() {
        command(Trigger.RESUME);
    }

    /** Switches all signals off, brakes as for a hold, and gives up all that was fed. Feeding fails until a reset. */
    public void abort() {
        command(Trigger.ABORT);
    }

    /**
     * Aborts a jog: the signals stay as they are, and so do the G-code modes at the reset. If an event has been fed since the
     * session was last idle, this is a plain {@link #abort()}.
     */
    public void cancel() {
        control.cancel();
        runner.wakeGovernor();
    }

    /**
     * Makes an aborted or faulted session idle where the machine stands, with the G-code modes as at the start. In any
     * other state, or while a drive still fails or the emergency stop is pressed, it does nothing.
     */
    public void reset() {
        if (control.state() == SessionState.FAULTED) {
            runner.recover();
        } else {
            control.resetAborted();
        }
    }

    /** Sets the factor on programmed feeds, from 0.1 to 2. A lower one acts at once, and a higher within a second or so. */
    public void setFeedOverride(double factor) {
        control.setFeedOverride(requireWithin("a feed override", factor, 0.1, 2));
        runner.wakeGovernor();
    }

    /** Sets the factor on rapids, from 0.05 to 1. */
    public void setRapidOverride(double factor) {
        control.setRapidOverride(requireWithin("a rapid override", factor, 0.05, 1));
        runner.wakeGovernor();
    }

    /** For jogs: commits less of the motion ahead, so that moves blend though they come late. A busy computer brakes sooner. */
    public void setShortLookAhead(boolean on) {
        control.setShortLookAhead(on);
    }

    /** Returns the share of the short look-ahead that a jog fills. Jogs keep their feed while the unfinished ones add up to 1. */
    public double shareOfLookAhead(Instruction jog) {
        return control.shareOfLookAhead(jog);
    }

    /** Sets the factor on the spindle's speed, and so on feeds per revolution, or on the laser's power, from 0.1 to 2. */
    public void setSpindleOverride(double factor) {
        control.accessories.setSpindleOverride(requireWithin("a spindle override", factor, 0.1, 2));
    }

    /** Keeps the spindle and the laser off whatever the program says, or lets them obey it again. */
    public void setSpindleStopped(boolean stopped) {
        control.accessories.setSpindleStopped(stopped);
    }

    /** Keeps the mist and the flood off whatever the program says, or lets them obey it again. */
    public void setCoolantStopped(boolean stopped) {
        control.accessories.setCoolantStopped(stopped);
    }

    /** Switches the mist from the next tick, until the program says otherwise. */
    public void setMist(boolean on) {
        control.accessories.setMist(on);
    }

    /** Switches the flood from the next tick, until the program says otherwise. */
    public void setFlood(boolean on) {
        control.accessories.setFlood(on);
    }

    /** Sets whether S, M3 and M4 work a laser. The machine's {@link dev.kerf.machine.Equipment} says so at the start. */
    public void setLaserMode(boolean on) {
        control.accessories.setLaserMode(on);
    }

    /**
     * Sets the least and the greatest S that is put out, as Grbl's {@code $31} and {@code $30} do. The greatest is a laser's full
     * power. No range lets a spindle pass the machine's top speed.
     */
    public void setSpeedRange(double least, double greatest) {
        control.accessories.setSpeedRange(new SpeedRange(least, greatest));
    }

    /** Returns whether S, M3 and M4 work a laser. */
    public boolean isLaserMode() {
        return control.accessories.isLaserMode();
    }

    /** Returns a copy of the signals of the last tick that the output has answered. */
    public Signals signals() {
        return control.status().signals();
    }

    /**
     * Returns the state, with the position, the signals and the inputs at the last tick that the output has answered.
     *
     * @throws RuntimeException that which a listener threw. It is thrown once: here, or where you feed, wait or close.
     */
    public SessionStatus status() {
        control.failures.throwPending();
        return control.status();
    }

    /** Returns how well the session has kept time so far. */
    public SessionTiming timing() {
        return control.timing();
    }

    /** Runs one tick of a stepped session, with whatever planning it needs. */
    public void tick() {
        if (runner instanceof SessionThreads || result != null) {
            throw new IllegalStateException("only a stepped session that is open can be given a tick");
        }
        runner.passTime();
        control.failures.throwPending();
    }

    /** Returns how well the axes followed, since the start or the last fault that was reset. Close the session first. */
    public RunResult result() {
        RunResult figures = result;
        if (figures == null) {
            throw new IllegalStateException("a session has a result once it is closed");
        }
        return figures;
    }

    /**
     * Aborts any motion, waits for rest, stops the drives and switches all signals off.
     *
     * @throws IllegalStateException if a drive or the listener does not return within the {@link Builder#patience}
     */
    @Override
    public void close() {
        if (runner instanceof SessionThreads threads && threads.includes(Thread.currentThread())) {
            throw new IllegalStateException("a listener cannot close its session; it can abort it");
        }
        try {
            stop();
        } finally {
            removeExitHook();
        }
        control.failures.throwPendingOnClose();
    }

    private synchronized void stop() {
        if (result == null) {
            try {
                control.beginClosing();
                runner.stop();
            } finally {
                result = control.result();
            }
        }
    }

    private void removeExitHook() {
        try {
            if (exitHook != null) {
                Runtime.getRuntime().removeShutdownHook(exitHook);
            }
        } catch (IllegalStateException exiting) {
            // The hook is running, and finds nothing left to do.
            return;
        }
    }

    private void command(Trigger trigger) {
        control.fire(trigger);
        runner.wakeGovernor();
    }

    private static double requireWithin(String what, double factor, double least, double most) {
        if (!(factor >= least && factor <= most)) {
            throw new IllegalArgumentException(what + " must be from " + least + " to " + most + ", not " + factor);
        }
        return factor;
    }

    /** Collects a session's settings. */
    public static final class Builder {
        private final Servos servos;
        private Setup setup = Setup.DEFAULT;
        private SessionListener listener = new SessionListener() {};
        private @Nullable Map<Axis, ? extends Drive> drives;
        private @Nullable Pins pins;
        private @Nullable Output output;
        private Set<Event.Kind> hostWaits = Set.of();
        private Duration timeout = Duration.ofSeconds(5);

        private Builder(Servos servos) {
            this.servos = servos;
        }

        /** Sets the offsets, tools and dialect with which lines are read. */
        public Builder setup(Setup offsetsAndTools) {
            setup = offsetsAndTools;
            return this;
        }

        /** Sets who hears of events, states and ticks. */
        public Builder listener(SessionListener hearer) {
            listener = hearer;
            return this;
        }

        /** Runs your own drives in place of simulated axes. The session starts where they stand. */
        public Builder drives(Map<Axis, ? extends Drive> own) {
            drives = Map.copyOf(own);
            return this;
        }

        /** Sets the switches and signals that go with the drives or the simulated axes. Implies {@link Setup.Builder#signals}. */
        public Builder pins(Pins own) {
            pins = own;
            return this;
        }

        /** Plays into an output, in place of servos, drives and pins. Implies {@link Setup.Builder#signals}. */
        public Builder output(Output own) {
            output = own;
            return this;
        }

        /**
         * Makes the machine wait for {@link Session#proceed()} at events of these kinds, each of which must stop the motion.
         * Implies {@link Setup.Builder#signals}.
         */
        public Builder waitAt(Set<Event.Kind> kinds) {
            if (!kinds.stream().allMatch(Event.Kind::stopsMotion)) {
                throw new IllegalArgumentException("the machine can wait only where it stops, not at all of " + kinds);
            }
            hostWaits = Set.copyOf(kinds);
            return this;
        }

        /** Sets how long a reset or a close waits for a drive or a listener that does not return. The default is 5 s. */
        public Builder patience(Duration time) {
            timeout = time;
            return this;
        }

        /**
         * Starts a session in real time.
         *
         * @throws dev.kerf.machine.RefusedException if a servo loop is unstable
         * @throws OutputFault if the drives cannot be enabled; all have been stopped
         */
        public Session start() {
            return open(true);
        }

        /**
         * Returns a session whose ticks the caller gives.
         *
         * @throws dev.kerf.machine.RefusedException if a servo loop is unstable
         * @throws OutputFault if the drives cannot be enabled; all have been stopped
         */
        public Session stepped() {
            return open(false);
        }

        private Session open(boolean realTime) {
            if (output != null && (drives != null || pins != null)) {
                throw new IllegalStateException("a session with an output takes no drives and no pins");
            }
            return new Session(this, realTime).begin();
        }
    }
}
