package dev.kerf.cli;

import dev.kerf.cli.io.ErrorMessages;
import dev.kerf.cli.io.LogLines;
import dev.kerf.cli.io.LogSetup;
import dev.kerf.cli.io.Terminal;
import dev.kerf.cli.io.UsageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the {@code kerf} command. */
@Command(
        name = "kerf",
        description = "Turns a part program into jerk-limited motion and runs it on simulated or real axes.",
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        scope = ScopeType.INHERIT)
public final class Main {
    /** In the order of the help page. One a line. */
    private static final List<Class<? extends KerfCommand>> COMMANDS = List.of(
            RunCommand.class,
            PlanCommand.class,
            MovesCommand.class,
            PreviewCommand.class,
            VerifyCommand.class,
            TuneCommand.class,
            StepCommand.class,
            ServeCommand.class,
            HalCommand.class);

    @Option(
            names = "--verbose",
            scope = ScopeType.INHERIT,
            description = "Tell on standard error which settings were read or assumed, and what the planner did.")
    private boolean verbose;

    private Main() {}

    /** Runs the command and exits with 0 if done, 1 for a refusal, a broken limit or a fault, 2 for a usage error. */
    public static void main(String[] args) {
        // Unless told not to, picocli looks for the classes of dates, databases and Groovy, which no option needs.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        if (Arrays.stream(args).noneMatch(word -> word.startsWith("--verbose"))) {
            LogSetup.skipUnlessAskedFor();
        }
        System.exit(run(Terminal.ofProcess(), args));
    }

    /** Returns the exit status. Nothing is thrown. */
    static int run(Terminal terminal, String... args) {
        try {
            int status = dispatch(terminal, args);
            terminal.flush();
            return status;
        } catch (ParameterException misuse) {
            explain(misuse, terminal);
            return KerfCommand.USAGE_ERROR;
        } catch (IOException | RuntimeException | Error failure) {
            ErrorMessages.explain(failure, terminal);
            return KerfCommand.FAILED;
        }
    }

    private static int dispatch(Terminal terminal, String... args) throws IOException {
        if (args.length > 0 && args[0].equals("help")) {
            return args.length > 1 ? dispatch(terminal, args[1], "--help") : dispatch(terminal, "--help");
        }

        CommandLine kerf = parser(args);
        StringWriter help = new StringWriter();
        kerf.setOut(new PrintWriter(help, true));
        ParseResult parsed = kerf.parseArgs(args);
        if (CommandLine.printHelpIfRequested(parsed)) {
            terminal.print(help.toString());
            return KerfCommand.DONE;
        }
        if (!parsed.hasSubcommand()) {
            terminal.note(kerf.getUsageMessage(Ansi.OFF).stripTrailing());
            return KerfCommand.USAGE_ERROR;
        }
        Main main = kerf.getCommand();

        LogLines log = main.verbose ? LogLines.verbose(terminal) : null;
        try (log) {
            return ((KerfCommand) parsed.subcommand().commandSpec().userObject()).execute(terminal);
        } catch (UsageException wrong) {
            throw new ParameterException(parsed.subcommand().commandSpec().commandLine(), wrong.getMessage(), wrong);
        }
    }

    private static CommandLine parser(String... args) {
        CommandLine kerf = new CommandLine(new Main());
        // Reflecting on a command takes time, so only the one that is called is added.
        List<Class<? extends KerfCommand>> called = COMMANDS.stream()
                .filter(type -> args.length > 0
                        && type.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        // With a lambda that names CommandLine, Java 17 would leave that large class out of the launcher's archive.
        for (Class<? extends KerfCommand> command : called.isEmpty() ? COMMANDS : called) {
            kerf.addSubcommand(command);
        }
        kerf.getCommandSpec().usageMessage().footer("%nkerf COMMAND --help lists a command's options.");
        return kerf.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF));
    }

    private static void explain(ParameterException misuse, Terminal terminal) {
        String message = String.valueOf(misuse.getMessage());
        if (misuse instanceof UnmatchedArgumentException stray && !stray.isUnknownOption()) {
            String word = "'" + stray.getUnmatched().get(0) + "'";
            message = misuse.getCommandLine().getParent() == null
                    ? word + " is not a command; start with one, as in kerf run part.ngc"
                    : word + " is one argument too many";
        }
        terminal.note("kerf: error: " + message);
        if (misuse instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            terminal.note("Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?");
        }
        terminal.note("See " + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    }

    /** Takes the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"kerf " + Objects.requireNonNullElse(version, "(not built as a jar)")};
        }
    }
}
