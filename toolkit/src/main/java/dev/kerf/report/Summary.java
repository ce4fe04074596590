package dev.kerf.report;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Reading;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.plan.Limit;
import dev.kerf.report.internal.IdealAxes;
import dev.kerf.report.internal.render.JsonReport;
import dev.kerf.report.internal.render.TextReport;
import dev.kerf.run.Fault;
import dev.kerf.run.RunResult;
import dev.kerf.run.SessionTiming;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The figures of one pass through a {@link Job}, in mm, degrees and seconds. Immutable. */
public final class Summary {
    private final String name;
    private final Machine machine;
    private final Contents contents;
    private final Optional<Reading> reading;
    private final boolean whole;
    private final double planningSeconds;
    private final Phases phases;
    private final Losses losses;
    private final Tolerances tolerances;
    private final Optional<TipFigures> tip;
    private final Operations operations;
    private final int fallbackStops;
    private final Verdict verdict;
    private final Optional<Tracking> tracking;
    private final Optional<SessionTiming> timing;
    private final List<Diagnostic> warnings;

    /**
     * What the input holds.
     *
     * @param timedPoints whether it is a table of timed points, not G-code
     * @param moves for timed points, the intervals between them
     * @param toolChanges their time is counted only if the machine gives it
     * @param pauses M0 and M1, whose time is not counted
     * @param timeStretch the factor that time fitting put on the times; otherwise 1
     */
    public record Contents(boolean timedPoints, long moves, long toolChanges, long pauses, double timeStretch) {}

    /**
     * Time spent in one way.
     *
     * @param seconds how much
     * @param mm the length of its path in XYZ
     */
    public record Phase(double seconds, double mm) {}

    /**
     * The three ways in which time is spent, besides the waits among the {@link Operations}.
     *
     * @param cutting on feed moves
     * @param rapid on rapids
     * @param dwell at rest
     * @param axisTravel how far each axis moves, there and back
     */
    public record Phases(Phase cutting, Phase rapid, Phase dwell, Position axisTravel) {}

    /**
     * The time that one limit costs.
     *
     * @param limit what held the tool below the programmed feed
     * @param seconds how much longer the job takes for it
     */
    public record LimitLoss(Limit limit, double seconds) {}

    /**
     * The time that one line loses, over all the times that it is run.
     *
     * @param line the source line
     * @param seconds how much
     * @param limit the one that costs most, in the line's worst visit
     * @param time the slowest moment of that visit, in seconds from the start
     */
    public record LineLoss(int line, double seconds, Limit limit, double time) {}

    /**
     * Where time is lost against the programmed feeds.
     *
     * @param byLimit every limit that costs time, the dearest first
     * @param byLine the ten lines that lose most, the worst first
     * @param lineText the text of those lines by their number, if the input can be read again
     */
    public record Losses(List<LimitLoss> byLimit, List<LineLoss> byLine, Map<Integer, String> lineText) {
        /** Keeps its own copies. */
        public Losses {
            byLimit = List.copyOf(byLimit);
            byLine = List.copyOf(byLine);
            lineText = Map.copyOf(lineText);
        }

        /** Returns all the time that is lost. */
        public double seconds() {
            return byLimit.stream().mapToDouble(LimitLoss::seconds).sum();
        }
    }

    /**
     * The range of the path tolerances that the moves had, in mm; zero under G61, or with no move.
     *
     * @param least the tightest
     * @param most the loosest
     */
    public record Tolerances(double least, double most) {}

    /**
     * How the servos did.
     *
     * @param servos those that made the run
     * @param result each axis's following error and effort, and any fault
     * @param contourError the worst distance of the tool from the programmed path
     * @param leastLead the fewest seconds of ticks that were in hand, if they went to an output that keeps a lead
     */
    public record Tracking(Servos servos, RunResult result, Peak contourError, OptionalDouble leastLead) {
        /** Returns whether the positions came from such an output, as HAL is, and not from the simulated servos. */
        public boolean isMeasured() {
            return leastLead.isPresent();
        }

