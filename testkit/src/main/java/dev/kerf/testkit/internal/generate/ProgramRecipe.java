package dev.kerf.testkit.internal.generate;

import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Instruction;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.Move;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Axis.Wrap;
import dev.kerf.machine.AxisLimits;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Digits;
import dev.kerf.plan.internal.path.Flattener;
import dev.kerf.testkit.Scenario;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A scenario in the form in which it shrinks.
 *
 * @param ownMachine whether the machine was drawn with the program, and may shrink with it
 * @param snug whether the travel is narrowed until the path touches both its ends
 */
public record ProgramRecipe(Machine machine, List<RelativeBlock> blocks, boolean ownMachine, boolean snug)
        implements Recipe {
    /** The room that a snug travel leaves around a curve, in mm. */
    private static final double CURVE_ROOM = 1e-4;

    @Override
    public Scenario scenario() {
        Scenario free = new Scenario(machine, gcode());
        return snug ? new Scenario(snugAround(machine, free.instructions()), free.gcode()) : free;
    }

    @Override
    public long[] size() {
        return new long[] {blocks.size(), (snug ? 1 : 0) + RandomMachine.oddness(machine), gcode().length()};
    }

    @Override
    public Stream<ProgramRecipe> smaller() {
        long[] size = size();
        Stream<ProgramRecipe> machines = RandomMachine.simpler(machine)
                .filter(other -> Axis.ALL.stream()
                        .allMatch(axis -> other.has(axis) || blocks.stream().noneMatch(block -> block.uses(axis))))
                .map(other -> new ProgramRecipe(other, blocks, true, snug));
        return Stream.of(
                        Recipe.withoutRuns(blocks).map(this::with),
                        joined(),
                        Stream.of(new ProgramRecipe(machine, blocks, ownMachine, false)),
                        ownMachine ? machines : Stream.<ProgramRecipe>empty(),
                        Stream.of(with(blocks.stream()
                                .map(block -> block.withMode(RelativeBlock.PLAIN_MODE))
                                .toList())),
                        withSimplerStrokes())
                .flatMap(Function.identity())
                .filter(other -> other.blocks.size() < blocks.size() || Arrays.compare(other.size(), size) < 0);
    }

    private Stream<ProgramRecipe> joined() {
        return IntStream.range(1, blocks.size())
                .filter(i -> blocks.get(i - 1).isLine() && blocks.get(i).isLine())
                .mapToObj(i -> replace(i - 1, i + 1, List.of(blocks.get(i - 1).joinedTo(blocks.get(i)))));
    }

    private Stream<ProgramRecipe> withSimplerStrokes() {
        return IntStream.range(0, blocks.size())
                .boxed()
                .flatMap(i -> blocks.get(i).simpler().stream().map(block -> replace(i, i + 1, List.of(block))));
    }

    private ProgramRecipe replace(int from, int to, List<RelativeBlock> replacement) {
        List<RelativeBlock> changed = new ArrayList<>(blocks.subList(0, from));
        changed.addAll(replacement);
        changed.addAll(blocks.subList(to, blocks.size()));
        return with(changed);
    }

    private ProgramRecipe with(List<RelativeBlock> other) {
        return new ProgramRecipe(machine, other, ownMachine, snug);
    }

    /** The blocks in absolute coordinates, less those that might leave the travel. */
    private String gcode() {
        // G91.1 changes nothing, but without it a slow cut in X and Z alone might be a Fanuc lathe's.
        StringBuilder text = new StringBuilder("G21 G91.1 ");
        BigDecimal[] at = Axis.ALL.stream()
                .map(axis -> BigDecimal.valueOf(machine.start().get(axis)))
                .toArray(BigDecimal[]::new);
        String mode = RelativeBlock.PLAIN_MODE;
        Feed feed = Feed.RAPID;
        for (RelativeBlock block : blocks) {
            if (!block.isMove()) {
                text.append(block.code()).append('\n');
            } else if (fits(block, at)) {
                text.append(block.mode().equals(mode) ? "" : block.mode() + "\n");
                mode = block.mode();
                Feed wanted = block.feed().isRapid() ? feed : block.feed();
                boolean timed = wanted.kind() == Feed.Kind.TIME;
                text.append(timed == (feed.kind() == Feed.Kind.TIME) ? "" : timed ? "G93 " : "G94 ");
                String feedWord = block.feed().isRapid() || (!timed && wanted.equals(feed))
                        ? ""
                        : RelativeBlock.word("F", Digits.round(timed ? 60 / wanted.value() : 60 * wanted.value(), 4));
                feed = wanted;
                write(block, at, feedWord, text);
            }
        }
        return text.toString();
    }

    private void write(RelativeBlock block, BigDecimal[] at, String feedWord, StringBuilder text) {
        text.append(block.code());
        String feedAndOrder = feedWord + block.words();
        for (Position control : block.controls()) {
            text.append(RelativeBlock.word("X", at[0].add(RelativeBlock.decimal(control.x()))))
                    .append(RelativeBlock.word("Y", at[1].add(RelativeBlock.decimal(control.y()))))
                    .append(RelativeBlock.word("P", control.z()))
                    .append(feedAndOrder)
                    .append('\n');
            feedAndOrder = "";
        }
        boolean still = Axis.ALL.stream().noneMatch(block::uses);
        for (Axis axis : machine.axes()) {
            int i = axis.ordinal();
            at[i] = at[i].add(RelativeBlock.decimal(block.delta().get(axis)));
            if (block.uses(axis) || (still && axis == machine.axes().get(0))) {
                text.append(RelativeBlock.word(axis.name(), at[i]));
            }
        }
        text.append(block.code().equals(RelativeBlock.NURBS) ? " P1\nG5.3" : block.words() + feedWord)
                .append('\n');
    }

    private boolean fits(RelativeBlock block, BigDecimal[] at) {
        for (Axis axis : machine.axes()) {
            AxisLimits limits = machine.limits(axis);
            if (Double.isFinite(limits.min()) || Double.isFinite(limits.max())) {
                double start = at[axis.ordinal()].doubleValue();
                double end = at[axis.ordinal()]
                        .add(RelativeBlock.decimal(block.delta().get(axis)))
                        .doubleValue();
                double swing = block.swing().get(axis);
                if (Math.min(end, start - swing) < limits.min() || Math.max(end, start + swing) > limits.max()) {
                    return false;
                }
            }
        }
        return true;
    }

    /** An axis that wraps keeps its endless travel. */
    static Machine snugAround(Machine machine, List<Instruction> program) {
        double[] low = machine.start().toArray();
        double[] high = machine.start().toArray();
        for (Instruction instruction : program) {
            if (instruction instanceof Move move) {
                double room = move instanceof Line ? 0 : CURVE_ROOM;
                widen(low, high, move.start().toArray(), room);
                Flattener.of(move, CURVE_ROOM / 2).forEachRemaining(point -> widen(low, high, point, room));
            }
        }
        Machine.Builder builder = machine.toBuilder();
        for (Axis axis : machine.axes()) {
            if (machine.wrap(axis) == Wrap.NONE) {
                builder.axis(axis, machine.limits(axis).withTravel(low[axis.ordinal()], high[axis.ordinal()]));
            }
        }
        return builder.build();
    }

    private static void widen(double[] low, double[] high, double[] point, double room) {
        for (int i = 0; i < Axis.COUNT; i++) {
            low[i] = Math.min(low[i], point[i] - room);
            high[i] = Math.max(high[i], point[i] + room);
        }
    }
}
