/** Position controllers, their settings, and the analysis of the loop that they close. */
@NullMarked
package dev.kerf.control;

import org.jspecify.annotations.NullMarked;
