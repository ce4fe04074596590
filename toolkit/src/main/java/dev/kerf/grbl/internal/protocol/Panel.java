package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Event;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.Signals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operator's controls, as real-time bytes work them: overrides, coolant, spindle stop, safety door and cycle start. */
final class Panel {
    /** Grbl's waits, in seconds, for a spindle to come up to speed and for coolant to flow before the motion goes on. */
    private static final double SPIN_UP = 4;

    private static final double COOLANT_DELAY = 1;

    private enum Door {
        CLOSED,
        /** The machine is braking, with the spindle still on. */
        OPENING,
        OPEN,
        /** The spindle and the coolant are starting again. */
        CLOSING
    }

    private final Session session;
    private final Verdicts verdicts;
    private Overrides overrides = Overrides.NONE;
    private Door door = Door.CLOSED;
    private boolean spindleStopped;

    /** A jog or homing is under way. Overrides do not act on those, and no laser fires. */
    private boolean manual;

    /** What the operator has switched the coolant to; null once the program has had its say. */
    private @Nullable Boolean flood;

    private @Nullable Boolean mist;
    private boolean wasWet;

    /** The session's time at which the motion goes on. */
    private double resumeAt = Double.POSITIVE_INFINITY;

    Panel(Session session, Verdicts verdicts) {
        this.verdicts = verdicts;
        this.session = session;
    }

    Overrides overrides() {
        return overrides;
    }

    void turn(int overrideByte) {
        overrides = overrides.after(overrideByte);
        apply();
    }

    void setManual(boolean on) {
        manual = on;
        apply();
    }

    void toggleFlood() {
        if (door == Door.CLOSED) {
            flood = !(flood == null ? session.signals().flood() : flood);
            session.setFlood(flood);
        }
    }

    void toggleMist() {
        if (door == Door.CLOSED) {
            mist = !(mist == null ? session.signals().mist() : mist);
            session.setMist(mist);
        }
    }

    void toggleSpindleStop() {
        SessionState state = session.status().state();
        if (door == Door.CLOSED && (state == SessionState.HELD || state == SessionState.PAUSED)) {
            spindleStopped = !spindleStopped;
            resumeAt = Double.POSITIVE_INFINITY;
            apply();
        }
    }

    void hold() {
        if (door == Door.CLOSING) {
            openDoor();
        }
        resumeAt = Double.POSITIVE_INFINITY;
        session.hold();
    }

    void openDoor() {
        door = door == Door.OPEN ? door : Door.OPENING;
        hold();
        apply();
    }

    boolean isDoorOpen() {
        return door != Door.CLOSED;
    }

    /** Cycle start. What the operator has stopped starts first, and the motion waits for it. */
    void resume() {
        if (door == Door.OPENING || Double.isFinite(resumeAt)) {
            return;
        }
        if (door == Door.CLOSED && !spindleStopped) {
            session.proceed();
            session.resume();
            return;
        }
        boolean spins = session.signals().programmedSpindle() != 0 && !session.isLaserMode();
        resumeAt = session.status().time() + (spins ? SPIN_UP : 0) + (door == Door.OPEN && wasWet ? COOLANT_DELAY : 0);
        door = door == Door.OPEN ? Door.CLOSING : door;
        spindleStopped = false;
        apply();
    }

    /** Does what has been waiting for the machine to stand, or for time to pass. */
    void follow(SessionStatus status) {
        if (door == Door.OPENING && (status.state() == SessionState.HELD || status.state() == SessionState.PAUSED)) {
            wasWet = status.signals().flood() || status.signals().mist();
            door = Door.OPEN;
            apply();
        } else if (status.time() >= resumeAt) {
            resumeAt = Double.POSITIVE_INFINITY;
            door = Door.CLOSED;
            session.resume();
        }
    }

    /** Hears of an event that the motion has reached. */
    void hear(Event event) {
        switch (event.kind()) {
            case FLOOD_ON -> flood = null;
            case MIST_ON -> mist = null;
            case COOLANT_OFF -> {
                flood = null;
                mist = null;
            }
            case END -> resetOverrides();
            default -> {}
        }
    }

    void resetOverrides() {
        overrides = Overrides.NONE;
        apply();
    }

    /** Forgets the door and the toggles. The session must have switched everything off, or this would switch it on. */
    void release() {
        door = Door.CLOSED;
        spindleStopped = false;
        flood = null;
        mist = null;
        resumeAt = Double.POSITIVE_INFINITY;
        apply();
    }

    private void apply() {
        verdicts.allow(overrides.feed() / 100.0, overrides.spindle() / 100.0);
        session.setFeedOverride(manual ? 1 : overrides.feed() / 100.0);
        session.setRapidOverride(manual ? 1 : overrides.rapid() / 100.0);
        session.setSpindleOverride(overrides.spindle() / 100.0);
        // A cutter must turn until the axes stand, but a beam can go off at once.
        session.setSpindleStopped(isSpindleOff() || (session.isLaserMode() && (manual || door == Door.OPENING)));
        session.setCoolantStopped(door == Door.OPEN);
    }

    private boolean isSpindleOff() {
        return spindleStopped || door == Door.OPEN;
    }

    /** The first field of a status report, while the door is not closed. */
    String doorLabel() {
        return door == Door.OPENING ? "Door:2" : door == Door.OPEN ? "Door:0" : "Door:3";
    }

    /** The letters of a status report's A field. */
    String letters(Signals signals) {
        String spindle = isSpindleOff() || signals.direction() == 0 ? "" : signals.direction() > 0 ? "S" : "C";
        return spindle + (signals.flood() ? "F" : "") + (signals.mist() ? "M" : "");
    }

    /** Returns the program's modal codes, with the coolant as the operator has switched it. */
    List<String> withCoolant(List<String> programmed) {
        List<String> codes = new ArrayList<>(programmed);
        codes.removeAll(List.of("M7", "M8", "M9"));
        boolean misting = mist == null ? programmed.contains("M7") : mist;
        boolean flooding = flood == null ? programmed.contains("M8") : flood;
        if (misting) {
            codes.add("M7");
        }
        if (flooding || !misting) {
            codes.add(flooding ? "M8" : "M9");
        }
        return codes;
    }
}
