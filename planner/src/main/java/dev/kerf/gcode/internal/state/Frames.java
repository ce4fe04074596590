package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Arc.Plane;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.OffsetTables.WorkOffset;
import dev.kerf.gcode.internal.syntax.Code;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Kinematics.TipFrame;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import dev.kerf.machine.internal.Copyable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The offsets between program and machine coordinates, all in mm and degrees:
 *
 * <pre>machine = rotate(transform(program) + shift + local) + origin + external + tool offset</pre>
 *
 * The shift is that of G92, and in LinuxCNC of G52 too. On a Fanuc or Haas, G52 sets the local offset, and the external one moves
 * every work system. The origin, and the rotation about Z, are the work system's.
 *
 * <p>While a program places the tool's tip, "machine" stands here for the coordinates of the {@link #tipFrame()}, which takes
 * over the tool's offset, and in a tilted plane the other offsets of X, Y and Z too.
 */
public final class Frames extends Copyable<Frames> {
    /** The codes of systems 1 to 9. The extended systems of G54.1 follow them. */
    public static final List<Code> STANDARD =
            List.of(Code.G54, Code.G55, Code.G56, Code.G57, Code.G58, Code.G59, Code.G59_1, Code.G59_2, Code.G59_3);

    public static final int EXTENDED = 300;

    /** A coordinate that comes this close to where the axis stands has only been through rounding. */
    private static final double ROUNDING = 1e-9;

    public Position home;
    public Position secondHome;

    /** The shift that G92.3 brings back. */
    public Position savedShift;

    private final Kinematics kinematics;
    private Map<Integer, WorkOffset> systems;
    private int active = 1;
    private Position shift;
    private Position local = Position.ZERO;
    private Position external = Position.ZERO;

    /** Under G254, where the rotary axes stand. */
    private @Nullable Position followedTable;

    private Position toolOffset = Position.ZERO;
    private Transform transform = Transform.NONE;
    private boolean transformed;
    private TipModes tipModes = TipModes.OFF;
    private boolean onMotors;
    private Runnable watcher = () -> {};

    // Derived from the above: machine = rotate(program) + zero.
    private double[] zero = new double[Axis.COUNT];
    private double cos = 1;
    private double sin;
    private @Nullable TipFrame tipFrame;

    Frames(Options options, Kinematics kinematics) {
        this.kinematics = kinematics;
        shift = options.shift;
        savedShift = shift;
        restore(options.tables);
    }

    @Override
    public Frames copy() {
        Frames copy = super.copy();
        copy.systems = new HashMap<>(systems);
        copy.watcher = () -> {};
        return copy;
    }

    public static int requireStandard(int system) {
        if (system < 1 || system > STANDARD.size()) {
            throw new IllegalArgumentException("work systems run from 1 (G54) to 9 (G59.3), not " + system);
        }
        return system;
    }

    public int active() {
        return active;
    }

    public Code activeCode() {
        return active <= STANDARD.size() ? STANDARD.get(active - 1) : Code.G54_1;
    }

    public void select(int system) {
        active = system;
        derive();
    }

    public WorkOffset system(int number) {
        return systems.getOrDefault(number, WorkOffset.ZERO);
    }

    Map<Integer, WorkOffset> systems() {
        return systems;
    }

    void restore(OffsetTables tables) {
        systems = new HashMap<>(tables.workOffsets());
        home = tables.home();
        secondHome = tables.secondHome();
        derive();
    }

    public void define(int number, WorkOffset system) {
        systems.put(number, system);
        derive();
    }

    public Position shift() {
        return shift;
    }

    public void setShift(Position value) {
        shift = value;
        derive();
    }

    public Position local() {
        return local;
    }

    public void setLocal(Position value) {
        local = value;
        derive();
    }

    public Position external() {
        return external;
    }

    public void setExternal(Position value) {
        external = value;
        derive();
    }

    /** Clears what a reset does: G92, G52 and G254. */
    public void clearShifts() {
        shift = Position.ZERO;
        local = Position.ZERO;
        followTable(null);
    }

    public @Nullable Position followedTable() {
        return followedTable;
    }

    /** Turns the origin with the table to these angles of the machine, or with null leaves it where it was measured. */
    public void followTable(@Nullable Position angles) {
        followedTable = angles;
        derive();
    }

    public Position toolOffset() {
        return toolOffset;
    }

    public void setToolOffset(Position value) {
        toolOffset = value;
        derive();
    }

    public Transform transform() {
        return transform;
    }

    public void setTransform(Transform value) {
        transform = value;
        transformed = !value.changesNothing();
    }

    public TipModes tipModes() {
        return tipModes;
    }

    public void setTipModes(TipModes value) {
        tipModes = value;
        derive();
    }

    /** Returns the frame in which the program places the tool's tip, or null while it places the axes. */
    public @Nullable TipFrame tipFrame() {
        return tipFrame;
    }

    /** Sets the tip's modes aside, or brings them back. */
    void setOnMotors(boolean value) {
        onMotors = value;
        derive();
    }

