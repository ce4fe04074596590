package dev.kerf.cli;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.TextDecoder;
import dev.kerf.machine.Diagnostic;
import dev.kerf.machine.Position;
import dev.kerf.plan.TimedPoint;
import dev.kerf.preview.Preview;
import dev.kerf.preview.Recorder;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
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

    private record Outcome(Summary summary, Preview preview) {}

    @Override
    public int execute(Terminal terminal) throws IOException {
        String name = output.toString().toLowerCase(Locale.ROOT);
        if (name.matches(".*\\.(png|jpe?g|gif|webp|pdf|svgz|ngc|nc|gcode|tap|csv|toml)")) {
            throw new WrongCallException("a preview is a page or a picture: end " + output + " in .html or .svg");
        }
        try (Job job = input.open(terminal);
                OutputFile file = OutputFile.create(output, terminal, job.inputs())) {
            Outcome outcome = record(job, servo.apply(job.servos()));
            if (name.endsWith(".svg")) {
                outcome.preview().writeSvg(file.stream());
            } else {
                try (InputStream content = job.file().open();
                        Reader text = TextDecoder.reader(content)) {
                    outcome.preview().writeHtml(file.stream(), text);
                }
            }
            file.commit();
            json.print(
                    terminal,
                    () -> TextReport.of(outcome.summary()) + "\nWrote " + Text.printable(output.toString()) + "\n",
                    object -> JsonReport.fill(outcome.summary(), object));
            return ReportOptions.status(job, outcome.summary());
        }
    }

    private static Outcome record(Job job, Servos servos) throws IOException {
        if (job.source() instanceof PointsSource source) {
            Recorder recorder = new Recorder(servos, joined(source.points()), () -> Position.ZERO);
            return record(job, servos, recorder, source.curve().warnings());
        }
        ProgramSource source = (ProgramSource) job.source();
        try (Program program = job.file().openProgram(source.machine(), source.setup())) {
            return record(job, servos, new Recorder(servos, program, program::zero), List.of());
        }
    }

    private static Outcome record(Job job, Servos servos, Recorder recorder, List<Diagnostic> warnings)
            throws IOException {
        Summary summary =
                job.run(servos, tick -> recorder.accept(tick.setpoint, tick.actual, tick.effort, tick.contourError));
        return new Outcome(summary, recorder.finish(PreviewFigures.of(summary, warnings)));
    }

    /** Straight lines from point to point, which the page shows as the programmed path. */
    private static Iterator<Line> joined(List<TimedPoint> points) {
        return IntStream.range(1, points.size())
                .mapToObj(i -> new Line(
                        points.get(i).line(),
                        points.get(i - 1).position(),
                        points.get(i).position(),
                        Feed.time(points.get(i).time() - points.get(i - 1).time()),
                        PathMode.EXACT_PATH))
                .iterator();
    }
}
