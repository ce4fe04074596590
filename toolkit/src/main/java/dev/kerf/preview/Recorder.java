package dev.kerf.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kerf.control.Servos;
import dev.kerf.gcode.Instruction;
import dev.kerf.machine.Position;
import dev.kerf.plan.Setpoint;
import dev.kerf.preview.internal.html.HtmlPage;
import dev.kerf.preview.internal.record.Recording;
import dev.kerf.preview.internal.record.RunRecorder;
import dev.kerf.preview.internal.svg.SvgPicture;
import dev.kerf.report.Summary;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.util.Iterator;
import java.util.function.Supplier;

/** Makes a preview of ticks that the caller supplies. For a run of a job, {@link JobPreview} does all of this. */
public final class Recorder {
    private final RunRecorder run;

    /**
     * Starts a recording.
     *
     * @param servos those that make the run
     * @param program a reading of the program for the recorder alone
     * @param origin gives the program's zero in machine coordinates, for the move that {@code program} has just given
     */
    public Recorder(Servos servos, Iterator<? extends Instruction> program, Supplier<Position> origin) {
        run = new RunRecorder(servos, program, origin);
    }

    /**
     * Takes the next tick.
     *
     * @param setpoint the reference
     * @param actual where the axes were, in the order XYZABC, in mm and degrees
     * @param effort likewise, in N and N m
     * @param contourError mm
     */
    public void accept(Setpoint setpoint, double[] actual, double[] effort, double contourError) {
        run.accept(setpoint, actual, effort, setpoint.spindleAngle(), () -> contourError);
    }

    /**
     * Ends the recording, which must have had a tick.
     *
     * @param summary the report to show beside it: that of the run, or else of the job's plan
     */
    public Preview finish(Summary summary) {
        return new Preview(run.finish(summary));
    }

    /** A recorded run, ready to be written. Neither form loads anything, and the program's words stay text in both. */
    public static final class Preview {
        final Recording recording;

        Preview(Recording recording) {
            this.recording = recording;
        }

        /** Writes the interactive page. {@code programText} has {@code \n} for line ends. Neither stream is closed. */
        public void writeHtml(OutputStream out, Reader programText) throws IOException {
            HtmlPage.write(recording, programText, out);
        }

        /** Writes a picture of the path, coloured by speed, over the feed chart. The stream is not closed. */
        public void writeSvg(OutputStream out) throws IOException {
            out.write(SvgPicture.of(recording).getBytes(UTF_8));
        }
    }
}
