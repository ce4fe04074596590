package dev.kerf.preview;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.config.MachineConfig;
import dev.kerf.control.Servos;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.preview.internal.record.Decimator;
import dev.kerf.preview.internal.record.PathColumns;
import dev.kerf.preview.internal.record.Recording;
import dev.kerf.report.Job;
import dev.kerf.report.Summary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecorderTest {
    @TempDir
    Path folder;

    /** With {@code restless}, the pace wavers in its last digits, so that no tick is like the one before it. */
    private Recording record(boolean restless, double encoder) throws IOException {
        Path file = Files.writeString(folder.resolve("part"), "G21 G1 X5 F300\nX10 Z1\nG4 P1\nG0 Y200\nG1 A5\n");
        Job job = Job.read(file, MachineConfig.builtIn(), warning -> {});
        Recorder recorder =
                new Recorder(job.config().servos(), job.openProgram().toList().iterator(), () -> Position.ZERO);
        Setpoint tick = new Setpoint();
        Servos servos = job.config().servos().withEach(servo -> servo.plant(axis -> axis.encoder(encoder)));
        Summary summary = job.run(servos, sample -> {
            tick.copyFrom(sample.setpoint());
            tick.setLimit(tick.limit(), tick.pace() - (restless ? 1e-12 * (Math.round(1000 * tick.time()) % 2) : 0));
            recorder.accept(
                    tick,
                    Axis.ALL.stream().mapToDouble(sample::actual).toArray(),
                    Axis.ALL.stream().mapToDouble(sample::effort).toArray(),
                    sample.contourError());
        });
        return recorder.finish(summary).recording;
    }

    @Test
    void ticksFromElsewhereAreShownWithThePlansReport() throws IOException {
        Path file = Files.writeString(folder.resolve("part"), "G21 G1 X5 F300\n");
        Job job = Job.read(file, MachineConfig.builtIn(), warning -> {});
        Recorder recorder =
                new Recorder(job.config().servos(), job.openProgram().toList().iterator(), () -> Position.ZERO);
        double[] still = new double[Axis.COUNT];
        job.run(job.config().servos(), sample -> recorder.accept(sample.setpoint(), still, still, 0));
        ByteArrayOutputStream page = new ByteArrayOutputStream();

        recorder.finish(job.plan()).writeHtml(page, new StringReader(""));

        assertThat(page.toString(UTF_8))
                .contains("\"moves\":1,", "\"label\":\"Planned deviation\"")
                .doesNotContain("\"label\":\"Following error\"");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.0003})
    void steadyTicksRecordedAtOneGoLookLikeThoseRecordedOneByOne(double encoder) throws IOException {
        Recording bulk = record(false, encoder);
        Recording single = record(true, encoder);

        assertThat(bulk.series()).containsOnlyKeys(single.series().keySet());
        single.series()
                .forEach((name, values) -> assertThat(bulk.series(name))
                        .as(name)
                        .containsExactly(values, within((float) (1e-7 + 1e-5 * single.peak(name)))));
        assertThat(bulk.visitTimes()).isEqualTo(single.visitTimes());
        for (int column : new int[] {
            Decimator.TIME, PathColumns.column(Axis.Y), PathColumns.TRAVEL, PathColumns.PART_TRAVEL, PathColumns.PACED
        }) {
            assertThat(bulk.path().get(bulk.path().size() - 1, column))
                    .isCloseTo(single.path().get(single.path().size() - 1, column), within(1e-6));
        }
    }
}
