package dev.kerf.testkit.internal.generate;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import java.util.function.ToDoubleFunction;

/** Arithmetic on positions, axis by axis. */
final class Positions {
    private Positions() {}

    static Position each(ToDoubleFunction<Axis> value) {
        return Position.of(Axis.ALL.stream().mapToDouble(value).toArray());
    }

    static Position minus(Position to, Position from) {
        return each(axis -> to.get(axis) - from.get(axis));
    }

    static Position times(Position delta, double factor) {
        return each(axis -> delta.get(axis) * factor);
    }

    static Position onGrid(Position point, double grid) {
        return each(axis -> Math.rint(point.get(axis) / grid) * grid);
    }
}
