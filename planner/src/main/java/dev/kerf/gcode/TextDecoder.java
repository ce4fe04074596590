package dev.kerf.gcode;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A legacy code page is read too, but its
 * characters beyond ASCII become U+FFFD. The mark is dropped, and every line end becomes {@code \n}.
 */
public final class TextDecoder {
    private TextDecoder() {}

    /** Returns the text of a stream as it arrives. Closing the reader closes the stream. */
    public static Reader reader(InputStream bytes) {
        return new NewlineReader(bytes);
    }

    private static Reader open(InputStream bytes) throws IOException {
        // Jackson tells the encoding from four bytes. A statistical detector would hold up a pipe for kilobytes.
        ByteSourceJsonBootstrapper source = new ByteSourceJsonBootstrapper(context(), bytes);
        source.detectEncoding();
        return source.constructReader();
    }

    private static IOContext context() {
        return new IOContext(
                StreamReadConstraints.defaults(),
                StreamWriteConstraints.defaults(),
                ErrorReportConfiguration.defaults(),
                new BufferRecycler(),
                ContentReference.unknown(),
                true);
    }

    /** Returns the text that these bytes hold. */
    public static String decode(byte[] bytes) {
        try (Reader reader = reader(new ByteArrayInputStream(bytes))) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives every line end as {@code \n}. It opens the text at the first read, since opening may wait for a pipe. */
    private static final class NewlineReader extends Reader {
        private final InputStream source;
        private @Nullable Reader text;
        private boolean afterReturn;

        NewlineReader(InputStream source) {
            this.source = source;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            if (text == null) {
                text = open(source);
            }
            int count;
            int kept = offset;
            do {
                count = text.read(into, offset, length);
                // Most texts have no return at all, and indexOf is the quickest way to tell.
                if (count > 0
                        && !afterReturn
                        && String.valueOf(into, offset, count).indexOf('\r') < 0) {
                    return count;
                }
                for (int i = offset; i < offset + count; i++) {
                    char c = into[i];
                    if (c != '\n' || !afterReturn) {
                        into[kept++] = c == '\r' ? '\n' : c;
                    }
                    afterReturn = c == '\r';
                }
            } while (count > 0 && kept == offset);
            return count < 0 ? -1 : kept - offset;
        }

        @Override
        public boolean ready() throws IOException {
            return (text != null && text.ready()) || source.available() > 0;
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
