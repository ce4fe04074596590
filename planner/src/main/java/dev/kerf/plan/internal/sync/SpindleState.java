package dev.kerf.plan.internal.sync;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.FeedControl;
import dev.kerf.gcode.FeedControl.SurfaceSpeed;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Spindle;
import dev.kerf.machine.internal.Copyable;
import dev.kerf.plan.Setpoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the spindle is told, and where it is at the tick in hand. That is known from its encoder if there are readings, and else
 * from a model that changes speed at full torque. It outlives the plans of a live session, and belongs to the thread that plays.
 * A copy shares the observer, and must be given no reading.
 */
public final class SpindleState extends Copyable<SpindleState> {
    /** A spindle is at its speed within this share of it, and within so many rev/s at least. */
    private static final double AT_SPEED = 0.01;

    private static final double AT_REST = 0.02;

    /** A motor with no speed loop slips. It is ready to cut once it has kept one speed, within this share of S, for so many seconds. */
    private static final double SLIP = 0.1;

    private static final double STEADY_SECONDS = 0.5;

    /** A speed that overshoots passes through that band too, so for a thread it must stay there for this many of the loop's lags. */
    private static final double SETTLING_LAGS = 8;

    /** A feed per revolution follows the spindle in steps of this share, down to the least below. */
    private static final double SHARE_STEP = 0.005;

    private static final double LEAST_SHARE = 0.01;

    final double period;
    final @Nullable Spindle model;
    final SpindleObserver observer;
    double angle;
    double speed;

    /** The speed that a thread or an orientation needs, which neither the program nor the operator may change; otherwise NaN. */
    double forcedSpeed = Double.NaN;

    private int direction;
    private double programmed;
    private double command;
    private int readingAge;
    private double secondsAtSpeed;

    /** The error in the measured speed that has last been kept, and for how many seconds. */
    private double keptError;

    private double secondsKept;

    /** While the speed is steady, ticks are counted from an origin and not added up, so that skipping them changes nothing. */
    private double origin;

    private long steadyTicks;

    /** Whether the spindle is an axis, and its reference then. */
    private boolean positioned;

    private double heldAngle;
    private double heldSpeed;

    private double override = 1;
    private boolean overrideLocked;
    private boolean stopped;
    private boolean off;

    /** The speed as a share of the programmed one, for the thread that steers. */
    private volatile double share = 1;

    private volatile boolean laser;

    public SpindleState(Machine machine) {
        period = machine.period();
        model = machine.equipment().spindle();
        observer = new SpindleObserver(model == null ? 0 : model.encoderCounts(), period);
        laser = machine.equipment().laser();
    }

    /** Takes the encoder's angle as it was so many ticks before the next one. An ideal spindle has none. */
    public void sense(double reading, int ticksBeforeNext) {
        if (model != null) {
            observer.read(reading);
            readingAge = ticksBeforeNext;
        }
    }

    /** Takes the operator's switches. While the spindle is {@code off} it forgets the program's codes, and obeys none. */
    public void operate(double factor, boolean keptStopped, boolean switchedOff, boolean laserMode) {
        override = factor;
        stopped = keptStopped;
        off = switchedOff;
        if (laser != laserMode) {
            laser = laserMode;
        }
        if (off) {
            direction = 0;
            programmed = 0;
            positioned = false;
            overrideLocked = false;
            forcedSpeed = Double.NaN;
        }
    }

    /** In rev/s. */
    public double speed() {
        return speed;
    }

    public boolean isLaser() {
        return laser;
    }

    /** The factor on a feed per revolution. */
    public double share() {
        return share;
    }

    /** Goes on by some ticks. There may be more than one only if the spindle {@link #isSteady()}. */
    void advance(long ticks) {
        if (observer.hasReading()) {
            angle = observer.angleAfter(readingAge * period);
            speed = observer.speedAfter(readingAge * period);
            secondsAtSpeed = isAtSpeed() ? secondsAtSpeed + period : 0;
            boolean kept = Math.abs(speed - command - keptError) <= band();
            keptError = kept ? keptError : speed - command;
            secondsKept = kept ? secondsKept + period : 0;
        } else if (positioned) {
            return;
        } else if (speed == command || model == null) {
            settle(angle, command, speed != command);
            steadyTicks += ticks;
            angle = origin + speed * period * steadyTicks;
        } else {
            double way = Math.signum(command - speed);
            double torque = way * model.torqueAt(60 * speed) - model.frictionAt(60 * speed);
            double next = speed + period * torque / (2 * Math.PI * model.inertia());
            next = way * (command - next) > 0 ? next : command;
            settle(angle + period * (speed + next) / 2, next, true);
        }
    }

    private void settle(double newAngle, double newSpeed, boolean changed) {
        if (changed) {
            angle = newAngle;
            speed = newSpeed;
            origin = newAngle;
            steadyTicks = 0;
        }
    }

    boolean isSteady() {
        return !observer.hasReading() && speed == command;
    }

