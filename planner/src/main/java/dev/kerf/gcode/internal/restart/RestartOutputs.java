package dev.kerf.gcode.internal.restart;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Event.Kind;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.machine.internal.Copyable;
import java.util.Map;
import java.util.TreeMap;

/** The tool, the spindle, the coolant and the outputs of M62 to M68 as a run of events has left them. */
final class RestartOutputs extends Copyable<RestartOutputs> {
    /** Negative before the first tool change. */
    private double tool = -1;

    private double speed;
    private Kind spindle = Kind.SPINDLE_OFF;
    /** How long the program waited for the spindle, in seconds, between starting it and its next cut. */
    private double spinUp;

    private boolean starting;
    private boolean mist;
    private boolean flood;

    /** The last event of each port. The analog ones are numbered after the digital. */
    private Map<Integer, Event.Output> ports = new TreeMap<>();

    /** Takes an instruction, and returns whether it is an event that leaves something set. */
    boolean accept(Instruction instruction) {
        if (instruction instanceof Dwell dwell && starting) {
            spinUp += dwell.seconds();
        } else if (instruction instanceof Move move && !move.feed().isRapid()) {
            starting = false;
        }
        return instruction instanceof Event event && set(event);
    }

    private boolean set(Event event) {
        switch (event.kind()) {
            case TOOL_CHANGE -> tool = event.value();
            case SPINDLE_SPEED -> speed = event.value();
            case SPINDLE_CLOCKWISE, SPINDLE_COUNTERCLOCKWISE -> {
                spindle = event.kind();
                speed = event.value();
                spinUp = 0;
                starting = true;
            }
            case SPINDLE_OFF -> spindle = Kind.SPINDLE_OFF;
            case MIST_ON -> mist = true;
            case FLOOD_ON -> flood = true;
            case COOLANT_OFF -> {
                mist = false;
                flood = false;
            }
            default -> {
                if (!(event instanceof Event.Output output)) {
                    return false;
                }
                ports.put(output.port() + (output.isDigital() ? 0 : Event.DIGITAL_PORTS), output);
            }
        }
        return true;
    }

    @Override
    public RestartOutputs copy() {
        RestartOutputs copy = super.copy();
        copy.ports = new TreeMap<>(ports);
        return copy;
    }

    /** Whether the program has loaded a tool. */
    boolean hasTool() {
        return tool >= 0;
    }

    void loadTool(State state) {
        if (hasTool()) {
            state.emit(Kind.TOOL_CHANGE, tool);
        }
    }

    /** Sets the ports. One may fire a torch, so the tool must have arrived. Those that go with a move still wait for one. */
    void setPorts(State state) {
        ports.values()
                .forEach(last -> state.emit(new Event.Output(state.line, last.kind(), last.port(), last.value())));
    }

    /** Switches on what is on, in the order of a line of G-code, and waits for the spindle as the program did. */
    void switchOn(State state) {
        if (speed != 0) {
            state.emit(Kind.SPINDLE_SPEED, speed);
        }
        if (spindle != Kind.SPINDLE_OFF) {
            state.emit(spindle, speed);
        }
        if (mist) {
            state.emit(Kind.MIST_ON, 0);
        }
        if (flood) {
            state.emit(Kind.FLOOD_ON, 0);
        }
        if (spindle != Kind.SPINDLE_OFF && spinUp > 0) {
            state.emit(new Dwell(state.line, spinUp));
        }
    }
}
