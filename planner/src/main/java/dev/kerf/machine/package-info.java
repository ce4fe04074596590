/** Axes and their limits. Everything in Kerf is in millimetres, degrees and seconds. */
@NullMarked
package dev.kerf.machine;

import org.jspecify.annotations.NullMarked;
