package dev.kerf.run;

/** What a {@link Session} is doing. All transitions between the states are in this file. */
public enum SessionState {
    /** At rest, with nothing to do. */
    IDLE,
    /** Carrying out what was fed. */
    RUNNING,
    /** Braking for a hold. */
    HOLDING,
    /** At rest on the path after a hold, until it is resumed. */
    HELD,
    /** At rest at an M0 or M1, until it is resumed. */
    PAUSED,
    /** Braking for an abort. */
    ABORTING,
    /** At rest after an abort. It takes no input until it is reset. */
    ABORTED,
    /** All drives were stopped by a fault. It takes no input until it is reset. */
    FAULTED,
    /** Ended for good. */
    CLOSED;

    /** What can happen to a session. */
    enum Trigger {
        FEED,
        HOLD,
        RESUME,
        ABORT,
        RESET,
        CLOSE,
        /** Braking has ended. */
        STOPPED,
        /** All that was fed has been carried out. */
        FINISHED,
        /** The motion has reached an M0 or M1. */
        PAUSE,
        FAULT
    }

    /** The next state. A trigger that means nothing in this state leaves it as it is. */
    SessionState after(Trigger trigger) {
        return switch (trigger) {
            case FEED -> this == IDLE ? RUNNING : this;
            case HOLD -> this == IDLE || this == RUNNING ? HOLDING : this;
            case RESUME -> this == HOLDING || this == HELD || this == PAUSED ? RUNNING : this;
            case ABORT -> takesInput() ? ABORTING : this;
            case RESET -> this == ABORTED || this == FAULTED ? IDLE : this;
            case CLOSE -> CLOSED;
            case STOPPED -> this == HOLDING ? HELD : this == ABORTING ? ABORTED : this;
            case FINISHED -> this == RUNNING ? IDLE : this;
            case PAUSE -> this == RUNNING ? PAUSED : this;
            case FAULT -> this == CLOSED ? this : FAULTED;
        };
    }

    /** Returns whether the machine stands still, and will until it is told otherwise. */
    public boolean isAtRest() {
        return this != RUNNING && this != HOLDING && this != ABORTING;
    }

    /** Returns whether lines may be fed. */
    public boolean takesInput() {
        return this == IDLE || this == RUNNING || this == HOLDING || this == HELD || this == PAUSED;
    }
}
