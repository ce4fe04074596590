package dev.kerf.report;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Reading;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.Limit;
import dev.kerf.plan.Setpoint.ThreadPass;
import dev.kerf.report.internal.IdealAxes;
import dev.kerf.report.internal.render.JsonReport;
import dev.kerf.report.internal.render.TextReport;
import dev.kerf.run.Fault;
import dev.kerf.run.RunResult;
import dev.kerf.run.SessionTiming;
import dev.kerf.verify.Verdict;
import dev.kerf.verify.Verdict.Peak;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The figures of one pass through a {@link Job}, in mm, degrees and seconds. Later versions may add components.
 *
 * @param name the input's name
 * @param machine the machine that the motion was planned for
 * @param contents what the input holds
 * @param reading the dialect that the program was read in, and why; empty for timed points
 * @param whole false if the job ended early; the figures then cover what was done
 * @param planningSeconds the wall time of reading, planning and checking
 * @param phases how the time and the path divide into cutting, rapids and dwells
 * @param losses the time that is lost against the programmed feeds, and where
 * @param tolerances the path tolerances that were in force
 * @param tip how the tool's tip did; empty unless the program gave it a cut on the part
 * @param operations the waits for the spindle and for tool changes, the time by tool, and the threads
 * @param fallbackStops how often the planner stopped on the path because it found no blend
 * @param verdict the independent checker's findings: peaks, extents, path deviation and violations
 * @param tracking how the servos did; empty for a plan
 * @param timing how well real time was kept; empty unless a live session ran the job
 * @param warnings the warnings about the motion and the drives, without those about the reading of the input
 */
public record Summary(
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

    /** Returns the {@link Tracking#leastLead()}, if there is one. */
    public OptionalDouble leastLead() {
        return tracking.map(Tracking::leastLead).orElse(OptionalDouble.empty());
    }

    /**
     * What a job spends on its spindle, its tools and its threads. The two waits and the {@link Phases} add up to the cycle time.
     *
     * @param spindleSeconds for which the axes wait for the spindle to reach a speed or an angle
     * @param toolChangeSeconds for which they wait for tool changes
     * @param tools in the order of their first use
     * @param threads by line, in the order of their first pass; the first hundred
     */
    public record Operations(
            double spindleSeconds, double toolChangeSeconds, List<ToolTime> tools, List<Threading> threads) {

        /** Keeps its own copies. */
        public Operations {
            tools = List.copyOf(tools);
            threads = List.copyOf(threads);
        }

        /**
         * The time for which a tool is in use, from the start of the change to it.
         *
         * @param tool its number; 0 stands for whatever is in the spindle before the first change
         * @param seconds all of that time
         * @param cuttingSeconds the part of it that goes on feed moves
         */
        public record ToolTime(int tool, double seconds, double cuttingSeconds) {}

        /**
         * The passes that one line cuts.
         *
         * @param passes how many there are
         * @param worst the last of them, with the longest run-in and the longest run-out of any
         */
        public record Threading(long passes, ThreadPass worst) {}
    }

    /**
     * How the tool's tip did in the cuts that a program gave it on the part, under tool-centre-point control or in a tilted plane.
     *
     * @param cuttingMm the length of its way on the part
     * @param lostByMotor the seconds that each motor's limits cost against the programmed feeds
     * @param poles the five passages near a pole with the longest turns, in the program's order
     * @param polePassages how many there are in all
     */
    public record TipFigures(double cuttingMm, Map<Axis, Double> lostByMotor, List<Pole> poles, long polePassages) {
        /** Keeps its own copies. */
        public TipFigures {
            lostByMotor = Map.copyOf(lostByMotor);
            poles = List.copyOf(poles);
        }

        /**
         * A part of a cut in which the tool lies nearly along a rotary axis, and that axis turns a long way.
         *
         * @param degrees how far it turns
         * @param mm how far the tip goes meanwhile
         * @param lostSeconds the time that is lost there against the programmed feeds
         */
        public record Pole(int firstLine, int lastLine, Axis axis, double degrees, double mm, double lostSeconds) {
            /** Returns a sentence for a report. */
            public String message() {
                return String.format(
                        Locale.ROOT,
                        "near a pole on %s, %s turns %.0f degrees while the tip moves %s mm, and %.3f s is lost",
                        firstLine == lastLine ? "line " + firstLine : "lines " + firstLine + " to " + lastLine,
                        axis,
                        degrees,
                        Digits.significant(Math.rint(1000 * mm) / 1000, 3),
                        lostSeconds);
            }
        }

        /** Returns the motor whose limits cost the tip most time, if any cost some. */
        public Optional<Axis> slowestMotor() {
            return Axis.ALL.stream()
                    .filter(lostByMotor::containsKey)
                    .reduce((first, next) -> lostTo(next) > lostTo(first) ? next : first);
        }

        /** Returns the seconds that one motor's limits cost. */
        public double lostTo(Axis motor) {
            return lostByMotor.getOrDefault(motor, 0.0);
        }
    }
}
