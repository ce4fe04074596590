package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.OffsetTables;
import dev.kerf.grbl.GrblServer;
import dev.kerf.grbl.StateFile;
import dev.kerf.grbl.StateFile.State;
import dev.kerf.machine.Axis;
import dev.kerf.run.Session;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings in force, and with a state file the keeping of them and of the offsets. What cannot be kept does not change. */
final class Eeprom {
    private static final String WAY_OUT = "$X keeps those offsets, and $RST=# drops them";

    private final Session session;
    private final @Nullable StateFile file;
    private final GrblSettings defaults;
    private final OffsetTables defaultTables;
    private GrblSettings settings;

    /** As the interpreter gives them, which may list more zeros than the file. */
    private OffsetTables tables;

    /** The axes with no home switch whose stored offsets the operator has yet to confirm. */
    private List<Axis> unconfirmed = List.of();

    /** Gives the session the stored settings, and the parser the stored offsets. */
    Eeprom(Session session, Parser parser, GrblServer.Options options) {
        this.session = session;
        file = options.state();
        defaults = new GrblSettings(session.machine(), !options.real());
        defaultTables = parser.interpreter().tables();
        settings = defaults;
        if (file != null) {
            settings = defaults.with(file.state().settings());
            parser.interpreter().restore(file.state().tables());
            settings.applyTo(session);
            unconfirmed = options.real() ? file.unreferenced() : List.of();
        }
        tables = parser.interpreter().tables();
    }

    GrblSettings settings() {
        return settings;
    }

    void set(GrblSettings next) throws Refusal {
        if (!next.writable().equals(settings.writable())) {
            requireNoProblem();
            store(tables, next);
        }
        next.applyTo(session);
    }

    /** Whether these tables need not be written. */
    boolean holds(OffsetTables latest) {
        return file == null || latest.equals(tables);
    }

    void set(OffsetTables next) throws Refusal {
        store(next, settings);
    }

    /** Goes back to the machine file's settings, or its offsets, or both. Only the offsets' return ends a problem of the file. */
    List<String> restore(boolean ofSettings, boolean ofOffsets) throws Refusal {
        List<String> messages = new ArrayList<>();
        if (!ofOffsets) {
            requireNoProblem();
        } else if (file != null && file.isUnreadable()) {
            try {
                messages.add(Reports.message(
                        "The old state file is kept as " + file.setAside().getFileName()));
            } catch (IOException failure) {
                throw cannotWrite(file, failure);
            }
        }
        store(ofOffsets ? defaultTables : tables, ofSettings ? defaults : settings);
        settings.applyTo(session);
        unconfirmed = ofOffsets ? List.of() : unconfirmed;
        return messages;
    }

    /** For {@code $X}: takes offsets that were in doubt for right. */
    void accept() throws Refusal {
        if (file != null && file.isUnreadable()) {
            requireNoProblem();
        } else if (file != null && file.problem().isPresent()) {
            store(tables, settings);
        }
        unconfirmed = List.of();
    }

    /** Why the machine must stay locked, and the way out; or nothing. */
    List<String> problem() {
        if (file == null || file.problem().isEmpty()) {
            return unconfirmed.isEmpty()
                    ? List.of()
                    : List.of("The stored offsets of " + unconfirmed + " may be stale, with no home switch", WAY_OUT);
        }
        return List.of(
                "The state file " + file.problem().orElseThrow(),
                file.isUnreadable() ? "$RST=* sets it aside, and starts from the machine file" : WAY_OUT);
    }

    private void requireNoProblem() throws Refusal {
        if (file != null && file.problem().isPresent()) {
            throw new Refusal(Refusal.STORAGE_FAILED, String.join("; ", problem()));
        }
    }

    private void store(OffsetTables nextTables, GrblSettings nextSettings) throws Refusal {
        if (file != null) {
            try {
                file.write(new State(nextTables, nextSettings.writable()));
            } catch (IOException failure) {
                throw cannotWrite(file, failure);
            }
        }
        tables = nextTables;
        settings = nextSettings;
    }

    private static Refusal cannotWrite(StateFile file, IOException failure) {
        boolean bare = failure instanceof FileSystemException named && named.getReason() == null;
        return new Refusal(
                Refusal.STORAGE_FAILED,
                "nothing has changed, as the state cannot be written ("
                        + (bare ? failure.getClass().getSimpleName() : failure.getMessage()) + ") to " + file.path());
    }
}
