/**
 * Judges sampled motion against a machine's limits and a program's path. It shares no geometry and no arithmetic with
 * the planner, so the same fault cannot hide in both.
 */
@NullMarked
package dev.kerf.verify;

import org.jspecify.annotations.NullMarked;
