package dev.kerf.gcode.internal.block;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.dialect.DialectRules;
import dev.kerf.gcode.internal.dialect.Trait;
import dev.kerf.gcode.internal.mcodes.Outcome;
import dev.kerf.gcode.internal.state.Modes;
import dev.kerf.gcode.internal.state.Options;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Numbers;
import dev.kerf.gcode.internal.text.SourceLine;
import java.util.List;

/** Sets the modes in which a program starts: the machine's startup code, then the dialect's, then the user's options. */
public final class Startup {
    private Startup() {}

    /** Throws a {@link RefusedException} if the startup code is at fault. */
    public static void run(State state, Dialect dialect) {
        state.rules = DialectRules.of(Dialect.LINUXCNC);
        Options options = state.options;
        SourceLine before = state.source;
        List<String> lines = options.startupCode.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            state.source = new SourceLine("startup code", i + 1, lines.get(i));
            try {
                runLine(state);
            } catch (BlockError error) {
                throw error.refusal(state.source);
            }
        }
        state.source = before;
        state.modes.retractChosen = false;
        if (!state.path.ready.isEmpty()) {
            state.path.ready.clear();
            state.path.placement.forgetTool();
        }
        state.unit.stated = state.unit.named || options.inches != null || options.assumedInches != null;
        state.unit.named = false;
        state.modes.absoluteCentres |= options.absoluteArcCentres;
        Boolean inches = options.assumedInches;
        if (inches != null) {
            state.modes.unit = inches ? Numbers.INCH : 1;
        }
        try {
            enter(state, dialect);
        } catch (BlockError error) {
            throw error.refusal(new SourceLine("preset parameters", 0, ""));
        }
    }

    /** Switches from LinuxCNC's dialect to another, with the modes that it starts in. */
    public static void enter(State state, Dialect dialect) {
        DialectRules rules = DialectRules.of(dialect);

        state.rules = rules;
        state.startParameters(rules.language);
        Modes modes = state.modes;
        modes.retractToStart |= rules.has(Trait.RETRACTS_TO_START) && !modes.retractChosen;
        if (rules.has(Trait.STARTS_IN_RAPID) && modes.motion == Code.G80) {
            modes.motion = Code.G0;
            modes.plainMotion = Code.G0;
        }
        if (rules.lathe) {
            modes.plane = Plane.XZ;
            modes.diameters = true;
            modes.feedMode = Code.G95;
            modes.feed = 0;
            state.turning = true;
        }
    }

    private static void runLine(State state) {
        long moves = state.path.moves;
        Outcome outcome = new BlockRunner().run(new Cursor(state.source.text()), state);
        if (outcome != Outcome.NEXT || state.path.moves != moves) {
            throw new BlockError(
                    Fault.UNSUPPORTED, "startup code may only set modes; remove its moves, calls and program ends");
        }
    }
}
