package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.TextDecoder;
import dev.kerf.gcode.internal.state.Options;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.syntax.Statement.Keyword;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.LineReader;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the text of subroutines: those already passed, those further on, and those in other files. Text
 * that can be opened again is searched with a second reader, so that the main program is never held in memory.
 */
public final class Subroutines {
    /** A subroutine's lines, without its first if that is an O word. {@code foreign} ones are from another file. */
    record Body(SourceLine head, List<SourceLine> lines, boolean foreign) {}

    private final Tape main;
    private final @Nullable Supplier<LineReader> reopen;
    private final @Nullable Path file;
    private final Options options;
    private final Map<String, Body> bodies = new HashMap<>();
    private final Tape.Allowance allowance = new Tape.Allowance();
    private final Set<String> soughtInFolder = new HashSet<>();
    private final IdentityHashMap<List<SourceLine>, JumpTargets> targetsOfBodies = new IdentityHashMap<>();
    private @Nullable JumpTargets targetsOfMain;
    private boolean searched;

    public Subroutines(Tape main, @Nullable Supplier<LineReader> reopen, @Nullable Path file, Options options) {
        this.main = main;
        this.reopen = reopen;
        this.file = file;
        this.options = options;
    }

    /** Takes the definition whose {@code sub} line has just been read off the tape. */
    void define(Statement sub, SourceLine head, Tape tape) {
        Body known = bodies.get(sub.label());
        if (known != null && !known.foreign && !known.head.equals(head)) {
            throw sub.error("is also defined on line " + known.head.number() + "; give one of them another label");
        }
        if (!readSub(sub, head, tape, false)) {
            throw sub.error("is never closed; add " + sub.with(Keyword.ENDSUB));
        }
    }

    /** Returns whether a subprogram starts on this line. */
    boolean startsAt(String label, SourceLine line) {
        Body body = bodies.get(label);
        return body != null && body.head.equals(line);
    }

    /** Returns the subroutine or subprogram with an O word's label. */
    @Nullable
    Body find(String label) {
        if (!bodies.containsKey(label) && !searched) {
            searched = true;
            search(tape -> {
                index(tape, false, reopen == null);
                return tape;
            });
        }
        if (!bodies.containsKey(label) && soughtInFolder.add(label)) {
            Stream.concat(
                            Stream.ofNullable(file).map(program -> program.resolveSibling("")),
                            options.subroutinePath.stream())
                    .filter(folder -> Files.isDirectory(folder.toAbsolutePath()))
                    .forEachOrdered(folder -> readFileFor(label, folder));
        }
        return bodies.get(label);
    }

    /** Returns the lines from the one with an N number to the next M99, for Haas's M97. */
    @Nullable
    Body findLine(int number) {
        return bodies.computeIfAbsent(
                "N" + number, key -> search(tape -> fromLine(tape, number)).orElse(null));
    }

    /** Returns whether a tape is the main program's, and cannot be opened again. */
    boolean isStream(Tape tape) {
        return tape.equals(main) && reopen == null;
    }

    /** Returns where jumps from a line of a tape can land. */
    JumpTargets jumpTargets(Tape tape, int line) {
        if (!tape.equals(main)) {
            return targetsOfBodies.computeIfAbsent(
                    tape.kept(), lines -> new JumpTargets(new Tape(lines), line, options.blockDelete));
        }
        JumpTargets known = targetsOfMain;
        if (known == null || !known.covers(line)) {
            main.keepUntil(reopen == null ? Integer.MAX_VALUE : 0);
            known = search(text -> {
                text.rewind(0);
                return new JumpTargets(text, line, options.blockDelete);
            });
            targetsOfMain = known;
        }
        return known;
    }

    /** Makes a line of a tape the next, opening the main program again if that line has been let go. */
    void seek(Tape tape, int line, Toolpath budget) {
        if (!tape.seek(line) && reopen != null) {
            budget.spend((int)
                    Math.min(Integer.MAX_VALUE / 2, main.reopenAt(line, reopen.get()) / Flow.CHARACTERS_PER_STEP));
        }
    }

