/** Turns the text of a part program into moves, dwells and events. */
@NullMarked
package dev.kerf.gcode;

import org.jspecify.annotations.NullMarked;
