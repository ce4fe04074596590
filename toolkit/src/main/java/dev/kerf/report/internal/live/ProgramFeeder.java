package dev.kerf.report.internal.live;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import dev.kerf.plan.Planner;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import dev.kerf.run.SessionStatus;
import dev.kerf.run.feed.CheckedInterpreter;
import dev.kerf.run.feed.ManualToolChange;
import dev.kerf.run.feed.ThreadCheck;
import dev.kerf.run.feed.Waits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;

/** Feeds a program to a live session. It sees to the pauses and the tool changes, and stores the offsets that are set. */
final class ProgramFeeder {
    private final Session session;
    private final Program program;
    private final Site site;
    private final Consumer<Instruction> expect;
    private OffsetTables stored;

    /** The session takes no more: it has been aborted, or has faulted. */
    private static final class SessionEnded extends Exception {
        private static final long serialVersionUID = 1;
    }

    /** {@code expect} hears of each instruction before the session gets it. */
    ProgramFeeder(Session session, Program program, Site site, Consumer<Instruction> expect) {
        this.session = session;
        this.program = program;
        this.site = site;
        this.expect = expect;
        stored = program.tables();
    }

    /** Refuses an instruction at which a real machine would wait, for a run that has no operator. */
    static void refuseWait(Instruction instruction) {
        if (Waits.isPause(instruction) || Waits.isToolChange(instruction)) {
            throw refusal(
                    instruction.line(),
                    "the machine must wait for its operator at this "
                            + (Waits.isPause(instruction) ? "pause" : "tool change")
                            + ", and there is no terminal to ask; run the program from a terminal, or from a sender through kerf serve");
        }
    }

    /** Feeds it all, unless the session is aborted or faults. */
    void run() throws IOException, InterruptedException {
        try {
            feedAll();
        } catch (SessionEnded ended) {
            // The session's state tells why.
        }
    }

    private void feedAll() throws IOException, InterruptedException, SessionEnded {
        Consumer<Instruction> check = Planner.check(session.machine());
        // A thread can be judged only once its pass is whole, and a pipe has not been checked beforehand.
        List<Instruction> unfed = new ArrayList<>();
        int line = 0;
        while (program.hasNext()) {
            Instruction next = program.next();
            if (next.line() != line) {
                store(program.tables());
            }
            line = next.line();
            check.accept(next);
            boolean inPass = ThreadCheck.isGeared(next) || (!unfed.isEmpty() && ThreadCheck.leavesPassOpen(next));
            unfed.add(next);
            if (!inPass) {
                carryOut(unfed);
                unfed.clear();
            }
        }
        check.accept(new Event.Command(line, Event.Kind.END, 0));
        carryOut(unfed);
        store(program.tables());
    }

    private void carryOut(List<Instruction> instructions) throws IOException, InterruptedException, SessionEnded {
        for (Instruction instruction : instructions) {
            if (site.real() && site.operator() == null) {
                refuseWait(instruction);
            }
            feed(instruction, program::answer);
            if (Waits.isPause(instruction)) {
                pause(instruction.line());
            } else if (site.real() && Waits.isToolChange(instruction)) {
                changeTool((Event) instruction);
            }
        }
    }

    private void feed(Instruction instruction, Consumer<Answer> reader) throws InterruptedException, SessionEnded {
        expect.accept(instruction);
        boolean open = session.feed(instruction);
        Answer answer = session.awaitAnswer().orElse(null);
        if (answer instanceof Answer.Probe probe && probe.failed()) {
            throw refusal(probe.line(), Waits.whyFailed(probe));
        } else if (answer != null) {
            reader.accept(answer);
        }
        if (!open) {
            throw new SessionEnded();
        }
    }

    /** Waits until the machine has done all that it was fed. */
    private void finishIn(SessionState state) throws InterruptedException, SessionEnded {
        if (session.finish() != state) {
            throw new SessionEnded();
        }
    }

    private void pause(int line) throws IOException, InterruptedException, SessionEnded {
        finishIn(SessionState.PAUSED);
        Operator operator = site.operator();
        if (operator == null) {
            site.notes().accept("the program pauses at line " + line + "; going on, as there is no terminal to ask");
        } else {
            ask(operator, line, "paused at line " + line + "; press Enter to go on");
            while (!answer(operator, line).isBlank()) {
                operator.tell("the machine does not move in a pause; press Enter alone to go on");
            }
        }
        session.resume();
    }

    private void changeTool(Event change) throws IOException, InterruptedException, SessionEnded {
        Operator operator = Objects.requireNonNull(site.operator());
        finishIn(SessionState.IDLE);
        int line = change.line();
        ManualToolChange byHand = new ManualToolChange(
                session.machine(),
                change,
                program.restOfLine(),
                program.interpreter(),
                session.status().position());
        CheckedInterpreter reader = byHand.reader();
        ask(
                operator,
                line,
                "line " + line + ": " + ManualToolChange.request(change)
                        + ". Type any lines that jog, probe or set an offset, and then Enter alone to go on.");
        for (String text = answer(operator, line); !text.isBlank(); text = answer(operator, line)) {
            List<Instruction> instructions;
            try {
                instructions = reader.commit(read(reader, text.strip(), line));
            } catch (CheckedInterpreter.Rejected rejected) {
                operator.tell(
                        "refused: " + rejected.refusal.diagnostics().get(0).message());
                // What was typed behind it counts on it, and may even end the change.
                operator.dropTypedAhead();
                continue;
            }
            for (Instruction instruction : instructions) {
                feed(instruction, reader.interpreter()::answer);
            }
            finishIn(SessionState.IDLE);
            store(reader.interpreter().tables());
            byHand.reach(session.status().position());
            operator.tell("ok");
        }
        SessionStatus now = session.status();
        carryOut(byHand.finish(now.position(), now.unhomed(), program::resumeFrom));
    }

    private static CheckedInterpreter.Reading read(CheckedInterpreter reader, String text, int line)
            throws CheckedInterpreter.Rejected {
        return text.toUpperCase(Locale.ROOT).startsWith("$J=")
                ? reader.readJog(text.substring("$J=".length()), line)
                : reader.read(trial -> trial.feed(text, line), true);
    }

    private void ask(Operator operator, int line, String question) throws IOException {
        if (operator.dropTypedAhead() && site.typed()) {
            throw refusal(
                    line, "more was typed before the machine came to wait here, and cannot be told from an answer");
        }
        operator.tell(question);
    }

    private static String answer(Operator operator, int line) throws IOException {
        String text = operator.readLine();
        if (text == null) {
            throw refusal(line, "the terminal was closed while the machine waited for its operator");
        }
        return text;
    }

    /** As in Grbl, the machine first finishes what came before, so a job that is stopped stores nothing of its later lines. */
    private void store(OffsetTables tables) throws IOException, InterruptedException, SessionEnded {
        Site.Store store = site.store();
        if (store != null && !tables.equals(stored)) {
            finishIn(SessionState.IDLE);
            store.write(tables);
            stored = tables;
        }
    }

    private static RefusedException refusal(int line, String cause) {
        return new RefusedException(Diagnostic.error(line, cause));
    }
}
