package dev.kerf.testkit.internal.generate;

import dev.kerf.machine.Machine;
import dev.kerf.testkit.Scenario;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A five-axis scenario in the form in which it shrinks.
 *
 * @param opening the lines that set the tools and the work offset
 * @param blocks the rest, of which any may be left out
 * @param snug whether the travel is narrowed until the motors' path touches both its ends
 */
public record TipRecipe(Machine machine, String opening, List<String> blocks, boolean snug) implements Recipe {
    @Override
    public Scenario scenario() {
        Scenario free = new Scenario(machine, opening + String.join("\n", blocks) + "\nM2\n");
        return snug ? new Scenario(ProgramRecipe.snugAround(machine, free.instructions()), free.gcode()) : free;
    }

    @Override
    public long[] size() {
        return new long[] {blocks.size(), (snug ? 1 : 0) + RandomMachine.oddness(machine)};
    }

    @Override
    public Stream<TipRecipe> smaller() {
        Stream<TipRecipe> shorter = Recipe.withoutRuns(blocks).map(rest -> new TipRecipe(machine, opening, rest, snug));
        Stream<TipRecipe> plainer = RandomMachine.simpler(machine)
                .filter(other ->
                        other.axes().equals(machine.axes()) && other.start().equals(machine.start()))
                .map(other -> new TipRecipe(other, opening, blocks, snug));
        Stream<TipRecipe> free = snug ? Stream.of(new TipRecipe(machine, opening, blocks, false)) : Stream.empty();
        return Stream.of(shorter, free, plainer).flatMap(Function.identity());
    }
}
