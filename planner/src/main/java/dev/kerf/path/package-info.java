/** The geometry of moves: whether they keep within the travel, and their chords. */
@NullMarked
package dev.kerf.path;

import org.jspecify.annotations.NullMarked;
