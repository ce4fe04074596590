/** Runs motion on servo axes that share one clock. */
@NullMarked
package dev.kerf.run;

import org.jspecify.annotations.NullMarked;
