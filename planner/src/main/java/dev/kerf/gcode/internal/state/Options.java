package dev.kerf.gcode.internal.state;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.Event;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.gcode.OffsetTables.Tool;
import dev.kerf.gcode.Setup;
import dev.kerf.gcode.Setup.Remap;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Position;
import dev.kerf.machine.internal.Copyable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Setup} holds. {@link Setup.Builder} says what each field does, and alone writes to them. Every field is a value, so a
 * shallow copy is a whole one. Lengths are in mm.
 */
public final class Options extends Copyable<Options> {
    // The controller's tables.
    public OffsetTables tables = new OffsetTables(Map.of(), Position.ZERO, Position.ZERO, Map.of(), Map.of());
    public @Nullable Tool defaultTool;
    public Position shift = Position.ZERO;
    public Map<String, Double> parameters = Map.of();

    // How the text is read. What is null has not been stated.
    public @Nullable Dialect dialect;
    public @Nullable Boolean inches;
    public @Nullable Boolean assumedInches;
    public String startupCode = "";
    public List<Path> subroutinePath = List.of();
    public OptionalDouble tolerance = OptionalDouble.empty();
    public OptionalInt fromLine = OptionalInt.empty();
    public boolean blockDelete;
    public boolean dwellInMilliseconds;
    public boolean absoluteArcCentres;
    public boolean feedInNewUnits;
    public boolean leastIncrements;
    public boolean senderCommands;

    // What the machine does, and cannot do.
    public boolean realMachine;
    public boolean signals;
    public boolean probesRunToEnd;
    public boolean threads = true;
    public int digitalPorts = Event.DIGITAL_PORTS;
    public int analogPorts = Event.ANALOG_PORTS;
    public Set<Integer> mCodes = Set.of();
    public Map<String, Remap> remaps = Map.of();
    public Map<String, String> refusedCodes = Map.of();
    public Map<Event.Kind, Double> dwellsAfter = Map.of();
    public double g73Clearance = 0.254;
    public double g83Clearance = 0.254;
    public boolean quillUp;
    public Map<Axis, Double> toolChangePosition = Map.of();
    public boolean toolChangeKeepsSpindle;

    public Consumer<Diagnostic> warnings = warning -> {};
    public Consumer<Path> filesRead = file -> {};
    public WorkBudget budget = WorkBudget.STANDARD;
}
