package dev.kerf.cli;

import dev.kerf.cli.io.OutputFile;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.JobOptions;
import dev.kerf.cli.option.JsonOption;
import dev.kerf.cli.option.OpenJob;
import dev.kerf.cli.option.ServoOptions;
import dev.kerf.preview.JobPreview;
import dev.kerf.report.internal.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "preview",
        description = "Runs a program on simulated servos, and writes a page that shows where it is slow, and why.")
final class PreviewCommand implements KerfCommand {
    @Mixin
    private final JobOptions input = new JobOptions();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The HTML page to write, or a picture if FILE ends in .svg; - for standard output.")
    private Path output = Path.of("-");

    @Mixin
    private final JsonOption json = new JsonOption();

    @Mixin
    private final ServoOptions servo = new ServoOptions();

    @Override
    public int execute(Terminal terminal) throws IOException {
        String name = output.toString().toLowerCase(Locale.ROOT);
        if (name.matches(".*\\.(png|jpe?g|gif|webp|pdf|svgz|ngc|nc|gcode|tap|csv|toml)")) {
            throw new UsageException("a preview is a page or a picture: end " + output + " in .html or .svg");
        }
        try (OpenJob open = input.open(terminal);
                OutputFile file = OutputFile.create(output, terminal, open.inputs())) {
            JobPreview preview =
                    JobPreview.of(open.job(), servo.apply(open.job().config().servos()));
            if (name.endsWith(".svg")) {
                preview.writeSvg(file.stream());
            } else {
                preview.writeHtml(file.stream());
            }
            file.commit();
            json.print(terminal, preview.summary(), "\nWrote " + Text.printable(output.toString()) + "\n");
            return open.reportErrors(preview.summary()) ? DONE : FAILED;
        }
    }
}
