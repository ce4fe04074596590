package dev.kerf.bench;

import dev.kerf.config.MachineFile;
import dev.kerf.gcode.Arc;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.Spline;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Compares a session at 50% feed override with a plan of the same program with every F halved: {@code OverrideTimes MACHINE
 * PROGRAM...}. The clock is simulated. Exits 1 if the session takes over 5% longer on any program.
 */
public final class OverrideTimes {
    private static final double OVERRIDE = 0.5;
    private static final double MOST_RATIO = 1.05;

    private OverrideTimes() {}

    /** Prints a row for each program, and their sum. */
    public static void main(String[] args) throws IOException {
        Machine machine = MachineFile.read(Path.of(args[0]), warning -> {}).machine();
        System.out.println("| program | at 50%, s | F halved, s | ratio |\n|---|--:|--:|--:|");
        double allLive = 0;
        double allPlanned = 0;
        boolean good = true;
        for (String name : Arrays.asList(args).subList(1, args.length)) {
            List<Instruction> program = Program.open(Path.of(name), machine).toList();
            double live = overridden(machine, program);
            double planned =
                    planned(machine, program.stream().map(OverrideTimes::slowed).toList());
            print(Path.of(name).getFileName().toString(), live, planned);
            allLive += live;
            allPlanned += planned;
            good &= live <= MOST_RATIO * planned;
        }
        print("all", allLive, allPlanned);
        System.exit(good ? 0 : 1);
    }

    private static void print(String name, double live, double planned) {
        System.out.printf("| %s | %.1f | %.1f | %.3f |%n", name, live, planned, live / planned);
    }

    private static double overridden(Machine machine, List<Instruction> program) {
        try (Session session = Session.on(machine).stepped()) {
            session.setFeedOverride(OVERRIDE);
            for (int fed = 0; fed < program.size() || session.status().state() != SessionState.IDLE; session.tick()) {
                while (fed < program.size() && session.offer(program.get(fed))) {
                    fed++;
                }
                session.resume();
            }
            return session.status().time();
        }
    }

    private static double planned(Machine machine, List<Instruction> program) {
        double seconds = 0;
        try (Trajectory trajectory = Planner.plan(machine, program.iterator(), 1)) {
            for (Setpoint setpoint = new Setpoint(); trajectory.next(setpoint); ) {
                seconds = setpoint.time();
            }
        }
        return seconds;
    }

    private static Instruction slowed(Instruction instruction) {
        if (instruction instanceof Line line) {
            return new Line(
                    line.line(), line.start(), line.end(), slowed(line.feed()), line.mode(), line.feedControl());
        } else if (instruction instanceof Arc arc) {
            return new Arc(
                    arc.line(),
                    arc.start(),
                    arc.end(),
                    slowed(arc.feed()),
                    arc.mode(),
                    arc.feedControl(),
                    arc.plane(),
                    arc.centre(),
                    arc.sweep());
        } else if (instruction instanceof Spline) {
            throw new IllegalArgumentException("line " + instruction.line() + ": this benchmark takes no splines");
        }
        return instruction;
    }

    private static Feed slowed(Feed feed) {
        return new Feed(feed.kind(), feed.kind() == Feed.Kind.TIME ? feed.value() / OVERRIDE : feed.value() * OVERRIDE);
    }
}
