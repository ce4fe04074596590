/** The exact linear motion of an axis, which the analysis of its loop and its simulation share. */
@NullMarked
package dev.kerf.control.internal;

import org.jspecify.annotations.NullMarked;
