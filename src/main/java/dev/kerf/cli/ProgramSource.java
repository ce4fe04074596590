package dev.kerf.cli;

import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Setup;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Diagnostic.Severity;
import dev.kerf.machine.Machine;
import dev.kerf.path.Travel;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Trajectory;
import dev.kerf.verify.ProgramTee;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.io.IOException;
import java.util.Iterator;

/**
 * A G-code program. It is interpreted twice: once to refuse it before any motion, and once as it is planned.
 *
 * @param setup prints no warnings, as the first reading has done so
 */
record ProgramSource(InputFile file, Machine machine, Setup setup, int threads, Job.Contents contents)
        implements Job.Source {
    private static final int MOVES_BETWEEN_UPDATES = 1 << 16;

    static ProgramSource read(
            InputFile file, MachineConfig config, InterpreterOptions options, int threads, Terminal terminal)
            throws IOException {
        Machine machine = options.machine(config);
        long moves = 0;
        long toolChanges = 0;
        long pauses = 0;
        try (Program program = options.open(file, config, terminal::report);
                Progress progress = new Progress(terminal)) {
            while (program.hasNext()) {
                Instruction instruction = program.next();
                if (instruction instanceof Move move) {
                    Travel.check(machine, move);
                    if (++moves % MOVES_BETWEEN_UPDATES == 0) {
                        progress.reading(move.line());
                    }
                } else if (instruction instanceof Event event) {
                    toolChanges += event.kind() == Event.Kind.TOOL_CHANGE ? 1 : 0;
                    pauses += event.kind() == Event.Kind.PAUSE || event.kind() == Event.Kind.OPTIONAL_PAUSE ? 1 : 0;
                }
            }
        }
        if (moves == 0) {
            terminal.report(new Diagnostic(Severity.WARNING, file.name(), 0, 0, "the program moves nothing", ""));
        }
        Job.Contents contents = new Job.Contents(false, moves, toolChanges, pauses, 1);
        return new ProgramSource(file, machine, options.setup(config, warning -> {}), threads, contents);
    }

    /** A program that is read only once, while it runs, so that its contents are not known yet. */
    static ProgramSource unread(InputFile file, MachineConfig config, InterpreterOptions options, Terminal terminal) {
        Job.Contents none = new Job.Contents(false, 0, 0, 0, 1);
        return new ProgramSource(file, options.machine(config), options.setup(config, terminal::report), 1, none);
    }

    @Override
    public Job.Motion start() throws IOException {
        return new Reading(file.openProgram(machine, setup));
    }

    private final class Reading implements Job.Motion {
        private final Program program;
        private final Trajectory trajectory;
        private final TrajectoryChecker checker;
        private long movesReached;

        Reading(Program program) {
            this.program = program;
            ProgramTee tee = new ProgramTee(program);
            checker = TrajectoryChecker.of(machine, counted(tee.forChecker()), Rules.planned());
            trajectory = Planner.plan(machine, tee.forPlanner(), threads);
        }

        /** The checker reads a move as the tool gets there, which tells how far the job is. */
        private Iterator<Instruction> counted(Iterator<Instruction> instructions) {
            return new Iterator<>() {
                @Override
                public boolean hasNext() {
                    return instructions.hasNext();
                }

                @Override
                public Instruction next() {
                    Instruction instruction = instructions.next();
                    movesReached += instruction instanceof Move ? 1 : 0;
                    return instruction;
                }
            };
        }

        @Override
        public Trajectory trajectory() {
            return trajectory;
        }

        @Override
        public TrajectoryChecker checker() {
            return checker;
        }

        @Override
        public double progress(double time) {
            return movesReached / (contents.moves() + 1.0);
        }

        @Override
        public void close() throws IOException {
            try (program) {
                trajectory.close();
            }
        }
    }
}
