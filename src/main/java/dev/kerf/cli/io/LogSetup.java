package dev.kerf.cli.io;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.kerf.report.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOP_FallbackServiceProvider;

/**
 * Sends the log to standard error, from the level that the system property {@code kerf.log} gives. By default there is no
 * log, as the command reports each fault itself. Logback finds this as a service.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
    @Override
    public ExecutionStatus configure(LoggerContext context) {
        if (isConfiguredByUser()) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        Level level = Level.toLevel(System.getProperty("kerf.log"), Level.OFF);
        LogLines.attach(
                context.getLogger(Logger.ROOT_LOGGER_NAME), level, line -> System.err.println(Text.printable(line)));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** Keeps Logback from starting, which takes a tenth of a short command, unless the user has asked for a log. */
    public static void skipUnlessAskedFor() {
        if (System.getProperty("kerf.log") == null && !isConfiguredByUser()) {
            System.getProperties()
                    .putIfAbsent(LoggerFactory.PROVIDER_PROPERTY_KEY, NOP_FallbackServiceProvider.class.getName());
            // SLF4J would announce the choice.
            System.getProperties().putIfAbsent("slf4j.internal.verbosity", "WARN");
        }
    }

    /** A program that has this jar on its class path may bring a configuration of its own. */
    private static boolean isConfiguredByUser() {
        return System.getProperty("logback.configurationFile") != null
                || isOnClassPath("logback.xml")
                || isOnClassPath("logback-test.xml");
    }

    /** The class loader itself would first open and search Java's own modules, which is slow at the start. */
    private static boolean isOnClassPath(String name) {
        Module classPath = LogSetup.class.getClassLoader().getUnnamedModule();
        try (InputStream found = classPath.getResourceAsStream(name)) {
            return found != null;
        } catch (IOException unreadable) {
            return true;
        }
    }
}
