package dev.kerf.fuzz;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.gcode.ShortBudget;
import dev.kerf.gcode.TextDecoder;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import java.io.ByteArrayInputStream;
import java.util.stream.Stream;

/** Any bytes are either refused in due form or give moves that join end to start. */
public final class GcodeTarget {
    private static final int MOST_INSTRUCTIONS = 5000;
    private static final Machine MILL = Machine.defaultMill();
    private static final Setup SETUP =
            ShortBudget.setup().defaultTool(Tool.of(10, 3)).probesRunToEnd(true).build();

    private GcodeTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Refusals.allowed(() -> {
            try (Program program = open(input)) {
                Position at = MILL.start();
                for (int count = 0; count < MOST_INSTRUCTIONS && program.hasNext(); count++) {
                    if (program.next() instanceof Move move) {
                        if (!same(move.start(), at)) {
                            throw new AssertionError(move + " does not start at " + at);
                        }
                        move.pointAt(0.5);
                        at = move.end();
                    }
                }
            }
        });
    }

    /** A text that names a dialect is read in it. Jumps differ between a stream and a text, so each gets half. */
    private static Program open(byte[] input) {
        String text = TextDecoder.decode(input);
        Setup.Builder setup = SETUP.toBuilder().leastIncrements(text.contains("increments"));
        Stream.of(Dialect.values()).filter(each -> text.contains(each.key())).forEach(setup::dialect);
        return input.length % 2 == 0
                ? Program.read(new ByteArrayInputStream(input), "part.ngc", MILL, setup.build())
                : Program.parse(text, MILL, setup.build());
    }

    private static boolean same(Position one, Position other) {
        return Axis.ALL.stream().allMatch(axis -> one.get(axis) == other.get(axis));
    }
}
