package dev.kerf.gcode.internal.restart;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Move;
import dev.kerf.gcode.TipMove;
import dev.kerf.gcode.internal.mcodes.ToolCodes;
import dev.kerf.gcode.internal.state.Frames;
import dev.kerf.gcode.internal.state.State;
import dev.kerf.gcode.internal.state.Toolpath;
import dev.kerf.machine.Axis;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Position;
import dev.kerf.machine.Vector3;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mill's approach: up, across, and down. With no Z axis it is the move across, with the spindle or laser still off. Where
 * the part or the tool is turned, no level is known to be clear, and the last leg runs along the tool's own axis.
 */
public final class MillApproach extends Approach {
    /** mm: so much of a leg along the tool's axis is made at the feed. */
    private static final double FED = 10;

    /** mm: the least length of that leg, if the travel has room for it. */
    private static final double LEAST_LEG = 50;

    /** The farthest that the slides have been from where the first cut began, and that place. It bounds the part's size. */
    private double range;

    private @Nullable Vector3 firstCut;

    private boolean moved;

    /** The highest Z so far. */
    private double highest;

    /** The Z at which the program last went sideways at rapid, and so took the way to be clear. */
    private double clear;

    /** The feed of the last cut since then, and of the last that went down, in mm/s; or 0. */
    private double cut;

    private double plunge;

    public MillApproach(State state) {
        super(state);
        highest = state.machine.start().z();
        clear = highest;
    }

    @Override
    public void pass(Instruction instruction) {
        accessories.accept(instruction);
        if (instruction instanceof Move move) {
            Position start = move.start();
            Position end = move.end();
            Feed feed = move.feed();
            Move path = move instanceof TipMove ofTip ? ofTip.path() : move;
            moved = true;
            firstCut = firstCut == null && !feed.isRapid() ? Vector3.of(start) : firstCut;
            range = firstCut == null
                    ? 0
                    : Math.max(range, Vector3.of(end).minus(firstCut).length());
            highest = Math.max(highest, end.z());
            if (feed.isRapid() && (start.x() != end.x() || start.y() != end.y())) {
                clear = Math.max(start.z(), end.z());
                cut = 0;
                plunge = 0;
            } else if (!feed.isRapid() && !Toolpath.samePlace(path.start(), path.end())) {
                cut = Toolpath.speed(path);
                plunge = end.z() < start.z() ? cut : plunge;
            } else if (feed.isRapid() && end.z() > clear) {
                clear = end.z();
            }
        }
    }

    @Override
    void lead(Position end) {
        double top = state.machine.axes().contains(Axis.Z)
                ? state.machine.limits(Axis.Z).max()
                : highest;
        double level = moved && Double.isFinite(top) ? top : highest;
        rapidTo(level);
        if (accessories.hasTool()) {
            goToToolChange();
            accessories.loadTool(state);
            rapidTo(Math.max(level, here().z()));
        }
        turnAs(end);
        Kinematics kinematics = state.machine.kinematics();
        Position along = kinematics.toolDirection(end).withAnglesOf(Position.ZERO);
        Vector3 axis = Vector3.of(kinematics.motorRates(end, along, Vector3.ZERO));
        if (state.frames.tipModes().isOn() || axis.degreesTo(Vector3.Z) > state.machine.rotaryTolerance()) {
            comeAlong(axis, end);
        } else {
            comeDown(level, end);
        }
        accessories.setPorts(state);
    }

    private void comeDown(double level, Position end) {
        go(end.with(Axis.Z, here().z()), Feed.RAPID);
        accessories.switchOn(state);
        // With no cut since it went across, the program itself came here at rapid.
        rapidTo(cut == 0 ? end.z() : Math.max(Math.min(clear, level), end.z()));
        if (cut > 0) {
            go(end, entryFeed());
        }
    }

    /** The line along which the tool will stand is clear, since the tool has stood there. {@code axis} is the slides' way out. */
    private void comeAlong(Vector3 axis, Position end) {
        double leg = Math.max(LEAST_LEG, 2 * range);
        for (Axis slide : List.of(Axis.X, Axis.Y, Axis.Z)) {
            double rate = axis.withAnglesOf(end).get(slide);
            AxisLimits limits = state.machine.limits(slide);
            double room = rate > 0 ? limits.max() - end.get(slide) : end.get(slide) - limits.min();
            leg = Frames.settle(rate, 0) == 0 ? leg : Math.max(0, Math.min(leg, room / Math.abs(rate)));
        }
        Position entry = backedOff(end, axis, leg);
        rapidTo(Math.max(here().z(), entry.z()));
        go(entry.with(Axis.Z, here().z()), Feed.RAPID);
        accessories.switchOn(state);
        go(entry, Feed.RAPID);
        go(backedOff(end, axis, cut == 0 ? 0 : Math.min(leg, FED)), Feed.RAPID);
        if (cut > 0) {
            go(end, entryFeed());
        }
    }

    private Position backedOff(Position end, Vector3 axis, double length) {
        Position point = Vector3.of(end).plus(axis.times(length)).withAnglesOf(end);
        for (Axis slide : List.of(Axis.X, Axis.Y, Axis.Z)) {
            AxisLimits limits = state.machine.limits(slide);
            double at = Frames.settle(point.get(slide), end.get(slide));
            point = point.with(slide, Math.max(limits.min(), Math.min(at, limits.max())));
        }
        return point;
    }

    private Feed entryFeed() {
        return Feed.speed(plunge > 0 ? Math.min(plunge, cut) : cut);
    }

    private void goToToolChange() {
        Position place = ToolCodes.changePosition(state.options.quillUp ? here().with(Axis.Z, 0) : here(), state);
        go(place.with(Axis.Z, here().z()), Feed.RAPID);
        go(place, Feed.RAPID);
    }

    private void rapidTo(double z) {
        go(here().with(Axis.Z, z), Feed.RAPID);
    }
}
