package dev.kerf.gcode.internal.syntax;

import dev.kerf.gcode.internal.text.Numbers;
import org.jspecify.annotations.Nullable;

/** The G codes that Kerf reads. An underscore stands for the decimal point. */
public enum Code {
    G0(Group.MOTION),
    G1(Group.MOTION),
    G2(Group.MOTION),
    G3(Group.MOTION),
    G5(Group.MOTION),
    G5_1(Group.MOTION),
    G5_2(Group.MOTION),
    G5_3(Group.MOTION),
    G32(Group.MOTION),
    G33(Group.MOTION),
    G33_1(Group.MOTION),
    G38_2(Group.MOTION),
    G38_3(Group.MOTION),
    G38_4(Group.MOTION),
    G38_5(Group.MOTION),
    G73(Group.MOTION),
    G74(Group.MOTION),
    G76(Group.MOTION),
    G81(Group.MOTION),
    G82(Group.MOTION),
    G83(Group.MOTION),
    G84(Group.MOTION),
    G85(Group.MOTION),
    G86(Group.MOTION),
    G87(Group.MOTION),
    G88(Group.MOTION),
    G89(Group.MOTION),
    G80(Group.CANCEL_CYCLE),
    G31(Group.ONCE),
    G12(Group.ONCE),
    G13(Group.ONCE),
    G71_1(Group.TURNING),
    G71_2(Group.TURNING),
    G72(Group.TURNING),
    G72_1(Group.TURNING),
    G72_2(Group.TURNING),
    G75(Group.TURNING),
    G77(Group.TURNING),
    G78(Group.TURNING),
    G79(Group.TURNING),
    G15(Group.POLAR),
    G16(Group.POLAR),
    G68(Group.ROTATION),
    G68_2(Group.ROTATION),
    G69(Group.ROTATION),
    G50_1(Group.MIRROR),
    G51_1(Group.MIRROR),
    G1900(Group.BLANK),
    G1901(Group.BLANK),
    G1902(Group.BLANK),
    G10(Group.ACTION),
    G28(Group.ACTION),
    G28_1(Group.ACTION),
    G30(Group.ACTION),
    G30_1(Group.ACTION),
    G52(Group.ACTION),
    G53_1(Group.ACTION),
    G92(Group.ACTION),
    G92_1(Group.ACTION),
    G92_2(Group.ACTION),
    G92_3(Group.ACTION),
    G4(Group.DWELL),
    G53(Group.MACHINE_COORDINATES),
    G9(Group.STOP_ONCE),
    G7(Group.DIAMETER),
    G8(Group.DIAMETER),
    G17(Group.PLANE),
    G18(Group.PLANE),
    G19(Group.PLANE),
    G20(Group.UNITS),
    G21(Group.UNITS),
    G70(Group.UNITS),
    G71(Group.UNITS),
    G40(Group.COMPENSATION),
    G41(Group.COMPENSATION),
    G41_1(Group.COMPENSATION),
    G42(Group.COMPENSATION),
    G42_1(Group.COMPENSATION),
    G43(Group.TOOL_LENGTH),
    G43_1(Group.TOOL_LENGTH),
    G43_2(Group.TOOL_LENGTH),
    G43_4(Group.TOOL_LENGTH),
    G234(Group.TOOL_LENGTH),
    G49(Group.TOOL_LENGTH),
    G54(Group.SYSTEM),
    G54_1(Group.SYSTEM),
    G55(Group.SYSTEM),
    G56(Group.SYSTEM),
    G57(Group.SYSTEM),
    G58(Group.SYSTEM),
    G59(Group.SYSTEM),
    G59_1(Group.SYSTEM),
    G59_2(Group.SYSTEM),
    G59_3(Group.SYSTEM),
    G154(Group.SYSTEM),
    G61(Group.PATH),
    G61_1(Group.PATH),
    G64(Group.PATH),
    G90(Group.DISTANCE),
    G91(Group.DISTANCE),
    G90_1(Group.CENTRES),
    G91_1(Group.CENTRES),
    G93(Group.FEED_MODE),
    G94(Group.FEED_MODE),
    G95(Group.FEED_MODE),
    G96(Group.SPINDLE_MODE),
    G97(Group.SPINDLE_MODE),
    G98(Group.RETRACT),
    G99(Group.RETRACT),
    G50(Group.SCALING),
    G51(Group.SCALING),
    G254(Group.DYNAMIC_OFFSET),
    G255(Group.DYNAMIC_OFFSET),
    G103(Group.TUNING),
    G187(Group.TUNING),
    G13_1(Group.NO_EFFECT),
    G23(Group.NO_EFFECT),
    G25(Group.NO_EFFECT),
    G26(Group.NO_EFFECT),
    G40_1(Group.NO_EFFECT),
    G113(Group.NO_EFFECT),
    G67(Group.MACRO_OFF),

