package dev.kerf.gcode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.internal.syntax.Block;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.RefusedException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Runs programs written on one line, with " / " between their lines. */
final class Programs {
    static final Machine MILL = Machine.defaultMill();

    /** Every tool is 6 mm across. Tool 2 is 10 mm across and 30 mm long. */
    static final Setup TOOLS =
            Setup.builder().defaultTool(Tool.of(0, 6)).tool(2, Tool.of(30, 10)).build();

    private Programs() {}

    static List<Instruction> run(String program, Setup setup) {
        return requireChained(
                Program.parse(program.replace(" / ", "\n"), MILL, setup).toList());
    }

    static List<Instruction> run(String program) {
        return run(program, TOOLS);
    }

    static List<Instruction> requireChained(List<Instruction> instructions) {
        Position position = MILL.start();
        for (Instruction instruction : instructions) {
            if (instruction instanceof Move move) {
                assertThat(move.start()).isEqualTo(position);
                assertThat(move instanceof Line && move.end().equals(position))
                        .as("a move of no length")
                        .isFalse();
                position = move.end();
            }
        }
        return instructions;
    }

    static List<Move> moves(String program) {
        return run(program).stream()
                .filter(Move.class::isInstance)
                .map(Move.class::cast)
                .toList();
    }

    static List<Event.Kind> events(String program) {
        return run(program).stream()
                .filter(Event.class::isInstance)
                .map(event -> ((Event) event).kind())
                .toList();
    }

    static String trace(String program) {
        return trace(run(program));
    }

    /** Returns moves and dwells as G-code in machine coordinates, with the axes that change and absolute centres. */
    static String trace(List<Instruction> instructions) {
        List<String> lines = new ArrayList<>();
        for (Instruction instruction : instructions) {
            if (instruction instanceof Dwell dwell) {
                lines.add("G4 P" + shown(dwell.seconds()));
            } else if (instruction instanceof Move move) {
                lines.add(describe(move));
            }
        }
        return String.join(" / ", lines);
    }

    static List<Diagnostic> refusal(String program) {
        RefusedException refused = catchThrowableOfType(RefusedException.class, () -> {
            try (Program reading = Program.parse(program.replace(" / ", "\n"), MILL, TOOLS)) {
                reading.forEachRemaining(instruction -> {});
            }
        });
        assertThat(refused).as("the refusal").isNotNull();
        return refused.diagnostics();
    }

    static List<String> warnings(String program) {
        List<String> warnings = new ArrayList<>();
        run(
                program,
                TOOLS.toBuilder()
                        .warnings(warning -> warnings.add(warning.toString()))
                        .build());
        return warnings;
    }

    private static String describe(Move move) {
        StringBuilder text = new StringBuilder(
                move instanceof Arc arc
                        ? (arc.sweep() < 0 ? "G2" : "G3")
                        : move instanceof Spline ? "G5" : move.feed().isRapid() ? "G0" : "G1");
        for (Axis axis : Axis.ALL) {
            if (move.end().get(axis) != move.start().get(axis)) {
                text.append(' ').append(axis).append(shown(move.end().get(axis)));
            }
        }
        if (move instanceof Arc arc) {
            for (Axis axis : Axis.ALL.subList(0, 3)) {
                if (axis != arc.plane().normal()) {
                    text.append(' ')
                            .append(Block.offsetLetter(axis))
                            .append(shown(arc.centre().get(axis)));
                }
            }
        }
        return text.toString();
    }

    private static String shown(double value) {
        return BigDecimal.valueOf(Math.round(value * 1000), 3)
                .stripTrailingZeros()
                .toPlainString();
    }
}
