package dev.kerf.plan.internal.chord;

/** What a program becomes: chords to be planned, and the halts and cruises between them. */
public sealed interface Step permits Chord, KnownMotion {
    default boolean isHalt() {
        return false;
    }
}