    /** Makes the spindle an axis with this reference, until the program next starts or stops it. */
    void position(double newAngle, double newSpeed) {
        positioned = !off;
        heldAngle = newAngle;
        heldSpeed = newSpeed;
        settle(newAngle, newSpeed, !observer.hasReading() && !off);
    }

    /** Ends {@link #position}. */
    void release() {
        positioned = false;
    }

    /** The angle from which a new reference goes on without a jump. */
    double referenceAngle() {
        return positioned ? heldAngle : angle;
    }

    double referenceSpeed() {
        return positioned ? heldSpeed : speed;
    }

    /** Sets the size of the programmed speed, as G96 does. */
    void program(double size) {
        programmed = size;
    }

    /** Obeys a tick's events and its move. In a tap, the codes that reverse the spindle leave it an axis. */
    void obey(Setpoint setpoint, boolean tapping) {
        List<Event> events = setpoint.events();
        for (int i = 0; i < events.size() && !off; i++) {
            obey(events.get(i), tapping);
        }
        Move move = setpoint.move();
        if (move != null && !off) {
            FeedControl feedControl = move.feedControl();
            SurfaceSpeed surface = feedControl.surfaceSpeed();
            programmed = surface == null ? programmed : surface.speedAt(setpoint.position(Axis.X)) / 60;
            overrideLocked = feedControl.locks(FeedControl.Control.SPINDLE_OVERRIDE);
        }
    }

    private void obey(Event event, boolean tapping) {
        switch (event.kind()) {
            case SPINDLE_CLOCKWISE, SPINDLE_COUNTERCLOCKWISE -> {
                direction = event.kind() == Event.Kind.SPINDLE_CLOCKWISE ? 1 : -1;
                programmed = event.value() / 60;
                positioned &= tapping;
            }
            case SPINDLE_OFF -> {
                direction = 0;
                positioned = false;
            }
            case END -> overrideLocked = false;
            case SPINDLE_SPEED -> programmed = event.value() / 60;
            default -> {
                // An ideal spindle takes no time over it. A real one has a sync point.
                if (model == null && SyncPointFinder.orients(event)) {
                    double ahead = SyncPointFinder.orientation(event) - angle;
                    position(angle + ahead - Math.floor(ahead + 1e-9), 0);
                }
            }
        }
    }

    /** Works out the command for the coming period, and fills in the spindle's part of a setpoint. */
    void command(Setpoint setpoint) {
        double top = model == null ? Double.POSITIVE_INFINITY : model.maxSpeed() / 60;
        double asked = laser ? 0 : Math.min(top, programmed);
        double allowed = stopped ? 0 : Math.min(top, overrideLocked ? asked : asked * override);
        command = positioned ? heldSpeed : Double.isNaN(forcedSpeed) ? direction * allowed : forcedSpeed;
        fill(setpoint);
        double wanted = direction == 0 || asked == 0 || positioned ? 1 : shareOf(asked, allowed);
        if (wanted != share) {
            share = wanted;
        }
    }

    /** A feed follows a spindle that is slower than it was told. It keeps its factor through changes that are mere noise. */
    private double shareOf(double asked, double allowed) {
        double band = AT_SPEED * allowed + (observer.hasReading() ? observer.speedNoise : 0);
        double actual = model == null ? allowed : direction * speed;
        if (actual >= allowed - band / 2) {
            return Math.max(LEAST_SHARE, allowed / asked);
        }
        return Math.abs(actual - share * asked) <= band
                ? share
                : Math.max(LEAST_SHARE, SHARE_STEP * Math.rint(actual / asked / SHARE_STEP));
    }

    /** Goes on by ticks that repeat the last step, while the spindle {@link #isSteady()}. */
    void repeat(Setpoint setpoint, long ticks) {
        advance(ticks);
        fill(setpoint);
    }

    /** The speed is rounded, so that the S that was programmed comes out again. */
    private void fill(Setpoint setpoint) {
        setpoint.setSpindle(referenceAngle(), Math.rint(60e6 * command) / 1e6 + 0.0, positioned);
    }

    /** Whether the program has started the spindle. */
    boolean isOn() {
        return direction != 0;
    }

    boolean isKeptStopped() {
        return stopped;
    }

    boolean hasSettled() {
        return isAtSpeed()
                && (model == null
                        || !observer.hasReading()
                        || secondsAtSpeed > SETTLING_LAGS * model.tuningLag(period));
    }

    /** Whether the spindle has reached the speed that it was last told. A model's is exact. */
    boolean isAtSpeed() {
        return Math.abs(speed - command) <= (observer.hasReading() ? band() : 0);
    }

    /** Whether it has, or has come as near as it will. */
    public boolean isReadyToCut() {
        double error = speed - command;
        return isAtSpeed()
                || (secondsKept >= STEADY_SECONDS
                        && Math.abs(error - keptError) <= band()
                        && Math.abs(error) <= SLIP * Math.abs(command));
    }

    private double band() {
        return AT_SPEED * Math.abs(command) + AT_REST + observer.speedNoise;
    }
}
