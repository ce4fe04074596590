package dev.kerf.plan.internal.span;

/** The axes stand at a position. */
public class Standstill implements Span.Shape {
    private final double[] position;

    public Standstill(double[] position) {
        this.position = position;
    }

    @Override
    public final void sample(double time, MotionState state) {
        state.standAt(position);
    }

    @Override
    public final double steadyUntil(double time) {
        return Double.POSITIVE_INFINITY;
    }
}
