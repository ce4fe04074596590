package dev.kerf.verify.internal;

import dev.kerf.gcode.Instruction;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Lets a planner and a checker read one program, which is interpreted once. An instruction is held only until both have
 * taken it. The two may be on different threads. If reading fails, both get the same exception.
 */
public final class ProgramTee {
    private final Iterator<? extends Instruction> source;
    private final int batch;
    private final Branch planner = new Branch();
    private final Branch checker = new Branch();
    private @Nullable RuntimeException failure;

    /** Shares a program that nobody else reads. */
    public ProgramTee(Iterator<? extends Instruction> program) {
        this(program, 1);
    }

    /** Reads up to {@code batch} instructions at a time. That is quicker for a file, but would wait for more of a pipe. */
    public ProgramTee(Iterator<? extends Instruction> program, int batch) {
        source = program;
        this.batch = batch;
    }

    /** Returns the planner's view of the program. */
    public Iterator<Instruction> forPlanner() {
        return planner;
    }

    /** Returns the checker's view of the program. */
    public Iterator<Instruction> forChecker() {
        return checker;
    }

    /** Hands a branch all that the other has read before it, or else one more batch, if there is any. */
    private synchronized void fill(Branch branch) {
        if (!branch.behind.isEmpty()) {
            ArrayDeque<Instruction> empty = branch.own;
            branch.own = branch.behind;
            branch.behind = empty;
            return;
        }
        if (failure == null) {
            readBatch(branch.own, (branch == planner ? checker : planner).behind);
        }
        if (failure != null && branch.own.isEmpty()) {
            throw failure;
        }
    }

    private void readBatch(ArrayDeque<Instruction> own, ArrayDeque<Instruction> other) {
        try {
            while (own.size() < batch && source.hasNext()) {
                Instruction instruction = source.next();
                own.add(instruction);
                other.add(instruction);
            }
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private final class Branch implements Iterator<Instruction> {
        /** What comes next, which needs no lock, and what the other branch has read since. */
        private ArrayDeque<Instruction> own = new ArrayDeque<>();

        private ArrayDeque<Instruction> behind = new ArrayDeque<>();

        @Override
        public boolean hasNext() {
            if (own.isEmpty()) {
                fill(this);
            }
            return !own.isEmpty();
        }

        @Override
        public Instruction next() {
            if (!hasNext()) {
                throw new NoSuchElementException("the program has ended");
            }
            return own.remove();
        }
    }
}
