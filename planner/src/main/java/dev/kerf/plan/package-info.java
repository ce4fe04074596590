/** Turns moves into motion that holds every limit, sampled on the machine's clock. */
@NullMarked
package dev.kerf.plan;

import org.jspecify.annotations.NullMarked;
