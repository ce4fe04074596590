/** Motion along one coordinate as a function of time: S-curves, their simpler kin, and cubic splines. */
@NullMarked
package dev.kerf.profile;

import org.jspecify.annotations.NullMarked;
