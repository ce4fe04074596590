package dev.kerf.gcode;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import dev.kerf.gcode.internal.text.NewlineReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/**
 * Reads text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A legacy code page is read too, but its
 * characters beyond ASCII become U+FFFD. The mark is dropped, and every line end becomes {@code \n}.
 */
public final class TextDecoder {
    private TextDecoder() {}

    /** Returns the text of a stream as it arrives. Closing the reader closes the stream. */
    public static Reader reader(InputStream bytes) {
        return new NewlineReader(bytes, () -> {
            // Jackson tells the encoding from four bytes. A statistical detector would hold up a pipe for kilobytes.
            ByteSourceJsonBootstrapper source = new ByteSourceJsonBootstrapper(context(), bytes);
            source.detectEncoding();
            return source.constructReader();
        });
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
}
