/** The {@code kerf} command: options, reports, output files and exit codes. */
@NullMarked
package dev.kerf.cli;

import org.jspecify.annotations.NullMarked;
