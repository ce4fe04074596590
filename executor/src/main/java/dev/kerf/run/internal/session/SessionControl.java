package dev.kerf.run.internal.session;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.internal.play.LiveMotion;
import dev.kerf.run.Output;
import dev.kerf.run.OutputFault;
import dev.kerf.run.RunResult;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.SessionTiming;
import dev.kerf.run.feed.Waits;
import dev.kerf.run.internal.cycle.Answers;
import dev.kerf.run.internal.cycle.HomingCycle;
import dev.kerf.run.internal.cycle.InputRequest;
import dev.kerf.run.internal.io.Accessories;
import dev.kerf.run.internal.io.LatestTick;
import dev.kerf.run.internal.io.TickRecord;
import dev.kerf.run.internal.io.TickRing;
import dev.kerf.run.internal.io.Watch;
import dev.kerf.run.internal.loop.SessionServo;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Holds a session's state, and joins its four roles: {@link #plan()}, {@link #govern()}, {@link #tick()} and {@link
 * #report()}. Each may have a thread of its own. This object's lock guards the state and is only ever held briefly; the
 * servo thread takes it only as it enables the output.
 *
 * <p>Whatever ends a stretch of motion is decided in {@link #arrive}, once the motion stands and the output has answered
 * its last tick. So an output's delay only makes those decisions later. A probing or homing move is cut short by a hold,
 * and its motion is then replaced by one that starts where it stopped.
 */
public final class SessionControl {
    /** The machine stops when the listener leaves this share of the ring unread, and goes on below half of that. */
    private static final double CLOGGED = 0.25;

    public final Accessories accessories;
    public final Answers answers = new Answers();
    public final Failures failures = new Failures();

    final Machine machine;
    final SessionServo servo;
    final LatenessMeter lateness;

    private final Set<Event.Kind> hostWaits;
    private final TickRing ring;
    private final SessionReporter reporter;
    private volatile Inbox inbox;
    private volatile SessionFeed feed;
    private volatile SessionState state = SessionState.IDLE;
    private volatile double feedOverride = 1;
    private volatile double rapidOverride = 1;
    private volatile boolean shortLookAhead;
    private volatile @Nullable InputRequest request;
    private volatile @Nullable HomingCycle homing;
    private boolean clogged;

    /** Whether a hold waits for the end of moves for which the program has locked it out. */
    private volatile boolean holdDeferred;

    private boolean held;

    // Guarded by this.
    private SessionFeed.Counts earlier = new SessionFeed.Counts(0, 0, 0, 0);
    private boolean proceeds;
    private boolean eventsSinceIdle;
    private boolean closing;

    /** The tick by which the motion stood, at this {@link LiveMotion#progress()}; -1 while that is not known. */
    private long restTick = -1;

    private long restProgress;

    /** The host is waited for at the kinds of event in {@code hostWaits}. Nothing is enabled until {@link #enable()}. */
    public SessionControl(
            Machine machine, Output output, SessionListener listener, Set<Event.Kind> hostWaits, int ringSize) {
        // Where the host changes the tool, that takes as long as the host does.
        this.machine = hostWaits.contains(Event.Kind.TOOL_CHANGE)
                ? machine.toBuilder()
                        .equipment(machine.equipment().withToolChangeSeconds(0))
                        .build()
                : machine;
        this.hostWaits = hostWaits;
        accessories = new Accessories(machine);
        lateness = new LatenessMeter(machine.period());
        ring = new TickRing(ringSize + 2 * output.maxDelay());
        inbox = new Inbox(machine.start());
        feed = new SessionFeed(this.machine, inbox, this::isBarrier, null);
        servo = new SessionServo(machine, output, accessories, ring, feed.motion());
        reporter = new SessionReporter(ring, listener, this::fail);
    }

    private boolean isBarrier(Event event) {
        return hostWaits.contains(event.kind())
                || switch (event.kind()) {
                    case PAUSE, OPTIONAL_PAUSE, TOOL_CHANGE, M_CODE, INPUT, PROBE -> true;
                    case SPINDLE_CLOCKWISE, SPINDLE_COUNTERCLOCKWISE -> !accessories.isLaserMode();
                    default -> false;
                };
    }

    public boolean plan() {
        return state.takesInput() && feed.plan(servo.ticks(), shortLookAhead);
    }

    public void govern() {
        if (servo.isBehind()) {
            return;
        }
        SessionState now = state;
        LiveMotion motion = feed.motion();
        Watch watch = servo.watch();
        clogged = ring.fill() > (clogged ? CLOGGED / 2 : CLOGGED);
        holdDeferred = now == SessionState.HOLDING && !held && motion.locksHold();
        held = (now == SessionState.HOLDING && !holdDeferred) || now == SessionState.HELD || !now.takesInput();
        if (!now.takesInput()) {
            motion.abort();
        }
        InputRequest pending = request;
        boolean overridden = homing == null && (pending == null || !pending.isProbe());
        // Should the session stall, the machine runs past a switch or a probe by no more than it has in hand.
        motion.setShortLookAhead(shortLookAhead || !overridden);
        boolean waits = held || clogged || servo.isRestarting();
        servo.setHeld(waits);
        try {
            motion.steer(
                    waits || (watch != null && watch.isTripped()),
                    overridden ? feedOverride : 1,
                    overridden ? rapidOverride : 1);
            servo.renewOffer();
        } finally {
            // After a failure the chain in hand still runs out at rest.
            follow();
        }
    }

    /** Only this thread gives the motion ticks, so a motion that is found standing here stays so meanwhile. */
    private synchronized void follow() {
        LiveMotion motion = feed.motion();
        if (servo.fault().isPresent()) {
            fire(Trigger.FAULT);
        } else if (!motion.isStill()) {
            restTick = -1;
        } else if (restTick < 0 || motion.progress() != restProgress) {
            restProgress = motion.progress();
            restTick = servo.ticks();
        } else if (servo.answered() >= restTick) {
            arrive(motion, reporter.reported() >= restTick);
        }
    }

    private void arrive(LiveMotion motion, boolean heard) {
        Event barrier = motion.barrier();
        Watch watch = servo.watch();
        boolean searched = motion.isFinished() || (watch != null && watch.isTripped());
        boolean goesOn = holdDeferred && !searched && (barrier == null || startsSpindle(barrier));
        if (state != SessionState.RUNNING && !(state == SessionState.HOLDING && goesOn)) {
            fire(Trigger.STOPPED);
        } else if (homing != null) {
            if (searched) {
                goOnHoming(homing);
            }
        } else if (request != null) {
            serveRequest(request, barrier != null, searched);
        } else if (barrier != null) {
            if (heard) {
                reach(barrier);
            }
        } else if (heard && inbox.isEmpty() && motion.isFinished()) {
            fire(Trigger.FINISHED);
        }
    }

    private void reach(Event barrier) {
        if (Waits.isPause(barrier)) {
            fire(Trigger.PAUSE);
        } else if (hostWaits.contains(barrier.kind()) && !proceeds) {
            return;
        } else if (barrier.kind() == Event.Kind.INPUT || (barrier.kind() == Event.Kind.PROBE && feed.isSealed())) {
            InputRequest pending = new InputRequest(barrier, status().inputs(), answeredTime());
            servo.setWatch(pending.watch);
            request = pending;
        } else if (barrier.kind() != Event.Kind.PROBE) {
            pass();
        }
    }

    private static boolean startsSpindle(Event event) {
        return event.kind() == Event.Kind.SPINDLE_CLOCKWISE || event.kind() == Event.Kind.SPINDLE_COUNTERCLOCKWISE;
    }

    private void pass() {
        proceeds = false;
        restTick = -1;
        feed.motion().pass();
    }

    private void serveRequest(InputRequest pending, boolean atStart, boolean searched) {
        if (!pending.isProbe()) {
            Answer.Input input = pending.read(answeredTime());
            if (input != null) {
                give(input);
                pass();
            }
        } else if (searched || pending.beginsTripped()) {
            Answer.Probe probe = pending.probed(feed.motion().position());
            give(probe);
            // The program must not get a single move in after a failure, so this is done under the same lock.
            if (probe.failed()) {
                fire(Trigger.ABORT);
            }
            goOnFrom(probe.rest());
        } else if (atStart) {
            pass();
        }
    }

    private void give(Answer answer) {
        servo.setWatch(null);
        request = null;
        inbox.requests--;
        answers.add(answer);
        reporter.announce(answer);
    }

    private void goOnHoming(HomingCycle cycle) {
        Position at = feed.motion().position();
        Watch watch = servo.watch();
        HomingCycle.Step step;
        try {
            step = cycle.next(at, status().inputs(), watch == null ? null : watch.latched());
        } catch (OutputFault failure) {
            servo.requestFault(failure);
            return;
        }
        servo.setWatch(step == null ? null : step.watch());
        if (step == null) {
            homing = null;
            servo.addHomed(cycle.chosen);
            reporter.logHoming("Homed", cycle.chosen, status());
            goOnFrom(at);
        } else {
            Axis axis = step.axis();
            replace(SessionFeed.of(machine, step.move(), feed));
            servo.play(feed.motion(), axis, step.move().start().get(axis) - at.get(axis));
        }
    }

    /** Drops the motion, and starts another on what is left in the inbox. */
    private void goOnFrom(Position standing) {
        inbox.end = standing;
        replace(new SessionFeed(machine, inbox, this::isBarrier, feed));
        servo.play(feed.motion(), null);
    }

    private void replace(SessionFeed next) {
        earlier = feed.countsAfter(earlier);
        feed = next;
        proceeds = false;
        restTick = -1;
    }

    private double answeredTime() {
        return servo.answered() * machine.period();
    }

    public void tick() {
        servo.tick();
    }

    public void report() {
        failures.spare(Thread.currentThread());
        try {
            reporter.report();
        } finally {
            failures.spare(null);
        }
    }

    public synchronized void fire(Trigger trigger) {
        SessionState before = state;
        SessionState next = trigger.applyTo(before);
        if (trigger == Trigger.ABORT) {
            accessories.switchOff();
        }
        if (next != before) {
            if (before == SessionState.PAUSED && next == SessionState.RUNNING) {
                pass();
            }
            state = next;
            eventsSinceIdle &= next != SessionState.IDLE;
            reporter.announce(before, trigger, status(), servo.ticks());
            restTick = -1;
        }
    }

    /** Aborts, and keeps the signals if no event is dropped, since the interpreter's idea of them is then still true. */
    public synchronized void cancel() {
        fire(eventsSinceIdle ? Trigger.ABORT : Trigger.CANCEL);
    }

    /** Takes no more input, and aborts whatever is going on. */
    public synchronized void beginClosing() {
        closing = true;
        if (state != SessionState.IDLE) {
            fire(Trigger.ABORT);
        }
    }

    /** Queues all the instructions, unless {@code target} is full or was dropped by an abort or a fault. */
    public synchronized boolean offer(Inbox target, List<? extends Instruction> instructions) {
        if (!isOpen(target) || room() == 0) {
            return false;
        }
        // The listener must hear of the new state before any tick of these instructions.
        if (!instructions.isEmpty()) {
            fire(Trigger.FEED);
        }
        target.put(instructions);
        if (target.requests > 0) {
            answers.clear();
        }
        eventsSinceIdle |= instructions.stream().anyMatch(Event.class::isInstance);
        return true;
    }

    private int room() {
        return state.takesInput() && homing == null ? inbox.room() : 0;
    }

    public synchronized boolean isOpen(Inbox target) {
        return target == inbox && state.takesInput() && !closing;
    }

    /** Whether an answer or the end of homing is yet to come, and with it the place at which the next move starts. */
    public synchronized boolean isSensing() {
        return state.takesInput() && (homing != null || inbox.requests > 0);
    }

    public synchronized boolean home(Set<Axis> axes) {
        HomingCycle cycle = new HomingCycle(machine, axes);
        if (state != SessionState.IDLE || closing) {
            return false;
        }
        homing = cycle;
        reporter.logHoming("Homing", axes, status());
        fire(Trigger.FEED);
        return true;
    }

    public synchronized Optional<Event> waitingAt() {
        return Optional.ofNullable(feed.motion().barrier())
                .filter(event ->
                        state.takesInput() && !proceeds && !Waits.isPause(event) && hostWaits.contains(event.kind()));
    }

    /** Whether nothing more will happen until the host proceeds. */
    synchronized boolean awaitsHost() {
        return waitingAt().isPresent() && restTick >= 0 && reporter.reported() >= restTick;
    }

    public synchronized void proceed() {
        proceeds |= waitingAt().isPresent();
    }

    /** For the servo thread: enables the output, and starts where the axes stand. */
    public void enable() {
        restart(servo.enable(), true);
    }

    /** For the servo thread: the same after a fault. */
    void recover() {
        try {
            if (state == SessionState.FAULTED) {
                enable();
            }
        } catch (Throwable failure) {
            servo.stop();
            // The status has it as the new fault.
            LoggerFactory.getLogger(Output.class).debug("The output could not be enabled", failure);
        }
    }

    /** Drops what was left after an abort, and starts again where the machine stands. */
    public synchronized void resetAborted() {
        if (state == SessionState.ABORTED) {
            restart(feed.motion().position(), false);
        }
    }

    private synchronized void restart(Position standing, boolean enabled) {
        request = null;
        homing = null;
        servo.setWatch(null);
        inbox = new Inbox(standing);
        inbox.switchOffs = accessories.switchOffs();
        goOnFrom(standing);
        failures.reset();
        accessories.unlock();
        if (enabled) {
            servo.clearFault();
        }
        fire(Trigger.RESET);
    }

    /** Keeps the first exception of any role, and brings the machine to rest. */
    public synchronized void fail(Throwable cause) {
        failures.add(cause);
        fire(Trigger.ABORT);
    }

    public Inbox inbox() {
        return inbox;
    }

    public SessionState state() {
        return state;
    }

    synchronized Position fedEnd() {
        return inbox.end;
    }

    /** Returns a test of whether the listener has heard the ticks that have run by now. */
    public BooleanSupplier heardSoFar() {
        long written = ring.written();
        return () -> ring.read() >= written;
    }

    long ticksReported() {
        return ring.read();
    }

    public void setFeedOverride(double factor) {
        feedOverride = factor;
    }

    public void setRapidOverride(double factor) {
        rapidOverride = factor;
    }

    public void setShortLookAhead(boolean on) {
        shortLookAhead = on;
    }

    public double shareOfLookAhead(Instruction jog) {
        return jog instanceof Move move ? feed.motion().shareOfLookAhead(move) : 0;
    }

    public synchronized SessionStatus status() {
        LatestTick.Copy latest = servo.latest.get();
        TickRecord last = latest.tick();
        return new SessionStatus(
                state,
                last.setpoint.time(),
                last.setpoint.line(),
                state == SessionState.IDLE ? inbox.end : last.setpoint.position(),
                Position.of(last.actual),
                state.isAtRest() ? 0 : Accessories.speed(last.setpoint, Axis.X, Axis.Y, Axis.Z),
                feedOverride,
                rapidOverride,
                room(),
                state == SessionState.FAULTED ? servo.fault() : Optional.empty(),
                last.signals,
                latest.inputs(),
                homing != null && state.takesInput(),
                servo.unhomed());
    }

    public synchronized SessionTiming timing() {
        return lateness.timing(servo.ticks(), feed.countsAfter(earlier), servo.pauses(), ring.lost());
    }

    /** Once the output has been stopped: how well the axes followed. */
    public RunResult result() {
        return servo.result();
    }
}
