package dev.kerf.cli.io;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.kerf.report.internal.Text;
import java.io.IOException;
import java.io.InputStream;

/**
 * Sends warnings to standard error. Logback finds this as a service; reading the same from XML would slow the start of
 * every command. The system property {@code kerf.log} sets another level.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
    @Override
    public ExecutionStatus configure(LoggerContext context) {
        if (isConfiguredByUser()) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        logToStandardError(context);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** A program that has this jar on its class path may bring a configuration of its own. */
    static boolean isConfiguredByUser() {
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

    static void logToStandardError(LoggerContext context) {
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.toLevel(System.getProperty("kerf.log"), Level.WARN));
        root.addAppender(new LogLines(context, line -> System.err.println(Text.printable(line))));
    }
}
