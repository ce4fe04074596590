package dev.kerf.gcode.internal.mcodes;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Event.Kind;
import dev.kerf.gcode.Fault;
import dev.kerf.gcode.FeedControl.Control;
import dev.kerf.gcode.internal.state.Options;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Numbers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The M codes that only a machine can carry out: LinuxCNC's lock-outs, its inputs and outputs, and those unknown to Kerf. */
public final class MachineCodes {
    public static final String WORDS = "PQLERIJK";

    /** M66's L: at once, on a rise, on a fall, when high, when low. */
    private static final int WAIT_MODES = 5;

    private MachineCodes() {}

    public static void run(Block.MCode code, Block block, State state) {
        int number = code.number();
        String name = "M" + number;
        state.modes.spindleInDoubt = true;
        // Fanuc and Haas leave these numbers to the machine's builder, who mostly gives them to clamps.
        boolean isPort =
                number >= 62 && number <= 68 && !state.parameters.language().macroB && block.hasAny(Block.mask("PE"));
        Options has = state.options;
        String flaw = isPort ? flaw(number, block, has) : "";
        if (!flaw.isEmpty()
                && (state.isLive()
                        || state.options.realMachine
                        || has.digitalPorts < Event.DIGITAL_PORTS
                        || has.analogPorts < Event.ANALOG_PORTS)) {
            throw new BlockError(Fault.MISSING_WORD, code.column(), name + " needs " + flaw);
        }
        if (isPort && flaw.isEmpty() && state.options.signals) {
            state.emit(portEvent(code, block, state));
            return;
        }
        boolean waitsForMove = isPort && (number == 62 || number == 63 || number == 67);

        if (!state.options.mCodes.contains(number)) {
            if (state.options.realMachine) {
                throw new BlockError(
                        Fault.UNSUPPORTED,
                        code.column(),
                        name
                                + " means nothing to Kerf, and this machine would move on without it; remove it, or list it in the machine file's m_codes if it may be passed");
            }
            state.warn(
                    name,
                    code.column(),
                    name + " means nothing to Kerf, " + (waitsForMove ? "and is ignored" : "which only stops for it"));
        }
        if (!waitsForMove) {
            handOver(number, block, state);
        }
    }

    /** LinuxCNC's M48 to M53, each of which locks out or frees some of the operator's controls. Elsewhere they are the builder's. */
    public static void lockOut(int number, Block block, State state) {
        if (state.parameters.language().macroB) {
            return;
        }
        Set<Control> named =
                switch (number) {
                    case 48, 49 -> Set.of(Control.FEED_OVERRIDE, Control.SPINDLE_OVERRIDE);
                    case 50 -> Set.of(Control.FEED_OVERRIDE);
                    case 51 -> Set.of(Control.SPINDLE_OVERRIDE);
                    case 53 -> Set.of(Control.FEED_HOLD);
                    default -> Set.of();
                };
        Set<Control> locks = new HashSet<>(state.modes.locks);
        if (number == 49 || (number >= 50 && block.has('P') && block.get('P') == 0)) {
            locks.addAll(named);
        } else {
            locks.removeAll(named);
        }
        state.modes.locks = Set.copyOf(locks);
    }

    /** Stops for a code that the host may know. It could be a clamp or a wait, through which no move may blend. */
    private static void handOver(int number, Block block, State state) {
        state.emit(
                state.options.signals
                        ? new Event.MCode(state.line, Kind.M_CODE, number, words(block))
                        : new Dwell(state.line, 0));
    }

    /** Says what a code for an input or an output lacks; empty if nothing. */
    private static String flaw(int number, Block block, Options has) {
        boolean analog = number > 66 || (number == 66 && block.has('E'));
        char port = analog ? 'E' : 'P';
        int ports = analog ? has.analogPorts : has.digitalPorts;
        double mode = block.has('L') ? block.peek('L') : 0;
        if (!block.has(port) || !isIndex(block.peek(port), ports)) {
            return port + ", the number of a port from 0 to " + (ports - 1);
        } else if (number > 66 && !block.has('Q')) {
            return "Q, the value";
        } else if (number != 66) {
            return "";
        } else if (analog && (block.has('P') || mode != 0)) {
            return "either P for a digital input, or E and L0 for an analog one";
        } else if (!isIndex(mode, WAIT_MODES)) {
            return "an L from 0 to " + (WAIT_MODES - 1);
        }
        return mode == 0 || (block.has('Q') && block.peek('Q') > 0) ? "" : "Q, the most seconds to wait, above zero";
    }

    private static boolean isIndex(double value, int count) {
        return Numbers.isWhole(value) && value >= 0 && Math.rint(value) < count;
    }

    private static Event portEvent(Block.MCode code, Block block, State state) {
        return switch (code.number()) {
            case 62, 63 -> output(Kind.DIGITAL_WITH_MOVE, block.get('P'), code.number() == 62 ? 1 : 0, state);
            case 64, 65 -> output(Kind.DIGITAL_NOW, block.get('P'), code.number() == 64 ? 1 : 0, state);
            case 67 -> output(Kind.ANALOG_WITH_MOVE, block.get('E'), block.get('Q'), state);
            case 68 -> output(Kind.ANALOG_NOW, block.get('E'), block.get('Q'), state);
            default -> {
                if (state.isLive()) {
                    // It would be held back with the move before it, and the next line needs its answer.
                    state.requireNoCompensation("M66", code.column());
                } else {
                    state.warn("M66", code.column(), "Kerf cannot know an input here, so M66 stops and does not wait");
                }
                yield new Event.MCode(state.line, Kind.INPUT, code.number(), words(block));
            }
        };
    }

    private static Event output(Kind kind, double port, double value, State state) {
        return new Event.Output(state.line, kind, (int) Math.round(port), value);
    }

    /** Returns the words that may go with an M code. */
    public static Map<Character, Double> words(Block block) {
        Map<Character, Double> words = new HashMap<>();
        for (int i = 0; i < WORDS.length(); i++) {
            char letter = WORDS.charAt(i);
            if (block.has(letter)) {
                words.put(letter, block.peek(letter));
            }
        }
        return words;
    }
}