    // What a dialect may mean by a number that is taken above.
    TURNING_BOX(Group.MOTION, G90),
    THREADING_BOX(Group.MOTION, G92),
    FACING_BOX(Group.MOTION, G94),
    BACK_BORE(Group.MOTION, G87),
    HAAS_BACK_BORE(Group.MOTION, G77),
    BOLT_CIRCLE(Group.ONCE, G70),
    BOLT_ARC(Group.ONCE, G71),
    BOLT_LINE(Group.ONCE, G72),
    SET_COORDINATES(Group.ACTION, G50),
    FINISH(Group.TURNING, G70),
    ROUGH_TURN(Group.TURNING, G71),
    ROUGH_FACE(Group.TURNING, G72),
    PATTERN(Group.TURNING, G73),
    FACE_GROOVE(Group.TURNING, G74),
    THREAD(Group.TURNING, G76),
    FINISH_SUBROUTINE(Group.TURNING, G70),
    TURN_SUBROUTINE(Group.TURNING, G71),
    THREAD_FROM_DRIVE_LINE(Group.TURNING, G76);

    /** A block has at most one code of each group, except that NO_EFFECT, which switches off what is never on, is free. */
    public enum Group {
        MOTION,
        CANCEL_CYCLE,
        ACTION,
        DWELL,
        MACHINE_COORDINATES,
        STOP_ONCE,
        DIAMETER,
        PLANE,
        UNITS,
        COMPENSATION,
        TOOL_LENGTH,
        SYSTEM,
        PATH,
        DISTANCE,
        CENTRES,
        FEED_MODE,
        SPINDLE_MODE,
        RETRACT,
        /** Motions that last for one line. */
        ONCE,
        TURNING,
        POLAR,
        ROTATION,
        MIRROR,
        SCALING,
        /** The shape of the stock, for the controller's own picture. */
        BLANK,
        DYNAMIC_OFFSET,
        TUNING,
        MACRO_OFF,
        NO_EFFECT
    }

    private static final @Nullable Code[] BY_TENTHS = new Code[20_000];

    static {
        for (Code code : values()) {
            if (BY_TENTHS[code.tenths] == null) {
                BY_TENTHS[code.tenths] = code;
            }
        }
    }

    public final Group group;

    /** The number times ten: 591 for G59.1. */
    public final int tenths;

    Code(Group group) {
        this.group = group;
        this.tenths =
                (int) Math.round(10 * Double.parseDouble(name().substring(1).replace('_', '.')));
    }

    Code(Group group, Code written) {
        this.group = group;
        this.tenths = written.tenths;
    }

    public static @Nullable Code of(double number) {
        double tenths = number * 10;
        return tenths >= 0 && tenths < BY_TENTHS.length - 1 && Numbers.isWhole(tenths)
                ? BY_TENTHS[(int) Math.round(tenths)]
                : null;
    }

    public boolean isCycle() {
        return group == Group.MOTION && tenths >= G73.tenths && tenths <= G89.tenths;
    }

    /** Returns whether it is Fanuc's or Haas's back bore, whose R lies beyond the hole. */
    public boolean boresBack() {
        return this == BACK_BORE || this == HAAS_BACK_BORE;
    }

    public boolean taps() {
        return this == G74 || this == G84;
    }

    public boolean isBox() {
        return group == Group.MOTION && tenths >= G90.tenths;
    }

    @Override
    public String toString() {
        return "G" + tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10);
    }
}
