package dev.kerf.config;

import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Diagnostic.Severity;
import dev.kerf.machine.RefusedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Collects what is wrong with one text file, so that the first few errors can be shown together. */
final class Problems {
    private static final int MOST_SHOWN = 8;

    private final String source;
    private final List<String> lines;
    private final Consumer<Diagnostic> warnings;
    private final List<Diagnostic> errors = new ArrayList<>();

    Problems(String source, List<String> lines, Consumer<Diagnostic> warnings) {
        this.source = source;
        this.lines = lines;
        this.warnings = warnings;
    }

    List<String> lines() {
        return lines;
    }

    /** Lines and columns count from 1; 0 means the whole. */
    void error(int line, int column, String message) {
        errors.add(at(Severity.ERROR, line, column, message));
    }

    void warn(int line, String message) {
        warnings.accept(at(Severity.WARNING, line, 0, message));
    }

    boolean any() {
        return !errors.isEmpty();
    }

    void refuseIfAny() {
        if (any()) {
            throw refusal();
        }
    }

    RefusedException refusal() {
        return new RefusedException(errors.stream()
                .distinct()
                .sorted(Comparator.comparingInt(error -> error.line() == 0 ? Integer.MAX_VALUE : error.line()))
                .limit(MOST_SHOWN)
                .toList());
    }

    private Diagnostic at(Severity severity, int line, int column, String message) {
        String text = line >= 1 && line <= lines.size() ? lines.get(line - 1) : "";
        return new Diagnostic(severity, source, line, column, message, text);
    }
}