    /** Has something run after each change of an offset or of the tip's modes. A copy does not. */
    void watch(Runnable listener) {
        watcher = listener;
    }

    /** Returns whether a rotation or a mirror changes the directions of the program. */
    public boolean turnsPath() {
        return isRotated()
                || transform.degrees() != 0
                || Math.min(transform.factor(Axis.X), Math.min(transform.factor(Axis.Y), transform.factor(Axis.Z))) < 0;
    }

    public boolean isTransformed() {
        return transformed;
    }

    /** Returns whether a rotation has turned a plane of the program out of the machine's. */
    public boolean tilts(Plane plane) {
        return (plane != Plane.XY && isRotated()) || (transform.degrees() != 0 && plane != transform.plane());
    }

    private boolean isRotated() {
        return sin != 0 || cos != 1;
    }

    /** Returns the program coordinates of a machine position. */
    public double[] toProgram(Position machine) {
        double x = machine.x() - zero[0];
        double y = machine.y() - zero[1];
        double[] point = {
            x * cos + y * sin,
            y * cos - x * sin,
            machine.z() - zero[2],
            machine.a() - zero[3],
            machine.b() - zero[4],
            machine.c() - zero[5]
        };
        return transformed ? transform.backwards(point) : point;
    }

    /** Returns the machine position of a point. Coordinates that agree with {@code near} are exactly its own. */
    public Position toMachine(double[] programmed, Position near) {
        double[] point = transformed ? transform.forwards(programmed) : programmed;
        return new Position(
                settle(point[0] * cos - point[1] * sin + zero[0], near.x()),
                settle(point[0] * sin + point[1] * cos + zero[1], near.y()),
                settle(point[2] + zero[2], near.z()),
                settle(point[3] + zero[3], near.a()),
                settle(point[4] + zero[4], near.b()),
                settle(point[5] + zero[5], near.c()));
    }

    public static double settle(double value, double near) {
        return Math.abs(value - near) <= ROUNDING + 1e-15 * Math.abs(near) ? near : value;
    }

    private void derive() {
        WorkOffset system = system(active);
        double radians = Math.toRadians(system.degrees() % 360);
        cos = settle(Math.cos(radians), 0);
        sin = settle(Math.sin(radians), 0);
        zero = shift.toArray();
        Arrays.setAll(zero, i -> zero[i] + local.get(Axis.ALL.get(i)));
        double x = zero[0];
        zero[0] = x * cos - zero[1] * sin;
        zero[1] = x * sin + zero[1] * cos;
        Arrays.setAll(zero, i -> zero[i] + system.origin().get(Axis.ALL.get(i)) + external.get(Axis.ALL.get(i)));
        if (followedTable != null) {
            Position onPart = kinematics.tip(Position.of(zero), Vector3.ZERO);
            Position turned = kinematics.motors(Vector3.of(onPart).withAnglesOf(followedTable), Vector3.ZERO);
            System.arraycopy(turned.toArray(), 0, zero, 0, Axis.A.ordinal());
        }
        boolean placesTip = tipModes.isOn() && !onMotors;
        for (Axis axis : Axis.ALL) {
            zero[axis.ordinal()] += placesTip && !axis.isRotary() ? 0 : toolOffset.get(axis);
        }
        tipFrame = placesTip ? deriveTipFrame(system.degrees()) : null;
        watcher.run();
    }

    private TipFrame deriveTipFrame(double degrees) {
        Vector3 origin = Vector3.ZERO;
        List<Vector3> axes = List.of(Vector3.X, Vector3.Y, Vector3.Z);
        TipModes.Tilt tilt = tipModes.tilt();
        if (tilt != null) {
            origin = tilt.origin().turned(Vector3.Z, degrees).plus(Vector3.of(Position.of(zero)));
            axes = turned(List.of(tilt.x(), tilt.y(), tilt.z()), Vector3.Z, degrees);
            Arrays.fill(zero, 0, Axis.A.ordinal(), 0);
            cos = 1;
            sin = 0;
        }
        // A work system is measured with the table at that system's own zero. LinuxCNC's kinematics know nothing of
        // that.
        List<Rotation> chain = tipModes.control() == TipModes.Control.M428 ? List.of() : kinematics.rotations();
        for (int i = chain.size() - 1; i >= 0; i--) {
            Rotation table = chain.get(i);
            double back = -zero[table.axis().ordinal()] % 360;
            if (table.moves() == Rotation.Moves.PART && back != 0) {
                origin = origin.minus(table.through())
                        .turned(table.direction(), back)
                        .plus(table.through());
                axes = turned(axes, table.direction(), back);
            }
        }
        return new TipFrame(kinematics, Vector3.of(toolOffset), origin, axes.get(0), axes.get(1), axes.get(2));
    }

    private static List<Vector3> turned(List<Vector3> axes, Vector3 about, double degrees) {
        return axes.stream().map(axis -> axis.turned(about, degrees)).toList();
    }
}
