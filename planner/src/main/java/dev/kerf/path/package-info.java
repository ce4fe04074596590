/** The geometry of moves as the planner needs it. Not meant for callers outside Kerf. */
@NullMarked
package dev.kerf.path;

import org.jspecify.annotations.NullMarked;
