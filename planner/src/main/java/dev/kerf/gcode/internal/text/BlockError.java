package dev.kerf.gcode.internal.text;

import dev.kerf.gcode.Fault;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import java.util.List;

/** What is wrong with the line in hand. Whoever knows that line turns it into a diagnostic. */
public final class BlockError extends RuntimeException {
    private final Fault fault;
    private final int column;
    private final String reason;

    /** Blames the line as a whole. */
    public BlockError(Fault fault, String reason) {
        this(fault, 0, reason);
    }

    /** The column counts from 1, and is 0 for the line as a whole. */
    public BlockError(Fault fault, int column, String reason) {
        super(reason, null, false, false);
        this.fault = fault;
        this.column = column;
        this.reason = reason;
    }

    public Fault fault() {
        return fault;
    }

    public Diagnostic at(SourceLine line) {
        return line.diagnostic(Diagnostic.Severity.ERROR, column, reason);
    }

    /** Returns a refusal of which this is the only error. */
    public RefusedException refusal(SourceLine line) {
        return refusal(List.of(at(line)));
    }

    /** Returns a refusal of which this is the first error. */
    public RefusedException refusal(List<Diagnostic> diagnostics) {
        RefusedException refusal = new RefusedException(diagnostics);
        refusal.initCause(this);
        return refusal;
    }
}
