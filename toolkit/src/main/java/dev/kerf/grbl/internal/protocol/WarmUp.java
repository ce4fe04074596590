package dev.kerf.grbl.internal.protocol;

import dev.kerf.gcode.Setup;
import dev.kerf.grbl.GrblServer;
import dev.kerf.machine.Machine;
import dev.kerf.run.Session;
import dev.kerf.run.SessionState;

/**
 * Runs a short job and some jogs on a simulated clock. Java loads and compiles code as it is first used, which would otherwise delay
 * a sender's first lines and first hold by tenths of a second.
 */
public final class WarmUp {
    private static final String JOB =
            "G21 G90 (rehearsal)\nG64 P0.02\nG0 Z2\nG1 X8 F6000\nY3\n?G2 X8 Y9 J3\nG1 X0 Y8\n";

    private WarmUp() {}

    public static void run() {
        GrblController controller = new GrblController(
                listener -> Session.on(Machine.defaultMill()).listener(listener).stepped(),
                Setup.DEFAULT,
                GrblServer.Options.SIMULATED,
                line -> {});
        try (Session session = controller.session()) {
            JOB.chars().forEach(controller::receive);
            play(controller, session);
            "$J=G91 X0.4 Y0.3 F3000\n".repeat(6 * Feeder.MOST_JOGS).chars().forEach(controller::receive);
            play(controller, session);
        }
    }

    private static void play(GrblController controller, Session session) {
        for (controller.poll(); session.status().state() == SessionState.RUNNING; controller.poll()) {
            session.tick();
        }
    }
}
