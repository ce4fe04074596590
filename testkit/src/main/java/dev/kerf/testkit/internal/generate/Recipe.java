package dev.kerf.testkit.internal.generate;

import dev.kerf.testkit.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A scenario in a form in which it shrinks. */
public interface Recipe {
    Scenario scenario();

    /** What shrinking lowers, most important first. The first is the number of blocks. */
    long[] size();

    /** Smaller ones, the boldest first. */
    Stream<? extends Recipe> smaller();

    /** Returns the blocks without a half of them, a quarter and so on, down to single blocks. */
    static <T> Stream<List<T>> withoutRuns(List<T> blocks) {
        int count = blocks.size();
        return IntStream.iterate(Integer.highestOneBit(count - 1), run -> run > 0, run -> run / 2)
                .boxed()
                .flatMap(run -> IntStream.iterate(0, from -> from < count, from -> from + run)
                        .mapToObj(from -> {
                            List<T> rest = new ArrayList<>(blocks);
                            rest.subList(from, Math.min(count, from + run)).clear();
                            return rest;
                        }));
    }
}
