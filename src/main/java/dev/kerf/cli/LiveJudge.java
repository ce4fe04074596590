package dev.kerf.cli;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;

/** Judges a program as a live session is fed it. One thread adds its instructions, while another judges the ticks. */
final class LiveJudge implements Job.Judge {
    private final ProgramSource program;
    private final IntSupplier fallbackStops;
    private final TrajectoryChecker checker;
    private final Queue<Instruction> unjudged = new ConcurrentLinkedQueue<>();
    private final AtomicLong moves = new AtomicLong();
    private final AtomicLong toolChanges = new AtomicLong();
    private final AtomicLong pauses = new AtomicLong();
    private long movesReached;

    LiveJudge(ProgramSource program, IntSupplier fallbackStops) {
        this.fallbackStops = fallbackStops;
        this.program = program;
        Iterator<Instruction> arrived = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !unjudged.isEmpty();
            }

            @Override
            public Instruction next() {
                Instruction instruction = unjudged.remove();
                movesReached += instruction instanceof Move ? 1 : 0;
                return instruction;
            }
        };
        checker = TrajectoryChecker.of(program.machine(), arrived, Rules.overridden());
    }

    /** Call it before the session gets the instruction. */
    void add(Instruction instruction) {
        if (instruction instanceof Move) {
            moves.incrementAndGet();
        } else if (instruction instanceof Event event) {
            toolChanges.addAndGet(event.kind() == Event.Kind.TOOL_CHANGE ? 1 : 0);
            pauses.addAndGet(event.kind() == Event.Kind.PAUSE || event.kind() == Event.Kind.OPTIONAL_PAUSE ? 1 : 0);
        }
        unjudged.add(instruction);
    }

    /** A file has been counted beforehand; a stream is counted as it comes. */
    Job.Contents contents() {
        return program.contents().moves() > 0
                ? program.contents()
                : new Job.Contents(false, moves.get(), toolChanges.get(), pauses.get(), 1);
    }

    @Override
    public TrajectoryChecker checker() {
        return checker;
    }

    @Override
    public double progress(double time) {
        return program.contents().moves() == 0
                ? Double.NaN
                : movesReached / (program.contents().moves() + 1.0);
    }

    @Override
    public int fallbackStops() {
        return fallbackStops.getAsInt();
    }
}
