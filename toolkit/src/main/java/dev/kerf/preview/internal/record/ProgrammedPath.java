package dev.kerf.preview.internal.record;

import dev.kerf.gcode.Event;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.plan.ToolTip;
import dev.kerf.plan.internal.path.Flattener;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the program as chords in step with the run, to record them and to find the point nearest to the tool. */
final class ProgrammedPath {
    /** In mm. It shows in a magnified deviation, so it is a tenth of the finest that is drawn. */
    private static final double SAG = 1e-4;

    /** Chords searched on either side of the cursor. */
    private static final int REACH = 4;

    private static final int RING = 16;

    /** A straight move of the motors is a curve on a part that turns. It is drawn in steps of a degree, up to so many. */
    private static final int MOST_TURN_STEPS = 100_000;

    private final Iterator<? extends Instruction> program;
    private final Supplier<Position> origin;
    private final Kinematics kinematics;
    private final ToolTip tip;
    private final Decimator decimator = PathColumns.programmed();
    private final double[] row = decimator.newRow();
    private final Chord[] ring = new Chord[RING];
    private Iterator<double[]> ends = Collections.emptyIterator();
    private @Nullable Chord newest;
    private @Nullable Move followed;
    private long chords;
    private long cursor;

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Chord(Move move, Position origin, Vector3 tool, double[] from, double[] to) {
        /** Returns the share of the way at which the chord is nearest to a point. */
        double foot(double[] point) {
            double along = 0;
            double squared = 0;
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                along += (point[axis] - from[axis]) * (to[axis] - from[axis]);
                squared += (to[axis] - from[axis]) * (to[axis] - from[axis]);
            }
            return along >= squared ? 1 : along <= 0 ? 0 : along / squared;
        }

        double squaredDistance(double[] point) {
            double foot = foot(point);
            double squared = 0;
            for (int axis = 0; axis < Axis.COUNT; axis++) {
                double offset = offset(point, foot, axis);
                squared += offset * offset;
            }
            return squared;
        }

        double[] pointAt(double share) {
            return Position.of(from).towards(Position.of(to), share).toArray();
        }

        double offset(double[] point, double foot, int axis) {
            return point[axis] - from[axis] - foot * (to[axis] - from[axis]);
        }
    }

    /** {@code origin} gives the program's zero as it is for the move that {@code program} has just given. */
    ProgrammedPath(Machine machine, Iterator<? extends Instruction> program, Supplier<Position> origin) {
        kinematics = machine.kinematics();
        tip = new ToolTip(machine);
        this.program = program;
        this.origin = origin;
    }

    /** Fills in the origin and the deviation of a planned row, whose {@code position} belongs to {@code move}. */
    @SuppressWarnings("ReferenceEquality") // The same object is the same move; an equal one may be the next of a loop.
    void locate(@Nullable Move move, double[] position, double[] planned) {
        if (move != null && move != followed) {
            Move left = followed;
            followed = move;
            while (has(cursor + 1) && !chord(cursor).move().equals(move)) {
                cursor++;
            }
            if (move.equals(left)
                    && has(cursor + 1)
                    && chord(cursor + 1).move() != chord(cursor).move()) {
                cursor += chord(cursor + 1).move().equals(move) ? 1 : 0;
            }
        }
        if (!has(cursor)) {
            return;
        }
        while (has(cursor + 1)
                && chord(cursor + 1).move() == chord(cursor).move()
                && chord(cursor).foot(position) == 1) {
            cursor++;
        }
        setOrigin(planned, chord(cursor).origin());
        if (followed != null) {
            deviate(position, planned);
        }
    }

    /** Reads the rest, which after a fault the run has not reached, and returns the whole path. */
    Decimator finish() {
        while (has(chords)) {
            cursor = chords - 1;
        }
        decimator.flush();
        return decimator;
    }

    private void deviate(double[] position, double[] planned) {
        Chord nearest = chord(cursor);
        double least = nearest.squaredDistance(position);
        // Most ticks are on the cursor's chord, as nearly as can be drawn, and need no search.
        long last = cursor + REACH;
        for (long index = Math.max(0, cursor - REACH); least > SAG * SAG && index <= last && has(index); index++) {
            double squared = index == cursor ? least : chord(index).squaredDistance(position);
            if (squared < least) {
                least = squared;
                nearest = chord(index);
            }
        }
        double foot = nearest.foot(position);
        for (int axis = 0; axis < 3; axis++) {
            planned[PathColumns.DEVIATION + axis] = nearest.offset(position, foot, axis);
        }
        if (!kinematics.isEmpty()) {
            double[] place = PartFrame.tip(kinematics, nearest.tool(), position);
            double[] due = PartFrame.tip(kinematics, nearest.tool(), nearest.pointAt(foot));
            for (int axis = 0; axis < 3; axis++) {
                planned[PathColumns.DEVIATION + axis] = place[axis] - due[axis];
            }
        }
    }

    private Chord chord(long index) {
        return ring[(int) index & (RING - 1)];
    }

    /** Reads as far as the chord of this index, and returns whether there is one. */
    private boolean has(long index) {
        while (index >= chords) {
            if (newest != null && ends.hasNext()) {
                append(new Chord(newest.move(), newest.origin(), newest.tool(), newest.to(), ends.next()));
            } else if (!program.hasNext()) {
                return false;
            } else {
                begin(program.next());
            }
        }
        return true;
    }

    private void begin(Instruction instruction) {
        if (instruction instanceof Event event) {
            tip.accept(event);
        } else if (instruction instanceof Move move) {
            ends = Flattener.of(move, SAG);
            Position zero = kinematics.isEmpty() ? origin.get() : Position.ZERO;
            append(new Chord(move, zero, tip.tool(), move.start().toArray(), ends.next()));
        }
    }

    private void append(Chord chord) {
        setOrigin(row, chord.origin());
        if (newest != null && !newest.tool().equals(chord.tool())) {
            row[PathColumns.RAPID] = 1;
            addRow(chord, chord.from());
        }
        row[PathColumns.RAPID] = chord.move().feed().isRapid() ? 1 : 0;
        if (chords == 0) {
            addRow(chord, chord.from());
        }
        double steps = 0;
        for (int axis = Axis.A.ordinal(); axis < Axis.COUNT && !kinematics.isEmpty(); axis++) {
            steps = Math.max(
                    steps, Math.min(MOST_TURN_STEPS, Math.ceil(Math.abs(chord.to()[axis] - chord.from()[axis]))));
        }
        for (int step = 1; step < steps; step++) {
            addRow(chord, chord.pointAt(step / steps));
        }
        addRow(chord, chord.to());
        ring[(int) (chords++ % RING)] = chord;
        newest = chord;
    }

    private void addRow(Chord chord, double[] motors) {
        System.arraycopy(PartFrame.tip(kinematics, chord.tool(), motors), 0, row, Decimator.AXES, Axis.COUNT);
        decimator.add(row);
        row[Decimator.TIME]++;
    }

    private static void setOrigin(double[] row, Position origin) {
        row[PathColumns.ORIGIN] = origin.x();
        row[PathColumns.ORIGIN + 1] = origin.y();
        row[PathColumns.ORIGIN + 2] = origin.z();
    }
}
