package dev.kerf.cli;

import dev.kerf.cli.io.Terminal;
import java.io.IOException;

/** A subcommand. It reports bad input and I/O failures by throwing; {@link Main} words them and sets the status. */
interface KerfCommand {
    int DONE = 0;

    /** A refused input, a broken limit or a fault. */
    int FAILED = 1;

    int USAGE_ERROR = 2;

    /** Does the work and returns the exit status. */
    int execute(Terminal terminal) throws IOException;
}
