package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Move;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Setpoint.Wait;
import dev.kerf.plan.internal.span.MotionState;
import java.util.ArrayList;
import java.util.List;

/** Plays one pass. A thread waits for the spindle's speed and then for its angle; a tap first orients the spindle. */
final class PassPlayer {
    private final Pass pass;
    private final SpindleState spindle;
    private final SpindleFollower clock;
    private final Orientation orientation;
    private final MotionState state = new MotionState();

    /** The spindle's angle at the pass's time zero; NaN until that has been chosen. */
    private double origin = Double.NaN;

    private int cue;

    PassPlayer(Pass pass, SpindleState spindle) {
        this.pass = pass;
        this.spindle = spindle;
        clock = new SpindleFollower(pass, spindle.period);
        orientation = new Orientation(spindle, pass.startAngle);
    }

    /** Whether the axes have left the start, after which only an abort stops them. */
    boolean hasStarted() {
        return clock.time > 0;
    }

    boolean hasEnded() {
        return clock.time >= pass.duration();
    }

    /** Goes on by a tick. Before the start, it stands by unless it {@code mayStart}. */
    void step(boolean mayStart) {
        if (pass.taps) {
            stepTap(mayStart);
        } else if (hasStarted()) {
            followSpindle();
        } else {
            awaitAngle(mayStart);
        }
    }

    private void stepTap(boolean mayStart) {
        if (!hasStarted() && !(orientation.step() && mayStart)) {
            return;
        }
        origin = orientation.end();
        clock.jumpTo(clock.time + spindle.period, 1);
        pass.turn(spindle, origin, clock.time);
    }

    private void awaitAngle(boolean mayStart) {
        double speed = pass.spindleSpeed();
        boolean ready = spindle.forcedSpeed == speed && spindle.hasSettled();
        spindle.release();
        spindle.forcedSpeed = mayStart ? speed : Double.NaN;
        if (!mayStart || (Double.isNaN(origin) && !ready)) {
            origin = Double.NaN;
        } else if (Double.isNaN(origin)) {
            double way = Math.signum(speed);
            origin = pass.startAngle + way * Math.ceil(way * (spindle.angle - pass.startAngle));
            clock.jumpTo((spindle.angle - origin) / speed, spindle.speed / speed);
        } else {
            followSpindle();
        }
    }

    private void followSpindle() {
        double speed = pass.spindleSpeed();
        SpindleObserver observer = spindle.observer;
        if (observer.hasReading()) {
            double wanted = (spindle.angle - origin) / speed;
            clock.follow(wanted, spindle.speed / speed, observer.bandwidth);
        } else {
            clock.jumpTo(clock.time + spindle.period, 1);
        }
    }

    /** Goes on by a tick towards rest, and returns whether that is reached. */
    boolean brake() {
        return !hasStarted() || hasEnded() || clock.brake();
    }

    /** Fills in the tick, which has the sync point's events already if it is the first. */
    void fill(Setpoint setpoint) {
        Move move = pass.sample(clock.time, state);
        boolean rests = state.limit.equals(Limit.REST);
        boolean dwells = pass.taps && rests && !hasEnded();
        if (hasStarted()) {
            state.limit = rests && !dwells ? Limit.FEED : state.limit;
            Stroke.retime(state, clock.rate, clock.change, clock.jerk);
        }
        state.copyTo(setpoint);
        setpoint.setSource(move.line(), hasStarted() && !dwells ? move : null);
        setpoint.setActivity(hasStarted() ? Wait.NONE : Wait.SPINDLE, hasStarted() ? pass.figures : null);
        while (cue < pass.cues.size() && pass.isDue(pass.cues.get(cue), clock.time)) {
            List<Event> events = new ArrayList<>(setpoint.events());
            events.addAll(pass.cues.get(cue++).events());
            setpoint.setEvents(events);
        }
    }
}