        /**
         * Returns the axes that were simulated as ideal: rigid, exactly known, and without friction, delay or encoder
         * steps. So is every axis whose mechanics are not described. A real axis has a larger following error.
         */
        public List<Axis> idealAxes() {
            return isMeasured() ? List.of() : IdealAxes.of(servos);
        }
    }

    public Summary(
            String name,
            Machine machine,
            Contents contents,
            Optional<Reading> reading,
            boolean whole,
            double planningSeconds,
            Phases phases,
            Losses losses,
            Tolerances tolerances,
            Optional<TipFigures> tip,
            Operations operations,
            int fallbackStops,
            Verdict verdict,
            Optional<Tracking> tracking,
            Optional<SessionTiming> timing,
            List<Diagnostic> warnings) {
        this.name = name;
        this.machine = machine;
        this.contents = contents;
        this.reading = reading;
        this.whole = whole;
        this.planningSeconds = planningSeconds;
        this.phases = phases;
        this.losses = losses;
        this.tolerances = tolerances;
        this.tip = tip;
        this.operations = operations;
        this.fallbackStops = fallbackStops;
        this.verdict = verdict;
        this.tracking = tracking;
        this.timing = timing;
        this.warnings = warnings;
    }

    /** Returns the report for a machinist, as the command prints it. Its wording may change. */
    public String text() {
        return TextReport.of(this);
    }

    /** Returns the report as one JSON object, as the command prints it. Keys are added, but never renamed. */
    public String json() {
        return JsonReport.of(this);
    }

    /** Returns the cycle time, or the time until the job stopped. */
    public double duration() {
        return verdict.duration();
    }

    /** Returns whether the job ran to its end with no limit broken. */
    public boolean succeeded() {
        return whole && verdict.passed();
    }

    /** Returns the servo fault that ended the run, if one did. */
    public Optional<Fault> fault() {
        return tracking.flatMap(run -> run.result().fault());
    }

    /** Returns the input's name. */
    public String name() {
        return name;
    }

    /** Returns the machine that the motion was planned for. */
    public Machine machine() {
        return machine;
    }

    /** Returns what the input holds. */
    public Contents contents() {
        return contents;
    }

    /** Returns the dialect that the program was read in, and why; empty for timed points. */
    public Optional<Reading> reading() {
        return reading;
    }

    /** Returns false if the job ended early; the figures then cover what was done. */
    public boolean whole() {
        return whole;
    }

    /** Returns the wall time of reading, planning and checking. */
    public double planningSeconds() {
        return planningSeconds;
    }

    /** Returns how the time and the path divide into cutting, rapids and dwells. */
    public Phases phases() {
        return phases;
    }

    /** Returns the time that is lost against the programmed feeds, and where. */
    public Losses losses() {
        return losses;
    }

    /** Returns the path tolerances that were in force. */
    public Tolerances tolerances() {
        return tolerances;
    }

    /** Returns how the tool's tip did; empty unless the program gave it a cut on the part. */
    public Optional<TipFigures> tip() {
        return tip;
    }

    /** Returns the waits for the spindle and for tool changes, the time by tool, and the threads. */
    public Operations operations() {
        return operations;
    }

    /** Returns how often the planner stopped on the path because it found no blend. */
    public int fallbackStops() {
        return fallbackStops;
    }

    /** Returns the independent checker's findings: peaks, extents, path deviation and violations. */
    public Verdict verdict() {
        return verdict;
    }

    /** Returns how the servos did; empty for a plan. */
    public Optional<Tracking> tracking() {
        return tracking;
    }

    /** Returns how well real time was kept; empty unless a live session ran the job. */
    public Optional<SessionTiming> timing() {
        return timing;
    }

    /** Returns the {@link Tracking#leastLead()}, if there is one. */
    public OptionalDouble leastLead() {
        return tracking.map(Tracking::leastLead).orElse(OptionalDouble.empty());
    }

    /** Returns the warnings about the motion and the drives, without those about the reading of the input. */
    public List<Diagnostic> warnings() {
        return warnings;
    }
}
