package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.internal.block.Startup;
import dev.kerf.gcode.internal.dialect.Survey;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.SourceLine;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The other dialects that a program could be in, when it comes a line at a time with none stated. Nothing can be read
 * ahead then, so LinuxCNC's reading always leads, and a line on which another moves differently is refused.
 */
public final class CandidateDialects {
    private static final Pattern PROGRAM_START = Pattern.compile("(?i)\\s*+(?:%|[O:]\\s*+\\d).*");

    private final List<State> states = new ArrayList<>();
    private final Set<Dialect> tried = EnumSet.of(Dialect.LINUXCNC, Dialect.GRBL);
    private Survey survey;
    private int lines;

    /** Starts with none, on the machine of a state. */
    public CandidateDialects(State leader) {
        survey = newSurvey(leader);
    }

    /** Makes an independent copy. */
    public CandidateDialects(CandidateDialects other) {
        other.states.forEach(state -> states.add(new State(state)));
        tried.addAll(other.tried);
        survey = other.survey.copy();
        lines = other.lines;
    }

    /** Takes in the signs of a line. A dialect that comes into question starts from the leader's state before that line. */
    public void note(String line, State leader) {
        if (PROGRAM_START.matcher(line).matches()) {
            forget(leader);
        }
        survey.note(new SourceLine("", ++lines, line));
        Set<Dialect> left = survey.evidence().dialects();
        states.removeIf(state -> !left.contains(state.rules.dialect));
        for (Dialect dialect : left) {
            if (tried.add(dialect)) {
                State rival = new State(leader);
                Startup.enter(rival, dialect);
                states.add(rival);
            }
        }
    }

    /** Does in each dialect what the leader has just done, and throws if one moves differently. */
    public void follow(Consumer<State> work, State leader) {
        for (Iterator<State> each = states.iterator(); each.hasNext(); ) {
            State rival = each.next();
            rival.silence();
            rival.source = leader.source;
            rival.line = leader.line;
            try {
                work.accept(rival);
            } catch (BlockError error) {
                if (!Difference.rulesOut(error)) {
                    throw refusal(motion(leader.path.ready), List.of(), rival, error);
                }
                each.remove();
                continue;
            }
            List<Instruction> own = motion(leader.path.ready);
            List<Instruction> other = motion(rival.path.ready);
            int agreed = Difference.agreed(own, other);
            if (agreed < Math.max(own.size(), other.size())) {
                throw refusal(own.subList(agreed, own.size()), other.subList(agreed, other.size()), rival, null);
            }
            rival.path.ready.clear();
        }
    }

    /** Changes each dialect's state as the leader's is changed from outside. */
    public void forEach(Consumer<State> change) {
        states.forEach(change);
    }

    /** Forgets the program so far. */
    private void forget(State leader) {
        states.clear();
        tried.retainAll(Set.of(Dialect.LINUXCNC, Dialect.GRBL));
        survey = newSurvey(leader);
        lines = 0;
    }

    private static Survey newSurvey(State state) {
        return new Survey(state.machine, state.options.startupCode, state.options.dwellInMilliseconds);
    }

    private static List<Instruction> motion(Collection<Instruction> all) {
        return all.stream().filter(each -> !(each instanceof Event)).toList();
    }

    private static BlockError refusal(
            List<Instruction> own, List<Instruction> other, State rival, @Nullable BlockError error) {
        return Difference.refusal(
                Dialect.LINUXCNC,
                Difference.described(own.isEmpty() ? null : own.get(0), null),
                rival.rules.dialect,
                Difference.described(other.isEmpty() ? null : other.get(0), error));
    }
}
