package dev.kerf.preview;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.config.MachineConfig;
import dev.kerf.control.Servos;
import dev.kerf.report.Job;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobPreviewTest {
    @TempDir
    Path folder;

    @Test
    void writesAPageOrAPictureByTheFilesName() throws IOException {
        Path program = Files.writeString(folder.resolve("a&b.ngc"), "G1 X5 F3000\nY5\n");
        JobPreview preview = JobPreview.of(Job.read(program, MachineConfig.builtIn(), warning -> {}));

        preview.write(folder.resolve("page.html"));
        preview.write(folder.resolve("picture.SVG"));

        assertThat(Files.readString(folder.resolve("page.html")))
                .contains("<title>a&amp;b.ngc", "OrbitControls", "uPlot", "of X, Y is that of ideal axes")
                .contains("\"cutting\":" + preview.summary().phases().cutting().seconds())
                .doesNotContain(folder.toString());
        assertThat(Files.readString(folder.resolve("picture.SVG")))
                .startsWith("<?xml")
                .contains("2 moves");
    }

    @Test
    void steadyTicksInBulkGiveThePictureOfTicksOneByOne(@TempDir Path folder) throws IOException {
        String text =
                "G21 G91 S900 M3 G1 F300\n" + "X2 Z0.2\nX2 Z-0.2\nS800 X2 Z-0.2\n".repeat(5) + "G4 P3\nG0 X90\nM2";
        Job job =
                Job.read(Files.writeString(folder.resolve("relief.ngc"), text), MachineConfig.builtIn(), warning -> {});
        Servos servos = job.config().servos();

        assertThat(drawn(JobPreview.of(job)))
                .isEqualTo(drawn(JobPreview.of(job, servos, observer -> job.run(servos, observer::accept))));
    }

    private static String drawn(JobPreview preview) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        preview.writeSvg(out);
        preview.writeHtml(out);
        return out.toString(StandardCharsets.UTF_8);
    }
}
