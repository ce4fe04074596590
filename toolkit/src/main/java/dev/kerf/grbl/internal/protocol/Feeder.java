package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Dwell;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.feed.Waits;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Gives the session the work of one line at a time, and says when that line's {@code ok} is due. It never waits. */
final class Feeder {
    /** Grbl's planner holds this many jogs. Senders count on it: it bounds how far the machine runs on after the key. */
    static final int MOST_JOGS = 15;

    /** Jogs that are too short to keep their feed are taken until they fill the session's look-ahead, up to this many. */
    private static final int MOST_SHORT_JOGS = 128;

    /** gSender stops sending when it is told of less room than this, so the look-ahead is reported as that much longer. */
    private static final int SPARE_JOGS = 3;

    /**
     * A line that has been accepted.
     *
     * @param mayStart whether the session may be given its instructions
     * @param waits the machine finishes the line before it is answered
     */
    private record Task(List<Instruction> instructions, BooleanSupplier mayStart, boolean waits) {}

    private final Session session;
    private final Parser parser;
    private final Verdicts verdicts;

    /** The jogs that the session has and has not finished. */
    private final ArrayDeque<Instruction> jogs = new ArrayDeque<>();

    private @Nullable Task task;
    private boolean announced;
    private boolean given;

    /** The program's zero, as of the line that is being carried out. */
    private WorkFrame zero;

    Feeder(Session session, Parser parser, Verdicts verdicts) {
        this.session = session;
        this.parser = parser;
        this.verdicts = verdicts;
        zero = parser.zero();
    }

    /** Takes a line of G-code. If it changes an offset, the machine first finishes what came before. */
    void program(List<Instruction> instructions) {
        // An idle machine stays so through a line with no move, so that a command that needs that can follow at once.
        boolean brief = isIdle() && instructions.stream().noneMatch(Move.class::isInstance);
        program(instructions, brief || instructions.stream().anyMatch(Feeder::isWaitedFor));
    }

    /** The same, but the line ends only once the machine has finished it. */
    void programAndWait(List<Instruction> instructions) {
        program(instructions, true);
    }

    private void program(List<Instruction> instructions, boolean waits) {
        boolean shifts = !parser.zero().equals(zero);
        take(new Task(instructions, () -> !shifts || isIdle(), waits));
    }

    void jog(List<Instruction> moves) {
        take(new Task(moves, () -> moves.isEmpty() || admitJog(moves.get(0)), false));
    }

    /** Seeks the switches of these axes, or with none makes the moves. */
    void home(Set<Axis> axes, List<Instruction> moves) {
        take(new Task(moves, () -> axes.isEmpty() || session.home(axes), true));
    }

    private void take(Task next) {
        task = next;
        announced = false;
        given = false;
    }

    /** Does what can be done for the line in hand, and returns whether that has ended it. */
    boolean advance() {
        Task line = task;
        if (line == null || !(announced || line.mayStart.getAsBoolean())) {
            return false;
        }
        if (!announced) {
            announced = true;
            zero = parser.zero();
            line.instructions.forEach(instruction -> verdicts.expect(instruction, session));
        }
        given = given || line.instructions.isEmpty() || session.offerAll(line.instructions);
        if (!given || (line.waits && !isIdle())) {
            return false;
        }
        task = null;
        return true;
    }

    boolean isBusy() {
        return task != null;
    }

    /** Gives up the line in hand, and returns whether there was one. */
    boolean drop() {
        boolean busy = isBusy();
        task = null;
        return busy;
    }

    /** Notes how far the machine has come. */
    void follow(SessionStatus status) {
        if (status.state() == SessionState.IDLE && (task == null || !announced || given)) {
            jogs.clear();
            verdicts.endStretch(true, status);
        } else if (jogs.stream().anyMatch(jog -> jog.line() == status.line())) {
            while (jogs.getFirst().line() != status.line()) {
                jogs.remove();
            }
        }
    }

    /** Makes the next move start where the machine stands, which is not where the lines so far would have left it. */
    void takeUp() {
        jogs.clear();
        verdicts.endStretch(false, session.status());
        parser.interpreter().setPosition(session.status().position());
        zero = parser.zero();
    }

    WorkFrame zero() {
        return zero;
    }

    /** How many more lines would be taken without waiting. */
    int room(SessionStatus status) {
        return jogs.isEmpty() ? status.room() : Math.min(status.room(), roomForJogs(SPARE_JOGS));
    }

    boolean isIdle() {
        return session.status().state() == SessionState.IDLE;
    }

    private boolean admitJog(Instruction jog) {
        return (jogs.size() < MOST_JOGS || roomForJogs(0) > 0) && jogs.add(jog);
    }

    /** How many more jogs like the last would be taken, with a look-ahead that is longer by {@code spare} of them. */
    private int roomForJogs(int spare) {
        double free = 1 - jogs.stream().mapToDouble(this::shareOf).sum();
        int toFill = (int) Math.ceil(free / shareOf(jogs.getLast())) + spare;
        return Math.max(0, Math.max(MOST_JOGS - jogs.size(), toFill));
    }

    private double shareOf(Instruction jog) {
        return Math.max(1.0 / MOST_SHORT_JOGS, session.shareOfLookAhead(jog));
    }

    /** Whether Grbl answers only once this is over, or the next line depends on what it finds. */
    private static boolean isWaitedFor(Instruction instruction) {
        return instruction instanceof Dwell
                || Waits.isPause(instruction)
                || Waits.needsAnswer(instruction)
                || Waits.is(instruction, Event.Kind.END);
    }
}
