package dev.kerf.bench;

import dev.kerf.gcode.Move;
import dev.kerf.gcode.Program;
import dev.kerf.machine.Machine;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Times Kerf and LinuxCNC's rs274 on a million G1 lines. Each is a fresh process, so Kerf's time includes the start of
 * its JVM, which gets a heap of 16 MB for a text of 30 MB. Exits with 1 unless Kerf takes a fifth of the time or less.
 */
public final class InterpreterRace {
    private static final int LINES = 1_000_000;
    private static final int ROUNDS = 3;
    private static final double TARGET = 0.2;

    private InterpreterRace() {}

    /** Runs the race; or, given a file, only interprets it. */
    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length == 1) {
            interpret(Path.of(args[0]));
            return;
        }
        Path folder = Files.createTempDirectory("kerf-race");
        double share;
        try {
            share = race(folder);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
        System.exit(share <= TARGET ? 0 : 1);
    }

    private static double race(Path folder) throws IOException, InterruptedException {
        String program = write(folder.resolve("surface.ngc")).toString();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path");
        double kerf = Double.POSITIVE_INFINITY;
        double rs274 = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            List<String> own = List.of(
                    java, "-Xmx16m", "-XX:+UseSerialGC", "-cp", classes, InterpreterRace.class.getName(), program);
            kerf = Math.min(kerf, seconds(own, folder));
            rs274 = Math.min(rs274, seconds(List.of("rs274", "-g", program), folder));
        }
        System.out.printf(
                Locale.ROOT,
                "%,d lines, best of %d: Kerf %.2f s, rs274 %.2f s, share %.3f (target %.1f)%n",
                LINES,
                ROUNDS,
                kerf,
                rs274,
                kerf / rs274,
                TARGET);
        return kerf / rs274;
    }

    private static Path write(Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("G21 G90 F3000\n");
            for (int i = 1; i <= LINES; i++) {
                int row = i / 1000;
                double x = 0.1 * (row % 2 == 0 ? i % 1000 : 999 - i % 1000);
                double y = 0.1 * row;
                out.write(
                        String.format(Locale.ROOT, "G1 X%.4f Y%.4f Z%.4f\n", x, y, Math.sin(x / 7) * Math.cos(y / 9)));
            }
            out.write("M2\n");
        }
        return file;
    }

    private static void interpret(Path file) throws IOException {
        int moves = 0;
        try (Program program = Program.open(file, Machine.defaultMill())) {
            while (program.hasNext()) {
                moves += program.next() instanceof Move ? 1 : 0;
            }
        }
        if (moves != LINES) {
            throw new IllegalStateException("expected " + LINES + " moves, not " + moves);
        }
    }

    private static double seconds(List<String> command, Path folder) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(Redirect.DISCARD).redirectError(errors.toFile());
        // rs274 truncates a file in its home folder that a running LinuxCNC uses.
        builder.environment().put("HOME", folder.toString());
        long start = System.nanoTime();
        if (builder.start().waitFor() != 0) {
            throw new IOException(command.get(0) + " failed: " + Files.readString(errors));
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
