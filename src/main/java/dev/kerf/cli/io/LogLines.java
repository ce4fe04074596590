package dev.kerf.cli.io;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Words each event of a logger as a line, until it is closed. */
public final class LogLines extends UnsynchronizedAppenderBase<ILoggingEvent> implements AutoCloseable {
    private final Logger logger;
    private final @Nullable Level before;
    private final Consumer<String> lines;

    private LogLines(Logger logger, Consumer<String> lines) {
        this.logger = logger;
        this.lines = lines;
        before = logger.getLevel();
    }

    static LogLines attach(Logger logger, Level level, Consumer<String> lines) {
        LogLines appender = new LogLines(logger, lines);
        appender.setContext(logger.getLoggerContext());
        appender.start();
        logger.addAppender(appender);
        logger.setAdditive(false);
        logger.setLevel(level);
        return appender;
    }

    /** Sends the debug messages of all Kerf's loggers to a terminal's standard error. */
    public static LogLines verbose(Terminal terminal) {
        return attach((Logger) LoggerFactory.getLogger("dev.kerf"), Level.DEBUG, terminal::note);
    }

    @Override
    protected void append(ILoggingEvent event) {
        lines.accept("kerf: " + event.getLevel() + ": " + event.getFormattedMessage());
    }

    @Override
    public void close() {
        logger.setLevel(before);
        logger.setAdditive(true);
        logger.detachAppender(this);
    }
}
