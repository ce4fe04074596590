package dev.kerf.gcode.internal.motion;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;

/** G31 and G38.2 to G38.5. Until a machine answers, the probe is taken to touch at the very end of its move. */
public final class Probes {
    private static final int TOUCHED_AT = 5061;
    private static final int TOUCHED = 5070;
    private static final int MACH3_TOUCHED_AT = 2000;

    /** In mm. After G38, LinuxCNC's own simulation takes the tool to stand this far short of the end. */
    private static final double BACK_OFF = 0.254;

    private Probes() {}

    /** A Fanuc or Haas lathe has no G38, so one comes from a sender, whose F is a minute's. */
    public static void run(Block block, Code code, State state) {
        Code feedMode = state.modes.feedMode;
        state.modes.feedMode = state.rules.lathe && code != Code.G31 && feedMode == Code.G95 ? Code.G94 : feedMode;
        probe(block, code, state);
        state.modes.feedMode = feedMode;
    }

    private static void probe(Block block, Code code, State state) {
        if (!state.probing.runsToEnd && !state.isLive()) {
            throw block.refusal(
                    Fault.UNSUPPORTED,
                    code,
                    "(probing) cannot run live, because Kerf has no probe to stop it; remove it, and set the"
                            + " offset with G10");
        }
        if (!block.hasAny(Block.AXES)) {
            throw block.refusal(Fault.NO_AXIS_WORDS, code, "needs an axis word, the end of the search; add one");
        }
        int column = block.column(code);
        state.requireNoCompensation(code.toString(), column);
        state.path.column = column;
        Position start = state.position;
        // A search may start from wherever a tool change has left the axis that it moves.
        for (Axis axis : Axis.ALL) {
            state.modes.displaced &= block.has(Block.letter(axis)) ? ~Block.mask(axis.name()) : ~0;
        }
        Position end = Targets.of(block, state);
        Feed feed = Feeds.of(block, code, state, end, Toolpath.samePlace(start, end));
        if (!state.isLive()) {
            state.warn(
                    "probe",
                    column,
                    "Kerf cannot know where a probe touches, so every probing move runs to its end and is taken to"
                            + " touch there");
        } else if (code != Code.G31 && Toolpath.same(start, end)) {
            throw block.refusal(Fault.INVALID_TARGET, code, "ends where it starts; give it some way to search");
        }
        if (state.frames.tipFrame() != null && !Toolpath.sameAngles(start, end)) {
            throw block.refusal(
                    Fault.UNSUPPORTED,
                    code,
                    "cannot turn a rotary axis under tool-centre-point control or G68.2; turn it on the line before");
        }
        // At fixed angles the motors go as straight as the tip.
        Position motors = state.path.placement.motorsAt(end);
        state.onMotors(() -> {
            if (state.isLive() && !Toolpath.same(state.path.position, motors)) {
                state.emit(Event.Kind.PROBE, code.tenths / 10.0);
            }
            state.moveTo(motors, feed, PathMode.EXACT_STOP);
        });
        state.probing.skipped = code == Code.G31;
        record(end, true, column, state);
        double length = Toolpath.distance(start, end);
        if (code != Code.G31 && !Toolpath.samePlace(start, end)) {
            state.position = end.towards(start, Math.min(1, BACK_OFF / length));
        }
    }

    public static void answer(Answer.Probe probe, State state) {
        state.path.resumeAt(probe.rest());
        state.position = state.path.position;
        record(
                state.path.placement.pointAt(probe.at()),
                probe.outcome() != Answer.Outcome.MISSED && !probe.failed(),
                0,
                state);
    }

    private static void record(Position at, boolean touched, int column, State state) {
        state.probing.contact = at;
        if (state.parameters.language().macroB) {
            return;
        }
        double[] point = state.frames.toProgram(at);
        for (Axis axis : Axis.ALL) {
            double value = point[axis.ordinal()] / (axis.isRotary() ? 1 : state.modes.unit);
            state.parameters.set(TOUCHED_AT + axis.ordinal(), value, column);
            if (state.probing.skipped) {
                state.parameters.set(MACH3_TOUCHED_AT + axis.ordinal(), value, column);
            }
        }
        state.parameters.set(TOUCHED, touched ? 1 : 0, column);
    }
}
