package dev.kerf.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kerf.config.MachineFile;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Machine;
import dev.kerf.plan.Planner;
import dev.kerf.plan.Setpoint;
import dev.kerf.plan.Trajectory;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * Streams a program through {@code kerf serve} in real time, counting characters against Grbl's 128 bytes: {@code
 * StreamTime KERF MACHINE PROGRAM}. Exits 1 if it takes 5% longer than planned, or if the machine ever runs dry.
 */
public final class StreamTime {
    private static final int BUFFER_BYTES = 128;
    private static final long STATUS_NANOS = 200_000_000;
    private static final int PATIENCE_MILLIS = 120_000;
    private static final double MOST_RATIO = 1.05;

    private StreamTime() {}

    /** Prints the times and the server's own report. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path file = Path.of(args[2]);
        double planned =
                plannedSeconds(MachineFile.read(Path.of(args[1]), warning -> {}).machine(), file);
        List<String> lines = new ArrayList<>(Files.readAllLines(file, ISO_8859_1));
        lines.add("G4 P0"); // Its answer comes when the machine has finished.

        Process server = new ProcessBuilder(args[0], "serve", "--port", "0", "--json", "--machine", args[1]).start();
        double streamed;
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), portOf(server))) {
            streamed = stream(socket, lines);
        } finally {
            // Unlike Process.destroy, this leaves the streams open for the report.
            server.toHandle().destroy();
        }
        JsonNode timing = new ObjectMapper().readTree(server.getInputStream()).get("realtime");
        server.waitFor();
        long dry = timing.get("input_stops").asLong()
                + timing.get("planning_stops").asLong()
                + timing.get("fallback_stops").asLong();
        System.out.printf(
                "%s: planned %.2f s, streamed %.2f s (%+.1f%%), ran dry %d times%n%s%n",
                file.getFileName(), planned, streamed, 100 * (streamed / planned - 1), dry, timing.toPrettyString());
        System.exit(streamed <= MOST_RATIO * planned && dry == 0 ? 0 : 1);
    }

    private static double plannedSeconds(Machine machine, Path file) throws IOException {
        Setpoint setpoint = new Setpoint();
        double seconds = 0;
        try (Program program = Program.open(file, machine);
                Trajectory trajectory = Planner.plan(machine, program)) {
            while (trajectory.next(setpoint)) {
                seconds = setpoint.time();
            }
        }
        return seconds;
    }

    private static int portOf(Process server) throws IOException {
        BufferedReader notes = server.errorReader();
        for (String note = notes.readLine(); note != null; note = notes.readLine()) {
            if (note.startsWith("kerf: Grbl 1.1 on ")) {
                return Integer.parseInt(note.substring(note.lastIndexOf(':') + 1));
            }
            System.err.println(note);
        }
        throw new IOException("the server did not start");
    }

    /** Returns the seconds from the first line to the last answer. */
    private static double stream(Socket socket, List<String> lines) throws IOException {
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(PATIENCE_MILLIS);
        BufferedReader answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
        OutputStream out = socket.getOutputStream();
        Queue<Integer> unanswered = new ArrayDeque<>();
        int used = 0;
        long started = System.nanoTime();
        long asked = started;
        for (String line : lines) {
            byte[] bytes = (line + "\n").getBytes(ISO_8859_1);
            while (used > 0 && used + bytes.length > BUFFER_BYTES) {
                awaitOk(answers);
                used -= unanswered.remove();
            }
            out.write(bytes);
            unanswered.add(bytes.length);
            used += bytes.length;
            if (System.nanoTime() - asked > STATUS_NANOS) {
                asked = System.nanoTime();
                out.write('?');
            }
        }
        while (unanswered.poll() != null) {
            awaitOk(answers);
        }
        return (System.nanoTime() - started) / 1e9;
    }

    private static void awaitOk(BufferedReader answers) throws IOException {
        for (String answer = answers.readLine(); !"ok".equals(answer); answer = answers.readLine()) {
            if (answer == null || answer.startsWith("error:") || answer.startsWith("ALARM:")) {
                throw new IOException("the server answered " + answer);
            }
        }
    }
}
