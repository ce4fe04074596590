package dev.kerf.grbl.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.machine.Axis;
import dev.kerf.machine.Kinematics;
import dev.kerf.machine.Kinematics.Rotation;
import dev.kerf.machine.Machine;
import dev.kerf.machine.Vector3;
import dev.kerf.run.Session;
import java.util.List;
import org.junit.jupiter.api.Test;

class FiveAxisTest {
    private static final Machine TRUNNION = Machine.defaultMill().toBuilder()
            .kinematics(Kinematics.of(List.of(
                    new Rotation(Axis.A, Rotation.Moves.PART, Vector3.X, new Vector3(0, 20, 10), null),
                    new Rotation(Axis.C, Rotation.Moves.PART, Vector3.Z, Vector3.ZERO, Axis.A))))
            .build();

    private final Sender sender = new Sender(Session.on(TRUNNION));

    @Test
    void theWorkPositionIsTheTipsThroughAHoldAndAReset() {
        sender.ok("$10=0", "G10 L1 P1 Z50", "G10 L2 P1 X10", "G43.4 H1", "G0 X20 Y0 Z0", "G4 P0", "G1 A30 C90 F3000");
        sender.tick(500).write("!").untilState("Hold:0");
        assertThat(sender.status()).matches(".*WPos:(19\\.99|20\\.00)\\d,-?0\\.00\\d,-?0\\.00\\d,[1-9].*");
        sender.write("~").untilState("Idle");
        assertThat(sender.status()).contains("WPos:20.000,0.000,0.000,30.000,0.000,90.000");
        assertThat(sender.ask("$G").get(0)).contains("G43.4");
        sender.ok("$J=G91 C-90 F9000").untilState("Jog").untilState("Idle");
        assertThat(sender.status()).contains("WPos:20.000,0.000,0.000,30.000,0.000,0.000");
        sender.reset();
        assertThat(sender.status()).contains("WCO:10.000,0.000,0.000,");
        sender.passesTheChecker();
    }

    @Test
    void aTiltedPlaneIsDrilledLineByLine() {
        sender.ok("$10=0", "G68.2 X5 I20 J40", "G53.1", "G0 X0 Y0 Z5", "G98 G81 X3 Z-2 R1 F900", "G4 P0");
        assertThat(sender.status()).contains("WPos:3.000,0.000,5.000,-40.000,0.000,-20.000");
        sender.passesTheChecker();
    }
}
