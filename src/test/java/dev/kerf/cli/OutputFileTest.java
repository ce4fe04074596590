package dev.kerf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kerf.cli.format.TraceWriter;
import dev.kerf.cli.io.OutputFile;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Terminal terminal = new Terminal(InputStream.nullInputStream(), out, out, false);

    private void write(Path name, boolean commit, Path... inputs) throws IOException {
        try (OutputFile file = OutputFile.create(name, terminal, List.of(inputs))) {
            file.stream().write("new".getBytes(UTF_8));
            file.stream().flush();
            if (commit) {
                file.commit();
            }
        }
    }

    @Test
    void leavesTheOldFileUnlessItIsCommitted() throws IOException {
        Path target = Files.writeString(folder.resolve("out"), "old");
        write(target, false);
        assertThat(target).hasContent("old");
        write(target, true);
        assertThat(target).hasContent("new");
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void writesThroughALinkAndKeepsThePermissions() throws IOException {
        Path target = Files.writeString(folder.resolve("out"), "old");
        Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("out"));
        assertThatThrownBy(() -> write(link, true, target)).isInstanceOf(UsageException.class);
        write(link, true);
        assertThat(link).isSymbolicLink();
        assertThat(target).hasContent("new");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
                .isEqualTo("rw-r-----");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void writesIntoAPipeInsteadOfReplacingIt() throws IOException, InterruptedException {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        Process reader = new ProcessBuilder("timeout", "20", "cat", pipe.toString()).start();
        write(pipe, true);
        assertThat(reader.getInputStream()).hasContent("new");
        assertThat(Files.isRegularFile(pipe)).isFalse();
    }

    @Test
    void namesWhatItCannotWrite() {
        assertThatThrownBy(() -> write(folder.resolve("no/out"), true))
                .hasMessageEndingWith("out: no such file or folder");
        assertThatThrownBy(() -> write(folder, true)).hasMessageStartingWith("cannot write " + folder);
    }

    @Test
    void aTraceReadsBackExactly() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = random.longs(20_000)
                .mapToDouble(
                        bits -> bits % 4 == 0 ? Double.longBitsToDouble(bits) : bits % 4 == 1 ? bits % 3 : bits / 1e16)
                .filter(Double::isFinite)
                .toArray();
        try (OutputFile file = OutputFile.create(Path.of("-"), terminal, List.of())) {
            TraceWriter trace = new TraceWriter(file.stream(), List.of("y"));
            for (int i = 0; i < values.length; i++) {
                trace.row(i * 0.001, i, values[i]);
            }
            file.commit();
        }
        List<String> rows = out.toString(UTF_8).lines().toList();
        assertThat(rows.get(0)).isEqualTo("t,line,y");
        assertThat(rows.get(10)).startsWith("0.009,9,");
        assertThat(rows.stream()
                        .skip(1)
                        .mapToDouble(row -> Double.parseDouble(row.split(",")[2]))
                        .toArray())
                .isEqualTo(values);
    }
}
