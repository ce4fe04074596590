package dev.kerf.machine;

import java.util.List;
import java.util.stream.Collectors;

/** Input that Kerf will not run, with the place and cause of each error. */
public final class RefusedException extends RuntimeException {
    private final List<Diagnostic> diagnostics;

    /** Refuses the input for these errors, in the order in which they stand in it. */
    public RefusedException(List<Diagnostic> diagnostics) {
        super(diagnostics.stream().map(Diagnostic::toString).collect(Collectors.joining("\n")));
        this.diagnostics = List.copyOf(diagnostics);
    }

    /** Refuses the input for one error. */
    public RefusedException(Diagnostic diagnostic) {
        this(List.of(diagnostic));
    }

    /** Returns the errors. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }
}
