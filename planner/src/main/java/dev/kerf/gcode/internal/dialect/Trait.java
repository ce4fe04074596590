package dev.kerf.gcode.internal.dialect;

import dev.kerf.gcode.Dialect;
import dev.kerf.gcode.internal.dialect.Sign.Of;
import java.util.EnumSet;
import java.util.Set;

/** A way in which a dialect differs from LinuxCNC's, other than in what its G codes mean. Each names the dialects that have it. */
public enum Trait {
    /** An F beside G20 or G21 is in the new unit. */
    FEED_IN_NEW_UNITS(EnumSet.complementOf(EnumSet.of(Dialect.LINUXCNC))),
    /** A program starts in G0, and G80 goes back to the last of G0 to G3. */
    STARTS_IN_RAPID(EnumSet.complementOf(EnumSet.of(Dialect.LINUXCNC))),
    /** A program starts in the mode in which a cycle returns to the level that it began at. */
    RETRACTS_TO_START(Of.FANUC_AND_HAAS),
    /** With no decimal point, a dwell counts milliseconds and a large peck counts least increments. */
    COUNTS(Of.FANUC_AND_HAAS),
    /** G10 sets a tool's length with L10, its radius with L12, and a further work offset with L20. */
    FANUC_TABLES(Of.FANUC_AND_HAAS),
    /** G10 L12 gives a diameter, and not a radius. */
    SIZES_ARE_DIAMETERS(Set.of(Dialect.HAAS_MILL)),
    /** D names a register that often holds only the tool's wear, so the default tool is a mere guess at it. */
    D_IS_AN_OFFSET(Of.FANUC_AND_HAAS),
    /** G28 and G30 suspend cutter compensation. */
    HOMES_UNDER_COMPENSATION(Of.FANUC_AND_HAAS),
    /** No M code below 100 takes an axis word. */
    PLAIN_M_CODES(Of.FANUC_AND_HAAS),
    /** A hole's R and depth stay at their levels through a change between G90 and G91. */
    KEEPS_LEVELS(Of.FANUC_AND_HAAS),
    /** A hole with no R is fed from where the tool stands. */
    OPTIONAL_R(Of.FANUC_AND_HAAS),
    /** Q makes G84 and G74 tap in pecks. */
    PECK_TAPPING(Of.FANUC_AND_HAAS),
    /** G84 and G74 start the spindle themselves. */
    TAP_STARTS_SPINDLE(Set.of(Dialect.HAAS_MILL, Dialect.HAAS_LATHE)),
    /** K repeats no hole, as it belongs to the pecks. */
    NO_REPEATS_BY_K(Set.of(Dialect.HAAS_MILL, Dialect.HAAS_LATHE)),
    /** G61 changes nothing, since the controller never rounds a corner and never stops for one. */
    IGNORES_EXACT_PATH(Set.of(Dialect.GRBL)),
    /** F is the speed along all axes together, with a degree for a mm. */
    FEED_ALONG_ALL_AXES(Set.of(Dialect.GRBL)),
    /** A tap and G89 feed out only as far as R, and G51 does not scale a peck or a shift. */
    FANUC_HOLES(Of.FANUC_AND_HAAS),
    /** G52 has an offset of its own, beside that of G92. */
    SEPARATE_LOCAL_OFFSET(Of.FANUC_AND_HAAS),
    /** A new tool length is added to the next move of Z, even to an increment. */
    MOVES_BY_LENGTH(Of.MILLS),
    /** G28 cancels the tool's length, on some versions of the control. */
    HOME_MAY_CANCEL_LENGTH(Set.of(Dialect.HAAS_MILL)),
    /** A hole's R counts from the level at which the cycle began, and its W from R. */
    RELATIVE_R(Set.of(Dialect.FANUC_LATHE));

    @SuppressWarnings("ImmutableEnumChecker") // Never changed.
    final Set<Dialect> dialects;

    Trait(Set<Dialect> dialects) {
        this.dialects = EnumSet.copyOf(dialects);
    }
}
