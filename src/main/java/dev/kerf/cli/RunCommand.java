package dev.kerf.cli;

import dev.kerf.cli.io.ErrorMessages;
import dev.kerf.cli.io.Interruption;
import dev.kerf.cli.io.OutputFile;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.HalOption;
import dev.kerf.cli.option.JobOptions;
import dev.kerf.cli.option.OpenJob;
import dev.kerf.cli.option.ReportOptions;
import dev.kerf.cli.option.ServoOptions;
import dev.kerf.cli.option.StateOption;
import dev.kerf.config.MachineConfig;
import dev.kerf.control.Servos;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.grbl.StateFile;
import dev.kerf.machine.Machine;
import dev.kerf.preview.JobPreview;
import dev.kerf.report.Job;
import dev.kerf.report.Summary;
import dev.kerf.report.internal.live.LiveRun;
import dev.kerf.report.internal.live.Operator;
import dev.kerf.report.internal.live.Site;
import dev.kerf.run.Session;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Plans a program and runs it on simulated servos or a real machine. Reports their errors too.")
final class RunCommand implements KerfCommand {
    @Mixin
    private final JobOptions input = new JobOptions();

    @Mixin
    private final ReportOptions output = new ReportOptions();

    @Mixin
    private final ServoOptions servo = new ServoOptions();

    @Option(
            names = "--realtime",
            description = "Keep to the wall clock, and run a pipe's lines as they come. Ctrl-C is a controlled stop.")
    private boolean realTime;

    @Mixin
    private final HalOption hal = new HalOption();

    @Option(names = "--home", description = "With --hal: home the machine before the program.")
    private boolean homesFirst;

    @Option(
            names = "--unlock",
            description =
                    "With --hal: run though the machine is not homed, as after Grbl's $$X. Its travel is then unknown.")
    private boolean unlocks;

    @Mixin
    private final StateOption stateFile = new StateOption();

    @Option(
            names = "--preview",
            paramLabel = "FILE",
            description = "With --hal or --realtime: write the page of kerf preview, of the run as it went.")
    private @Nullable Path preview;

    @Override
    public int execute(Terminal terminal) throws IOException {
        boolean live = realTime || hal.isOn();
        if (preview != null && !live) {
            throw new UsageException("--preview is for --hal and --realtime; otherwise use kerf preview");
        } else if ((homesFirst || unlocks) && !hal.isOn()) {
            throw new UsageException((homesFirst ? "--home" : "--unlock") + " is for --hal");
        }
        try (hal) {
            MachineConfig config = hal.connect(input.machine().load(terminal), servo);
            try (StateFile state = stateFile.open(input.machine().path(), config, hal.isOn(), terminal)) {
                requireUnlocked(config.machine(), state);
                MachineConfig stored = state == null ? config : state.state().applyTo(config);
                boolean laser = stored.machine().equipment().laser();
                if (laser != config.machine().equipment().laser()) {
                    terminal.note("kerf: laser mode is " + (laser ? "on" : "off") + ", as a sender's $32 has left it");
                }
                return run(terminal, hal.standing(stored, homesFirst), state, live);
            }
        }
    }

    private void requireUnlocked(Machine machine, @Nullable StateFile state) throws IOException {
        boolean switched = !machine.equipment().homing().isEmpty();
        if (state != null && state.problem().isPresent()) {
            throw new IOException(state.path() + " " + state.problem().orElseThrow() + "; "
                    + (state.isUnreadable()
                            ? "restore it, or move it away and set the offsets anew"
                            : "check them through kerf serve, where $X keeps them and $RST=# drops them"));
        } else if (homesFirst && !switched) {
            throw new UsageException("--home needs a home switch, and the machine file gives none");
        } else if (hal.isOn() && switched && !homesFirst && !unlocks) {
            throw new IOException("the machine is locked, as its axes may have moved while the drives were off"
                    + "; add --home, or --unlock to run as it stands");
        } else if (hal.isOn() && state != null && !state.unreferenced().isEmpty() && !unlocks) {
            throw new IOException("the offsets of " + state.unreferenced() + " in " + state.path()
                    + " may be stale, with no home switch; check the zero, and add --unlock");
        }
    }

    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17.
    private int run(Terminal terminal, MachineConfig config, @Nullable StateFile state, boolean live)
            throws IOException {
        Operator operator = live ? TerminalOperator.at(terminal) : null;
        // With no operator, a pause must be found before anything moves, and so a pipe is read to its end.
        try (OpenJob open = input.open(terminal, config, live, !live || (hal.isOn() && operator == null))) {
            if (state != null) {
                open.inputs().add(state.path());
            }
            Servos servos = servo.apply(open.job().config().servos());
            if (!live) {
                Summary summary = output.run(open, false, rows -> open.job().run(servos, rows));
                return open.reportErrors(summary) ? DONE : FAILED;
            }
            boolean piped = !open.file().isRereadable();
            boolean asks = hal.isOn() || (!piped && terminal.isInteractive() && System.console() != null);
            Site.Store store = state == null ? null : tables -> write(state, tables);
            Site site =
                    new Site(hal.isOn(), asks ? operator : null, piped, store, note -> terminal.note("kerf: " + note));
            return runLive(open, servos, site, state);
        }
    }

    /** Writes the outputs however the run ends. */
    private int runLive(OpenJob open, Servos servos, Site site, @Nullable StateFile state) throws IOException {
        if (!open.job().points().isEmpty()) {
            throw new UsageException((hal.isOn() ? "--hal" : "--realtime") + " is for G-code, and "
                    + open.file().name() + " holds timed points");
        } else if (preview != null && !open.file().isRereadable()) {
            throw new UsageException("--preview needs the program in a file");
        } else if (preview != null && !preview.toString().matches("(?i).*\\.html?")) {
            throw new UsageException("--preview writes a page: end " + preview + " in .html");
        }
        if (!hal.isOn()) {
            servos.warnings().forEach(open.terminal()::report);
        }
        try (Interruption interruption = new Interruption();
                OutputFile page = preview == null ? null : OutputFile.create(preview, open.terminal(), open.inputs())) {
            LiveRun run = new LiveRun(
                    open.job(),
                    site,
                    homesFirst,
                    session -> restore(state, hal.start(session)),
                    interruption::isRequested);
            Summary summary = output.run(
                    open,
                    hal.isOn(),
                    observer ->
                            page == null ? run.run(servos, observer) : record(open.job(), run, servos, observer, page));
            int status = open.reportErrors(summary) ? DONE : FAILED;
            Throwable failure = run.inputFailure();
            if (failure != null) {
                ErrorMessages.explain(failure, open.terminal());
            } else if (interruption.isRequested()) {
                open.terminal().note("kerf: interrupted; the machine was stopped on its path");
            }
            return status;
        }
    }

    private static Session restore(@Nullable StateFile state, Session session) {
        if (state != null) {
            state.state().applyTo(session);
        }
        return session;
    }

    private static Summary record(Job job, LiveRun run, Servos servos, Consumer<Job.Sample> observer, OutputFile page)
            throws IOException {
        JobPreview preview = JobPreview.of(job, servos, recorder -> run.run(servos, recorder.andThen(observer)));
        preview.writeHtml(page.stream());
        page.commit();
        return preview.summary();
    }

    private static void write(StateFile state, OffsetTables tables) throws IOException {
        try {
            state.write(state.state().with(tables));
        } catch (IOException failure) {
            throw ErrorMessages.cannot("write " + state.path(), failure);
        }
    }
}
