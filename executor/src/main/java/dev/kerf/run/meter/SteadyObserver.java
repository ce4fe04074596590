package dev.kerf.run.meter;

import java.util.function.Consumer;

/**
 * An observer of a simulated run that can take many ticks at one go, if they differ only by a steady step. It is then shown the
 * last of them.
 */
public interface SteadyObserver<T> extends Consumer<T> {
    /** Returns a view of any observer. One that is not of this kind sees every tick. */
    @SuppressWarnings("unchecked") // A consumer of a supertype serves for T.
    static <T> SteadyObserver<T> of(Consumer<? super T> observer) {
        return observer instanceof SteadyObserver<?> steady
                ? (SteadyObserver<T>) steady
                : (tick, count) -> observer.accept(tick);
    }

    /** Returns how many ticks it could take at one go, if they repeat the latest that it has seen. */
    default long room() {
        return 0;
    }

    /** Takes the last of so many ticks. */
    void accept(T tick, long count);

    @Override
    default void accept(T tick) {
        accept(tick, 1);
    }
}
