package dev.kerf.testkit.internal.generate;

import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.ShrinkingDistance;

/** Tells jqwik how an immutable value shrinks: to the values that {@code smaller} gives, each of a lesser size. */
public record ShrinkableValue<T>(T value, Function<T, Stream<? extends T>> smaller, Function<T, long[]> size)
        implements Shrinkable<T> {

    @Override
    public Stream<Shrinkable<T>> shrink() {
        return smaller.apply(value).map(other -> new ShrinkableValue<>(other, smaller, size));
    }

    @Override
    public ShrinkingDistance distance() {
        return ShrinkingDistance.of(size.apply(value));
    }
}
