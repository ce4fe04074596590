package dev.kerf.testkit.internal.generate;

import dev.kerf.machine.Machine;
import dev.kerf.testkit.Scenario;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A scenario whose blocks are text, in the form in which it shrinks.
 *
 * @param opening the lines that set the modes, the tools and the work offset
 * @param blocks the rest, of which any may be left out
 * @param anyLimits whether the program suits any limits, so that the machine may shrink too
 * @param snug whether the travel is narrowed until the motors' path touches both its ends
 */
record TextRecipe(Machine machine, String opening, List<String> blocks, boolean anyLimits, boolean snug)
        implements Recipe {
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
    public Stream<TextRecipe> smaller() {
        Stream<TextRecipe> shorter =
                Recipe.withoutRuns(blocks).map(rest -> new TextRecipe(machine, opening, rest, anyLimits, snug));
        Stream<TextRecipe> plainer = RandomMachine.simpler(machine)
                .filter(other ->
                        other.axes().equals(machine.axes()) && other.start().equals(machine.start()))
                .map(other -> new TextRecipe(other, opening, blocks, anyLimits, snug));
        Stream<TextRecipe> free =
                snug ? Stream.of(new TextRecipe(machine, opening, blocks, anyLimits, false)) : Stream.empty();
        return Stream.of(shorter, free, anyLimits ? plainer : Stream.<TextRecipe>empty())
                .flatMap(Function.identity());
    }
}
