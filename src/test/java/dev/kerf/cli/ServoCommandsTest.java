package dev.kerf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServoCommandsTest {
    private static final String LIMITS =
            "[axis.a]\nmax_velocity = 5729.578\nmax_acceleration = 28000\nmax_jerk = 1e6\nmax = 20000\n";
    private static final String RIG = LIMITS + "[axis.a.servo]\ninertia = 0.01\nmax_torque = 10\n";
    private static final String ELASTIC = LIMITS
            + "[axis.a.plant]\nstiffness = 310\ndamping = 0.004\nencoder_on = \"load\"\n"
            + "[axis.a.servo]\ninertia = 0.0014\nmax_torque = 10\n";

    @TempDir
    Path folder;

    private Path machine(String text) throws IOException {
        return Files.writeString(folder.resolve("machine.toml"), text);
    }

    @Test
    void tuneGivesTheFiguresOfEveryAxis() {
        JsonNode axes = Kerf.call("tune", "--json").exits(0).json().get("axes");
        assertThat(axes).hasSize(6);
        assertThat(axes.at("/c/bandwidth_hz").asDouble()).isCloseTo(26.6, within(0.05));
        assertThat(axes.at("/x/normalised_gains/i").asDouble()).isCloseTo(0.005126, within(1e-6));
        assertThat(axes.at("/x/poles")).hasSize(4);
        assertThat(Kerf.call("tune", "--axis", "y", "--law", "pd").exits(0).out())
                .contains("Y: nonlinear PD", "43.2 Hz", "keep this setting")
                .doesNotContain("X:");
    }

    @Test
    void proposalPastedIntoTheFileIsStableAndFinal() throws IOException {
        String report =
                Kerf.call("tune", "--machine", machine(ELASTIC)).exits(1).out();
        assertThat(report).contains("UNSTABLE");
        String pasted = report.lines().filter(line -> line.contains(" = ")).collect(Collectors.joining("\n"));
        assertThat(Kerf.call("tune", "--machine", machine(ELASTIC + pasted))
                        .exits(0)
                        .out())
                .contains("notch filter at 149.8 Hz", "keep this setting");
    }

    @Test
    void stepReportAgreesWithItsTrace() throws IOException {
        Path trace = folder.resolve("step.csv");
        JsonNode step = Kerf.call(
                        "step",
                        "--machine",
                        machine(RIG),
                        "--axis",
                        "a",
                        "--distance",
                        -1000,
                        "--trace",
                        trace,
                        "--json")
                .exits(0)
                .json();
        List<String> rows = Files.readAllLines(trace);
        assertThat(rows.subList(0, 2)).containsExactly("t,line,a,a_actual,a_effort", "0,0,-1000,0,-10");
        double lastOutside = rows.stream()
                .skip(1)
                .map(row -> row.split(","))
                .filter(row -> Math.abs(Double.parseDouble(row[3]) + 1000) > 1)
                .mapToDouble(row -> Double.parseDouble(row[0]))
                .max()
                .orElseThrow();
        assertThat(step.get("settling_s").asDouble()).isCloseTo(lastOutside + 0.001, within(1e-9));
        assertThat(step.get("overshoot").asDouble()).isLessThan(1e-5);
        assertThat(step.get("peak_effort").asDouble()).isEqualTo(10);
    }

    @Test
    void loadStepLeavesAnErrorOnlyWithAPd() throws IOException {
        Path rig = machine(RIG);
        assertThat(Kerf.call("step", "--machine", rig, "--axis", "a", "--load", 3)
                        .exits(0)
                        .out())
                .containsPattern("final error +0 deg");
        assertThat(Kerf.call("step", "--machine", rig, "--axis", "a", "--load", 3, "--law", "pd")
                        .exits(0)
                        .out())
                .containsPattern("final error +0.245 deg");
    }

    @Test
    void stepShowsAnUnstableLoopAndFails() throws IOException {
        Kerf step = Kerf.call("step", "--machine", machine(ELASTIC), "--axis", "a", "--distance", 1, "--json")
                .exits(1);
        assertThat(step.json().get("settling_s").isNull()).isTrue();
        assertThat(step.err()).contains("unstable");
    }

    @Test
    void runRefusesAnUnstableLoopAndRunsItWithAFilter() throws IOException {
        Path elastic = machine(ELASTIC);
        assertThat(Kerf.withInput("G0 A90\nM2\n", "run", "-", "--machine", elastic)
                        .exits(1)
                        .err())
                .contains("A servo loop is unstable", "pole = 0.909");
        Kerf.withInput("G0 A90\nM2\n", "run", "-", "--machine", elastic, "--filter", "notch", "--pole", 0.909)
                .exits(0);
    }

    @Test
    void weakDriveIsWarnedOfAndItsFaultKeepsTheTrace() throws IOException {
        Path trace = folder.resolve("run.csv");
        Path weak = machine(RIG + "[axis.a.plant]\nmax_torque = 2\n");
        Kerf run = Kerf.withInput("G0 A0.01\nG0 A3000\nM2\n", "run", "-", "--machine", weak, "--trace", trace)
                .exits(1);
        assertThat(run.err()).contains("warning: A needs 4.887 N m", "following error");
        List<String> rows = Files.readAllLines(trace);
        assertThat(rows.get(rows.size() - 1).split(",")[1]).isEqualTo("2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--axis a | 2 | either --distance or --load",
                "--axis a --distance 1 --load 1 | 2 | either --distance or --load",
                "--axis x --distance 1 | 2 | no X axis",
                "--axis a --distance NaN | 2 | finite",
                "--axis a --distance -1e30 | 2 | ten million ticks",
                "--axis a --distance 30000 | 1 | outside its travel",
                "--axis a --load 11 | 2 | under the drive's 10",
                "--axis a --distance 1 --law pi | 2 | pid, pd, linear-pid, linear-pd",
                "--axis a --distance 1 --bandwidth 100 | 2 | to 26.5",
                "--axis a --distance 1 --pole 1 | 2 | to 0.9995",
                "--axis a --distance 1 --filter notch | 2 | needs its frequency",
                "--axis a --distance 1 --feedforward speed | 2 | velocity, acceleration"
            })
    void badStepIsExplained(String options, int status, String cause) throws IOException {
        List<Object> args = new ArrayList<>(List.of("step", "--machine", machine(RIG)));
        args.addAll(List.of(options.split(" ")));
        assertThat(Kerf.call(args.toArray()).exits(status).err()).contains(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "mass = 3 | :9:1: error: A is a rotary axis; write inertia",
                "fricton = 3 | did you mean friction?",
                "friction = -1 | :9:1: error: friction must be",
                "delay = 0.5 | whole number from 0 to 8",
                "load = 12 | cannot move a load of 12",
                "damping = 1 | give its stiffness too",
                "feedforward = [\"load\", 3] | :9:1: error: feedforward",
                "filter_frequency = 100 | needs a filter",
                "bandwidth = 90 | to 26.5"
            })
    void badSettingNamesItsPlaceAndCause(String line, String message) throws IOException {
        assertThat(Kerf.call("tune", "--machine", machine(RIG + line)).exits(1).err())
                .contains("machine.toml:", message);
    }
}
