/** A simulated spindle, its speed controller, and its answer to a step. It is exported to the command alone. */
@NullMarked
package dev.kerf.run.spindle;

import org.jspecify.annotations.NullMarked;
