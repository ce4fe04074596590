package dev.kerf.report.internal.tally;

import dev.kerf.gcode.Move;
import dev.kerf.gcode.TipMove;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.Limit;
import dev.kerf.report.Summary.TipFigures;
import dev.kerf.report.Summary.TipFigures.Pole;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the {@link TipFigures}. A <em>pole</em> is where the tool lies along the rotary axis that is nearest to the part.
 * There that axis no longer changes the tool's direction, and near it a small change takes a long turn.
 */
final class TipTally {
    /** Degrees. Within this of a pole, a degree of the tool's direction can take nearly six of the axis. */
    private static final double NEAR_POLE = 10;

    /** Degrees. A shorter turn there is not worth a warning. */
    private static final double LONG_TURN = 30;

    private static final int KEPT_POLES = 5;

    private final Map<Axis, Double> lost = new EnumMap<>(Axis.class);
    private final List<Pole> poles = new ArrayList<>();
    private boolean hasCuts;
    private double mm;
    private long passages;
    private @Nullable Pole passage;

    /** Adds ticks of one move, in which the motors go from one position to another and lose some seconds to a limit. */
    void add(@Nullable Move move, double[] from, double[] to, Limit limit, double lostSeconds) {
        if (!(move instanceof TipMove cut) || cut.feed().isRapid()) {
            // A wait between two cuts does not end a passage.
            if (move != null) {
                endPassage();
            }
            return;
        }
        hasCuts = true;
        Position start = cut.frame().tip(Position.of(from));
        Position end = cut.frame().tip(Position.of(to));
        double way = Vector3.of(end).minus(Vector3.of(start)).length();
        mm += way;
        if (limit.axis() != null && lostSeconds > 0) {
            lost.merge(limit.axis(), lostSeconds, Double::sum);
        }
        Kinematics kinematics = cut.frame().kinematics();
        if (!cut.swings() || !isNearPole(kinematics, end)) {
            endPassage();
            return;
        }
        Axis axis = kinematics.rotations().get(0).axis();
        Pole before = passage == null ? new Pole(cut.line(), cut.line(), axis, 0, 0, 0) : passage;
        passage = new Pole(
                before.firstLine(),
                cut.line(),
                axis,
                before.degrees() + Math.abs(end.get(axis) - start.get(axis)),
                before.mm() + way,
                before.lostSeconds() + lostSeconds);
    }

    /** Returns nothing if the program has given the tip no cut. */
    Optional<TipFigures> finish() {
        endPassage();
        return hasCuts ? Optional.of(new TipFigures(mm, lost, poles, passages)) : Optional.empty();
    }

    private static boolean isNearPole(Kinematics kinematics, Position angles) {
        List<Rotation> chain = kinematics.rotations();
        if (chain.size() < 2) {
            return false;
        }
        double degrees = kinematics.toolDirection(angles).degreesTo(kinematics.axisDirection(chain.get(0), angles));
        return Math.min(degrees, 180 - degrees) < NEAR_POLE;
    }

    private void endPassage() {
        if (passage != null && passage.degrees() >= LONG_TURN) {
            passages++;
            poles.add(passage);
            if (poles.size() > KEPT_POLES) {
                poles.remove(Collections.min(poles, Comparator.comparingDouble(Pole::degrees)));
            }
        }
        passage = null;
    }
}
