/** What a controller reads and writes: the interface to a drive, and simulated axes. */
@NullMarked
package dev.kerf.drive;

import org.jspecify.annotations.NullMarked;
