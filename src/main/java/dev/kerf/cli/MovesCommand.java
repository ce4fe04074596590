package dev.kerf.cli;

import dev.kerf.cli.format.MovesCsv;
import dev.kerf.cli.io.InputFile;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.option.InterpreterOptions;
import dev.kerf.cli.option.MachineOption;
import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Reading;
import dev.kerf.machine.Machine;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.internal.path.Travel;
import dev.kerf.report.Job;
import dev.kerf.report.internal.SourceLines;
import dev.kerf.report.internal.tally.ProgramSource;
import dev.kerf.report.internal.tally.WorkFit;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "moves", description = "Prints the moves that a program makes, as CSV in machine coordinates.")
final class MovesCommand implements KerfCommand {
    @Parameters(paramLabel = "PROGRAM", description = "G-code; - for standard input.")
    private Path path = Path.of("-");

    @Mixin
    private final MachineOption machine = new MachineOption();

    @Mixin
    private final InterpreterOptions interpreter = new InterpreterOptions();

    @Override
    public int execute(Terminal terminal) throws IOException {
        MachineConfig config = interpreter.applyTo(machine.load(terminal), terminal::report);
        try (InputFile file = new InputFile(path, terminal).spool()) {
            // Checked first, so that a refused program leaves no rows that could pass for all of it.
            WorkFit.check(file, config);
            ProgramSource source = new ProgramSource(file, config.withWorkZeroAnywhere(), 1, terminal::report);
            try {
                source.check(next -> requireTravel(source.machine(), next), Long.MAX_VALUE, new Job.Progress() {});
            } catch (RefusedException refused) {
                throw SourceLines.locate(refused, file);
            }
            source.reading()
                    .filter(MovesCommand::isNotable)
                    .map(Reading::sentence)
                    .ifPresent(terminal::note);
            MovesCsv csv = new MovesCsv(terminal.data(), source.machine());
            try (Program program = source.open()) {
                while (program.hasNext()) {
                    csv.write(program.next());
                }
            }
        }
        return DONE;
    }

    private static void requireTravel(Machine limits, Instruction instruction) {
        if (instruction instanceof Move move) {
            Travel.check(limits, move);
        }
    }

    private static boolean isNotable(Reading reading) {
        return reading.dialect() != Dialect.LINUXCNC
                || reading.assumedUnit().isPresent()
                || reading.toolsAssumed()
                || reading.fromLine().isPresent();
    }
}
