package dev.kerf.plan;

/** A program as the planner sees it: runs of chords, each run ended by a halt. */
sealed interface Step permits Chord, Halt {}
