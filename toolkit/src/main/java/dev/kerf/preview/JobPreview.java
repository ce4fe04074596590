package dev.kerf.preview;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Feed;
import dev.kerf.gcode.Line;
import dev.kerf.gcode.PathMode;
import dev.kerf.gcode.Program;
import dev.kerf.gcode.TextDecoder;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Position;
import dev.kerf.plan.TimedPoint;
import dev.kerf.preview.Recorder.Preview;
import dev.kerf.preview.internal.record.RunRecorder;
import dev.kerf.report.Input;
import dev.kerf.report.Job;
import dev.kerf.report.Job.Sample;
import dev.kerf.report.Summary;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A job's run, recorded for a page or a picture.
 *
 * <pre>{@code
 * MachineConfig mill = MachineFile.read(Path.of("mill.ini"), System.err::println);
 * Job job = Job.read(Path.of("pocket.ngc"), mill, System.err::println);
 * JobPreview.of(job).write(Path.of("pocket.html"));
 * }</pre>
 *
 * <p>A path keeps 240,000 points, which give the shape to 1 µm and the position at any time to 4 µm. Beyond that the tolerance
 * widens, and corners, stops and changes to a rapid go last. A chart keeps 262,144 ticks, or else the lowest and highest value
 * of each equal span of time. Its values are rounded to a thousandth of their peak, and feeds to 0.5 mm/min or finer. Of the
 * program, the first part is shown that fits in a page of 40 MB.
 */
public final class JobPreview {
    private final Input input;
    private final Preview preview;

    /** Runs a job in some way, as in a live session. */
    public interface Run {
        /** Shows every tick to the observer, and returns the report. */
        Summary with(Consumer<Sample> observer) throws IOException;
    }

    private JobPreview(Job job, Run run, RunRecorder recorder) throws IOException {
        input = job.input();
        Summary summary = run.with(recording(recorder));
        preview = new Preview(recorder.finish(summary));
    }

    private static Consumer<Sample> recording(RunRecorder recorder) {
        double[] actual = new double[Axis.COUNT];
        double[] effort = new double[Axis.COUNT];
        Axis[] axes = Axis.values();
        return sample -> {
            for (Axis axis : axes) {
                actual[axis.ordinal()] = sample.actual(axis);
                effort[axis.ordinal()] = sample.effort(axis);
            }
            recorder.accept(sample.setpoint(), actual, effort, sample.spindleAngle(), sample::contourError);
        };
    }

    /** Runs a job on its machine file's servos. */
    public static JobPreview of(Job job) throws IOException {
        return of(job, job.config().servos());
    }

    /**
     * Runs a job on other servos. A run that ends in a fault is shown as far as it came.
     *
     * @throws IllegalArgumentException if the job's input can be read only once
     * @throws dev.kerf.machine.RefusedException if a loop is unstable
     */
    public static JobPreview of(Job job, Servos servos) throws IOException {
        return of(job, servos, observer -> job.run(servos, observer));
    }

    /** Does the same for a run that the caller makes, such as that of a {@link Job#live} session on a real machine. */
    public static JobPreview of(Job job, Servos servos, Run run) throws IOException {
        if (!job.input().isRereadable()) {
            throw new IllegalArgumentException(
                    job.input().name() + " can be read only once; for a preview, save it in a file");
        }
        if (!job.points().isEmpty()) {
            return new JobPreview(job, run, new RunRecorder(servos, joined(job.points()), () -> Position.ZERO));
        }
        try (Program program = job.openProgram()) {
            return new JobPreview(job, run, new RunRecorder(servos, program, program::zero));
        }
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

    /** Returns the report of the run. */
    public Summary summary() {
        return preview.recording.summary();
    }

    /** Writes the picture if the file's name ends in .svg, and otherwise the page. An older file is replaced. */
    public void write(Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            if (file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
                writeSvg(out);
            } else {
                writeHtml(out);
            }
        }
    }

    /** Writes the interactive page, which holds the program's text and loads nothing. The stream is not closed. */
    public void writeHtml(OutputStream out) throws IOException {
        try (InputStream content = input.open();
                Reader text = TextDecoder.reader(content)) {
            preview.writeHtml(out, text);
        }
    }

    /** Writes a picture of the path, coloured by speed, over the feed chart. The stream is not closed. */
    public void writeSvg(OutputStream out) throws IOException {
        preview.writeSvg(out);
    }
}
