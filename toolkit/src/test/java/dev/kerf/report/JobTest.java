package dev.kerf.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kerf.config.MachineConfig;
import dev.kerf.control.AxisServo;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.RefusedException;
import dev.kerf.run.Execution;
import dev.kerf.verify.Verdict.Peak;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobTest {
    private static final MachineConfig MILL = MachineConfig.builtIn();

    private final List<Diagnostic> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("part"), text);
    }

    private Job read(String text) throws IOException {
        return Job.read(file(text), MILL, warnings::add);
    }

    private static Input pipe(String text) {
        InputStream bytes = new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
        return new Input() {
            @Override
            public String name() {
                return "pipe";
            }

            @Override
            public InputStream open() {
                return bytes;
            }

            @Override
            public boolean isRereadable() {
                return false;
            }
        };
    }

    @Test
    void theLostTimeIsWhatAMoveTakesBeyondItsFeed() throws IOException {
        Summary summary = read("(one cut)\nG1 X100 F3000\n").plan();

        // 100 mm at 50 mm/s take 2 s. Under a jerk of 40000 mm/s^3, the two ramps add 2 sqrt(v / j).
        double ramps = 2 * Math.sqrt(50.0 / 40000);
        assertThat(summary.duration()).isCloseTo(2 + ramps, within(0.002));
        assertThat(summary.losses().seconds()).isCloseTo(ramps, within(0.002));
        assertThat(summary.losses().byLimit().get(0).limit()).hasToString("X jerk");
        assertThat(summary.losses().lineText()).isEqualTo(Map.of(2, "G1 X100 F3000"));
        assertThat(summary.text())
                .contains("Cycle time", "line 2", "All limits held")
                .doesNotContain("ideal");
        assertThat(new ObjectMapper().readTree(summary.json()).get("lost_s").asDouble())
                .isEqualTo(summary.losses().seconds());
    }

    @Test
    void aJobCanBeGoneThroughAgainAndWarnsOnce() throws IOException {
        Job job = read("G21 G1 X2 F600\nM99\n");

        assertThat(job.run().duration()).isEqualTo(job.plan().duration()).isPositive();
        assertThat(warnings).singleElement().asString().contains("runs once");
    }

    @Test
    void aRefusalNamesTheFileAndTheLineAndNoOption() {
        assertThatThrownBy(() -> read("t,x\n0,0\n0.01,50\n"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("part:3", "time fitting")
                .hasMessageNotContaining("--");
    }

    @Test
    void aMissingFileOrAFolderFailsAtOnce() {
        assertThatThrownBy(() -> Job.read(folder.resolve("none"), MILL, warnings::add))
                .isInstanceOf(NoSuchFileException.class);
        assertThatThrownBy(() -> Job.read(folder, MILL, warnings::add)).hasMessage(folder + ": it is a folder");
    }

    @Test
    void timeFittingStretchesTimedPoints() throws IOException {
        Job job = Job.builder(Input.of(file("t,x\n0,5\n0.01,50\n")), MILL, warnings::add)
                .fitTime(true)
                .read();

        assertThat(job.config().servos().machine().start().x()).isEqualTo(5);
        assertThat(job.run().contents().timeStretch()).isGreaterThan(10);
        assertThatThrownBy(job::openProgram).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void anotherToleranceReplacesTheProgramsOwn() throws IOException {
        Path corner = file("G64 P0.5\nG1 X10 F3000\nY10\n");

        Summary loose = Job.read(corner, MILL, warnings::add).plan();
        Summary tight =
                Job.read(corner, MILL.withTolerance(0.001), warnings::add).plan();

        assertThat(loose.verdict().deviation().value()).isGreaterThan(0.05);
        assertThat(tight.verdict().deviation().value()).isLessThanOrEqualTo(0.001);
    }

    @Test
    void aPipeIsCountedAsItIsPlanned() throws IOException {
        Summary summary = Job.builder(pipe("G0 X1\nM0\nG0 Y1\n"), MILL, warnings::add)
                .read()
                .plan();

        assertThat(summary.contents()).isEqualTo(new Summary.Contents(false, 2, 0, 1, 1));
        assertThat(summary.succeeded()).isTrue();
    }

    @Test
    void aPipeIsNotPlannedTwiceAsIfItWereEmpty() throws IOException {
        Job job = Job.builder(pipe("G0 X1\n"), MILL, warnings::add).read();
        job.plan();

        assertThatThrownBy(job::plan).isInstanceOf(IllegalStateException.class).hasMessageContaining("only once");
    }

    @Test
    void theReportSaysWhichAxesAreIdeal() throws IOException {
        Job job = read("G1 X5 Y5 F600\n");
        AxisServo sticky = MILL.servos().get(Axis.X).toBuilder()
                .plant(plant -> plant.friction(20))
                .build();

        Summary ideal = job.run();
        Summary mixed = job.run(MILL.servos().with(sticky), sample -> {});
        Summary real =
                job.run(MILL.servos().withEach(servo -> servo.believed(plant -> plant.encoder(0.001))), sample -> {});

        assertThat(ideal.text()).contains("The following error of X, Y is that of ideal axes");
        assertThat(mixed.text()).contains("The following error of Y is that of an ideal axis");
        assertThat(new ObjectMapper().readTree(mixed.json()).get("ideal_axes"))
                .hasToString("[\"y\",\"z\",\"a\",\"b\",\"c\"]");
        assertThat(real.text()).doesNotContain("ideal");
    }

    @Test
    void theContourErrorIsThatOfAnExecution() throws IOException {
        Job job = read("G1 X5 F3000\nY5\nX0\n");

        Peak executed = Execution.run(job.openProgram(), MILL.servos(), tick -> {})
                .contourError()
                .orElseThrow();

        assertThat(job.run().tracking().orElseThrow().contourError())
                .isEqualTo(new Peak(executed.value(), executed.time(), executed.line()));
        assertThat(executed.value()).isPositive();
    }
}