    <T> T search(Function<Tape, T> search) {
        if (reopen == null) {
            return main.lookAhead(search);
        }
        try (LineReader reader = reopen.get()) {
            return search.apply(new Tape(reader));
        }
    }

    /** Collects every subroutine. The O number that comes before any code is the main program's, and is left out. */
    private void index(Tape tape, boolean foreign, boolean pastStart) {
        boolean started = pastStart;
        List<SourceLine> open = null;
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            Cursor cursor = new Cursor(line.text());
            Statement statement = Statement.of(line, cursor, options.blockDelete);
            if (statement != null && statement.keyword() == Keyword.SUB) {
                readSub(statement, line, tape, foreign);
            } else if (statement != null && statement.keyword() == Keyword.NUMBER) {
                open = started ? new ArrayList<>() : null;
                if (open != null) {
                    bodies.putIfAbsent(statement.label(), new Body(allowance.admit(line), open, foreign));
                }
            } else if (cursor.atTapeMark()) {
                open = null;
            } else if (open != null) {
                open.add(allowance.admit(line));
            }
            started |= statement != null || Cursor.isLetter(cursor.peek()) || cursor.peek() == '#';
        }
    }

    /** Passes a definition, and keeps it unless it is known. Returns false if it has no end. */
    private boolean readSub(Statement sub, SourceLine head, Tape tape, boolean foreign) {
        Body known = bodies.get(sub.label());
        boolean wanted = known == null || (known.foreign && !foreign);
        List<SourceLine> lines = new ArrayList<>();
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            if (wanted) {
                lines.add(allowance.admit(line));
            }
            Statement statement = Statement.of(line, new Cursor(line.text()), options.blockDelete);
            if (statement != null && statement.is(sub.label(), Keyword.ENDSUB)) {
                if (wanted) {
                    bodies.put(sub.label(), new Body(head, lines, foreign));
                }
                return true;
            }
        }
        return false;
    }

    private Optional<Body> fromLine(Tape tape, int number) {
        Pattern start = Pattern.compile("(?i)\\s*+N\\s*+0*" + number + "(?![\\d.])");
        Pattern end = Pattern.compile("(?i)[^(;/]*M\\s*+0*+99(?!\\d)");
        List<SourceLine> lines = new ArrayList<>();
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            if (!lines.isEmpty() || start.matcher(line.text()).lookingAt()) {
                lines.add(allowance.admit(line));
                if (end.matcher(line.text()).lookingAt()) {
                    break;
                }
            }
        }
        return lines.stream().findFirst().map(head -> new Body(head, lines, false));
    }

    /** Reads name.ngc for a name, or a file such as O1234.nc for a number. An earlier folder's comes first. */
    private void readFileFor(String label, Path folder) {
        if (bodies.containsKey(label)) {
            return;
        }
        boolean named = label.startsWith("<");
        Pattern name = Pattern.compile(
                named
                        ? Pattern.quote(label.substring(1, label.length() - 1)) + "\\.ngc"
                        : "o?0*" + Pattern.quote(label) + "\\.(ngc|nc|tap|gcode)",
                Pattern.CASE_INSENSITIVE);
        try (Stream<Path> files = Files.list(folder.toAbsolutePath())) {
            Path found = files.filter(each ->
                            name.matcher(String.valueOf(each.getFileName())).matches() && Files.isRegularFile(each))
                    .min(Path::compareTo)
                    .orElse(null);
            if (found != null) {
                options.filesRead.accept(found);
                String shown = folder.resolve(found.getFileName()).toString();
                try (LineReader reader = new LineReader(TextDecoder.reader(Files.newInputStream(found)), shown)) {
                    index(new Tape(reader), true, true);
                }
            }
        } catch (IOException e) {
            throw new BlockError(
                    Fault.CONTROL_FLOW, "cannot read the file of o" + label + " (" + e + "); check its permissions");
        }
    }
}
