package dev.kerf.cli;

import dev.kerf.cli.io.ErrorMessages;
import dev.kerf.cli.io.Interruption;
import dev.kerf.cli.io.OptionHints;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import dev.kerf.cli.option.HalOption;
import dev.kerf.cli.option.InterpreterOptions;
import dev.kerf.cli.option.JsonOption;
import dev.kerf.cli.option.MachineOption;
import dev.kerf.cli.option.ServoOptions;
import dev.kerf.cli.option.StateOption;
import dev.kerf.config.MachineConfig;
import dev.kerf.control.Servos;
import dev.kerf.grbl.GrblServer;
import dev.kerf.grbl.StateFile;
import dev.kerf.report.internal.render.JsonReport;
import dev.kerf.report.internal.render.TimingReport;
import dev.kerf.run.Session;
import dev.kerf.run.SessionListener;
import dev.kerf.run.SessionTiming;
import dev.kerf.verify.Verdict.Violation;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Is a Grbl 1.1 controller on a TCP port, for G-code senders. Ctrl-C ends it.")
final class ServeCommand implements KerfCommand {
    private static final int LAST_PORT = 65_535;

    @Option(names = "--port", paramLabel = "N", description = "The port; 0 takes any that is free. Default: 2323.")
    private int port = 2323;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The address to listen on. Default: 127.0.0.1. Whoever can reach it can move the machine.")
    private String host = "127.0.0.1";

    @Option(
            names = "--wait-at-tool-change",
            description = "Make a simulated machine wait for its operator at each M6, as a real one does.")
    private boolean waitsAtToolChange;

    @Mixin
    private final MachineOption machineFile = new MachineOption();

    @Mixin
    private final InterpreterOptions interpreter = new InterpreterOptions();

    @Mixin
    private final ServoOptions servo = new ServoOptions();

    @Mixin
    private final HalOption hal = new HalOption();

    @Mixin
    private final StateOption stateFile = new StateOption();

    @Mixin
    private final JsonOption json = new JsonOption();

    @Override
    public int execute(Terminal terminal) throws IOException {
        if (port < 0 || port > LAST_PORT) {
            throw new UsageException("--port must be from 0 to " + LAST_PORT + ", not " + port);
        }
        interpreter.refuseFromLine("here the sender chooses the line to start from");
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new UsageException("--host " + host + " is not a known address");
        }
        MachineConfig loaded = interpreter.applyTo(machineFile.load(terminal), terminal::report, true);
        try (Interruption interruption = new Interruption();
                hal) {
            MachineConfig config = hal.connect(loaded, servo);
            try (StateFile state = stateFile.open(machineFile.path(), config, hal.isOn(), terminal)) {
                GrblServer.Options options = new GrblServer.Options(hal.isOn(), hal.isOn() || waitsAtToolChange, state);
                return serve(address, config, options, interruption, terminal);
            }
        }
    }

    private int serve(
            InetSocketAddress address,
            MachineConfig config,
            GrblServer.Options options,
            Interruption interruption,
            Terminal terminal)
            throws IOException {
        MachineConfig timed = options.waitsAtToolChange() ? HalOption.changedByHand(config) : config;
        Servos servos = servo.apply(timed.servos());
        if (!hal.isOn()) {
            servos.warnings().forEach(terminal::report);
        }
        Function<SessionListener, Session> start =
                listener -> hal.start(Session.on(servos).listener(listener));
        Consumer<String> log = line -> terminal.note("kerf: " + OptionHints.in(line));
        GrblServer server;
        try {
            server = GrblServer.open(address, start, config.setup(), options, log);
        } catch (IOException failure) {
            throw ErrorMessages.cannot("listen on " + host + ":" + port, failure);
        }
        try (server) {
            terminal.note("kerf: Grbl 1.1 on " + host + ":" + server.port());
            if (options.state() != null) {
                terminal.note("kerf: offsets, tools and settings are kept in "
                        + options.state().path());
            }
            if (!address.getAddress().isLoopbackAddress()) {
                terminal.note("kerf: warning: there is no password, so whoever can reach this address can move it");
            }
            server.serve(interruption::isRequested);
        }
        report(server, terminal);
        return server.violations().isEmpty() ? DONE : FAILED;
    }

    private void report(GrblServer server, Terminal terminal) throws IOException {
        SessionTiming timing = server.session().timing();
        List<Violation> violations = server.violations();
        String verdict = String.format(
                Locale.ROOT,
                "\nChecked %.3f s of motion. %s\n",
                server.judgedSeconds(),
                violations.isEmpty() ? "All limits held." : "It broke a guarantee: " + violations.get(0));
        json.print(terminal, () -> TimingReport.text(timing, hal.leastLead()) + verdict, object -> {
            TimingReport.fill(timing, hal.leastLead(), object);
            object.put("checked_s", server.judgedSeconds()).put("ok", violations.isEmpty());
            JsonReport.putViolations(violations, object.putArray("violations"));
        });
    }
}
