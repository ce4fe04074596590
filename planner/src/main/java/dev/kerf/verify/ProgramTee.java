package dev.kerf.verify;

import dev.kerf.gcode.Instruction;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Lets a planner and a checker read one program, which is interpreted once. Only the instructions that one has read and
 * the other has not are held. The two may be on different threads. If reading fails, both get the same exception.
 */
public final class ProgramTee {
    private final Iterator<? extends Instruction> source;
    private final Branch planner = new Branch();
    private final Branch checker = new Branch();
    private @Nullable RuntimeException failure;

    /** Shares a program that nobody else reads. */
    public ProgramTee(Iterator<? extends Instruction> program) {
        source = program;
    }

    /** Returns the planner's view of the program. */
    public Iterator<Instruction> forPlanner() {
        return planner;
    }

    /** Returns the checker's view of the program. */
    public Iterator<Instruction> forChecker() {
        return checker;
    }

    private synchronized boolean fill(Branch branch) {
        if (!branch.unread.isEmpty()) {
            return true;
        }
        if (failure != null) {
            throw failure;
        }
        try {
            if (!source.hasNext()) {
                return false;
            }
            Instruction instruction = source.next();
            planner.unread.add(instruction);
            checker.unread.add(instruction);
            return true;
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        }
    }

    private synchronized Instruction take(Branch branch) {
        if (!fill(branch)) {
            throw new NoSuchElementException("the program has ended");
        }
        return branch.unread.remove();
    }

    private final class Branch implements Iterator<Instruction> {
        private final ArrayDeque<Instruction> unread = new ArrayDeque<>();

        @Override
        public boolean hasNext() {
            return fill(this);
        }

        @Override
        public Instruction next() {
            return take(this);
        }
    }
}
