package dev.kerf.report.internal.tally;

import dev.kerf.gcode.Answer;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.PathMode;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.run.SessionListener;
import dev.kerf.run.Tick;
import dev.kerf.verify.Rules;
import dev.kerf.verify.TrajectoryChecker;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Has the checker judge a session's ticks and events against what the session was fed, from the machine's start on. One
 * thread says what to expect, and the session's listener thread does the rest.
 */
public final class SessionJudge implements SessionListener {
    /** The checker's instruction, and whether it is the program's own or only a piece of a probing move. */
    private record Unjudged(Instruction instruction, boolean programmed) {}

    private final Queue<Instruction> expected = new ConcurrentLinkedQueue<>();
    private final Queue<Unjudged> unjudged = new ArrayDeque<>();
    private final double[] sample = new double[Axis.COUNT];
    private final PathMode blend;
    private final TrajectoryChecker checker;
    private boolean probeFollows;

    /** What is left of the probing move in hand. Its end is not known, so the checker gets it piece by piece. */
    private @Nullable Line probe;

    /** {@code reached} hears of each instruction as the checker comes to it. */
    public SessionJudge(Machine machine, Consumer<Instruction> reached) {
        blend = PathMode.blend(machine.tolerance());
        Iterator<Instruction> arrived = new Iterator<>() {
            @Override
            public boolean hasNext() {
                takeExpected();
                return !unjudged.isEmpty();
            }

            @Override
            public Instruction next() {
                Unjudged next = unjudged.remove();
                if (next.programmed()) {
                    reached.accept(next.instruction());
                }
                return next.instruction();
            }
        };
        checker = TrajectoryChecker.of(machine, arrived, Rules.overridden());
    }

    /** Takes an instruction before the session gets it. */
    public void expect(Instruction instruction) {
        expected.add(instruction);
    }

    public TrajectoryChecker checker() {
        return checker;
    }

    @Override
    public void onTick(Tick tick) {
        Setpoint setpoint = tick.setpoint();
        takeExpected();
        if (probe != null && setpoint.line() == probe.line() && setpoint.move() != null) {
            probeTo(probe, nearest(probe, setpoint.position()));
        }
        setpoint.copyPosition(sample);
        checker.accept(sample, setpoint.line(), setpoint.events());
        checker.acceptSpindle(tick.spindleAngle());
    }

    @Override
    public void onAnswer(Answer answer) {
        if (probe != null && answer instanceof Answer.Probe ended) {
            probeTo(probe, ended.rest());
            probe = null;
        }
    }

    private void takeExpected() {
        while (probe == null && !expected.isEmpty()) {
            Instruction next = expected.remove();
            if (probeFollows && next instanceof Line move) {
                probe = move;
            } else {
                unjudged.add(new Unjudged(next, true));
            }
            probeFollows = next instanceof Event event && event.kind() == Event.Kind.PROBE;
        }
    }

    private void probeTo(Line left, Position reached) {
        if (!reached.equals(left.start())) {
            unjudged.add(new Unjudged(new Line(left.line(), left.start(), reached, left.feed(), blend), false));
            probe = new Line(left.line(), reached, left.end(), left.feed(), left.mode(), left.feedControl());
        }
    }

    private static Position nearest(Line line, Position point) {
        double along = 0;
        double squaredLength = Double.MIN_NORMAL;
        for (Axis axis : Axis.ALL) {
            double way = line.end().get(axis) - line.start().get(axis);
            along += way * (point.get(axis) - line.start().get(axis));
            squaredLength += way * way;
        }
        return line.pointAt(Math.max(0, along / squaredLength));
    }
}
