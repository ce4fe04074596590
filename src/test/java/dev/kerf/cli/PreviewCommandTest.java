package dev.kerf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class PreviewCommandTest {
    static final String HOSTILE_NAME = "<!-- data --><img src=x> \"&amp;' %s $1 ü.ngc";
    static final String HOSTILE = "G1 X5 F900 (</script><img src=x> \"quoted\" 'too' &lt; <!-- Ø6 <b>)\nM2\n";

    @TempDir
    private Path folder;

    @Test
    void namesStayTextInThePage() throws IOException {
        Path program = Files.writeString(folder.resolve(HOSTILE_NAME), HOSTILE);
        Path page = folder.resolve("page.html");
        Kerf.call("preview", program, "-o", page, "--machine", machineNamed("</script><img src=x>"))
                .exits(0);
        String html = Files.readString(page);
        assertThat(html).doesNotContain("<img src=x>", folder.toString());
        assertThat(job(html).get("name").asText()).isEqualTo(HOSTILE_NAME);
        assertThat(job(html).get("machine").asText()).isEqualTo("</script><img src=x>");
    }

    @Test
    void namesStayTextInThePicture() throws Exception {
        Path program = Files.writeString(folder.resolve(HOSTILE_NAME), HOSTILE);
        Path picture = folder.resolve("picture.SVG");
        Kerf.call("preview", program, "-o", picture, "--machine", machineNamed("</text><script>]]>\\u0001"))
                .exits(0);
        Document svg = parse(picture);
        assertThat(svg.getDocumentElement().getTextContent()).contains(HOSTILE_NAME, "</text><script>]]>");
        assertThat(svg.getElementsByTagName("script").getLength()
                        + svg.getElementsByTagName("img").getLength())
                .isZero();
    }

    @Test
    void thePictureColoursBySpeed() throws Exception {
        Path picture = folder.resolve("picture.svg");
        Kerf.withInput("G1 X20 F3000\nY1 F60\nG0 X0\nM2\n", "preview", "-", "-o", picture)
                .exits(0);
        assertThat(parse(picture).getDocumentElement().getTextContent()).contains("3000 mm/min", "Feed, mm/min");
        assertThat(Files.readString(picture))
                .contains("stroke=\"#0d0887\"", "stroke=\"#fdb42f\"")
                .doesNotContain("NaN", "<circle");
    }

    @Test
    void thePageAgreesWithTheReport() throws IOException {
        Path page = folder.resolve("page.html");
        JsonNode report = Kerf.call("preview", Kerf.SAMPLES.resolve("pick-and-place.csv"), "-o", page, "--json")
                .exits(0)
                .json();
        JsonNode job = job(Files.readString(page));
        assertThat(job.get("timed").asBoolean()).isTrue();
        assertThat(job.get("duration")).isEqualTo(report.get("duration_s"));
        assertThat(job.at("/errors/1/value")).isEqualTo(report.get("max_contour_error_mm"));
    }

    @Test
    void aFaultIsDrawnAndIsAnError() throws IOException {
        Path picture = folder.resolve("picture.svg");
        Kerf call = Kerf.withInput(
                "G0 X100\nM2\n", "preview", "-", "-o", picture, "--feedforward", "none", "--max-following-error", 1);
        assertThat(call.exits(1).err()).contains("X axis fault");
        assertThat(Files.readString(picture)).contains("Stopped after", "X axis fault", "<circle");
    }

    @Test
    void aRefusalLeavesTheOldFile() throws IOException {
        Path page = Files.writeString(folder.resolve("page.html"), "old");
        assertThat(Kerf.withInput("G1 X1 F100\nG2 X9\n", "preview", "-", "-o", page)
                        .exits(1)
                        .err())
                .contains("<stdin>:2");
        assertThat(page).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("page.html");
    }

    @Test
    void refusesAnOutputThatIsNoPageOrPicture() {
        assertThat(Kerf.withInput(HOSTILE, "preview", "-", "-o", folder.resolve("part.png"))
                        .exits(2)
                        .err())
                .contains(".html or .svg");
        assertThat(Kerf.withInput(HOSTILE, "preview", "-").exits(2).err()).contains("--output");
    }

    private Path machineNamed(String name) throws IOException {
        String axis = "[axis.x]\nmax_velocity = 100\nmax_acceleration = 1000\nmax_jerk = 20000\n";
        return Files.writeString(folder.resolve("machine.toml"), "name = \"" + name + "\"\n" + axis);
    }

    private static JsonNode job(String html) throws IOException {
        Matcher json = Pattern.compile("id=\"job\">(.*?)</script>").matcher(html);
        assertThat(json.find()).isTrue();
        return new ObjectMapper().readTree(json.group(1));
    }

    private static Document parse(Path svg) throws Exception {
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(svg.toFile());
    }
}
