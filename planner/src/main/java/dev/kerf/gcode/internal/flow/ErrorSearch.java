package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Fault;
import dev.kerf.gcode.internal.motion.Targets;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * After a program's first error, reads on for others that do not follow from it. A refused line leaves the state in
 * doubt, so an error that depends on the state counts only once the doubt has passed.
 */
final class ErrorSearch {
    private static final int MOST_ERRORS = 5;
    private static final int MOST_LINES = 200_000;

    private final Flow flow;
    private final State state;
    private final List<Diagnostic> errors = new ArrayList<>();

    /** Which of X, Y and Z a refused line should have moved, and no later line has put right. */
    private int lostAxes;

    /** A refused line may have changed a mode, an offset or a parameter. */
    private boolean modesLost;

    private boolean feedLost;

    /** The one error to give, if a refused line has shown binary data or another controller's language. */
    private @Nullable RefusedException foreign;

    private ErrorSearch(Flow flow, State state) {
        this.flow = flow;
        this.state = state;
    }

    static RefusedException refusal(BlockError first, Flow flow, State state) {
        ErrorSearch search = new ErrorSearch(flow, state);
        search.errors.add(first.at(state.source));
        state.silence();
        if (search.recover(first)) {
            search.readOn();
        }
        return search.foreign != null ? search.foreign : first.refusal(search.errors);
    }

    private void readOn() {
        boolean more = true;
        for (int lines = 0; more && lines < MOST_LINES && errors.size() < MOST_ERRORS && flow.ready(); lines++) {
            state.path.ready.clear();
            try {
                more = flow.runLine();
                if (lostAxes != 0 && !state.modes.incremental) {
                    lostAxes &= ~letters(state.source);
                }
            } catch (BlockError error) {
                Diagnostic found = error.at(state.source);
                if (isIndependent(error.fault()) && errors.stream().noneMatch(old -> old.line() == found.line())) {
                    errors.add(found);
                }
                more = recover(error);
            } catch (UncheckedIOException unreadable) {
                more = false;
            }
        }
    }

    private boolean isIndependent(Fault fault) {
        return switch (fault) {
            case EXPECTED_WORD, BAD_NUMBER, NEGATIVE_VALUE, MODAL_CONFLICT, NOT_INTEGER, REPEATED_WORD, UNSUPPORTED ->
                true;
            case INVALID_TARGET, UNKNOWN_TOOL, ARC_RADIUS, COMPENSATION -> !modesLost && lostAxes == 0;
            case NO_FEED -> !modesLost && !feedLost;
            case LIMIT, IN_DOUBT -> false;
            default -> !modesLost;
        };
    }

    /** Notes what the refused line leaves in doubt, and returns whether reading on makes sense. */
    private boolean recover(BlockError error) {
        Fault fault = error.fault();
        int letters = letters(state.source);
        BlockError language = ForeignPrograms.errorFor(state.source.text());
        if (new Cursor(state.source.text()).looksBinary()) {
            BlockError binary = new BlockError(
                    Fault.NOT_TEXT,
                    "this is binary data and not G-code; give the text file that the CAM program's post wrote");
            foreign = binary.refusal(new SourceLine(state.source.source(), state.source.number(), ""));
        } else if (language != null && fault != Fault.IN_DOUBT) {
            foreign = language.refusal(state.source);
        }
        if (foreign != null
                || fault == Fault.LIMIT
                || fault == Fault.CONTROL_FLOW
                || fault == Fault.LINE_TOO_LONG
                || Statement.of(state.source, new Cursor(state.source.text()), false) != null) {
            return false;
        }
        if (skipArc(fault)) {
            return true;
        }
        lostAxes |= letters & Block.mask("XYZ");
        feedLost |= fault == Fault.NO_FEED || (letters & Block.mask("FS")) != 0;
        modesLost |= fault == Fault.NO_MOTION_MODE || state.compensation.isActive() || !salvageMotion();
        state.dropHeldMoves();
        state.path.position = state.position;
        return true;
    }

    /** An arc with a wrong centre or radius still says where it ends, so the lines after it can be judged. */
    private boolean skipArc(Fault fault) {
        Code motion = state.modes.motion;
        if ((fault != Fault.INVALID_TARGET && fault != Fault.ARC_RADIUS)
                || (motion != Code.G2 && motion != Code.G3)
                || flow.block().hasAny(Block.POLAR)
                || state.compensation.isActive()) {
            return false;
        }
        state.position = Targets.of(flow.block(), state);
        state.path.position = state.position;
        return true;
    }

    /** Takes G0 to G3 from the refused line, and returns false if it has another G code or sets a parameter. */
    private boolean salvageMotion() {
        Cursor cursor = new Cursor(state.source.text());
        try {
            while (!cursor.skipComments()) {
                int c = cursor.peek();
                cursor.advance();
                if (c == 'G') {
                    Code code = Code.of(cursor.number());
                    if (code == null || code.tenths > Code.G3.tenths) {
                        return false;
                    }
                    state.modes.motion = code;
                } else if (c == '=') {
                    return false;
                }
            }
            return true;
        } catch (BlockError unreadable) {
            return false;
        }
    }

    /** Returns the letters that stand before a line's first comment. */
    private static int letters(SourceLine line) {
        int letters = 0;
        Cursor cursor = new Cursor(line.text());
        for (int c = cursor.peek(); c != '(' && !cursor.atEnd(); c = cursor.peek()) {
            letters |= Cursor.isLetter(c) ? Block.bit((char) c) : 0;
            cursor.advance();
        }
        return letters;
    }
}
