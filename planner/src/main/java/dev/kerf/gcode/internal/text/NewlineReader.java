package dev.kerf.gcode.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Gives every line end of a text as {@code \n}. It opens the text at the first read, since opening may wait for a pipe. */
public final class NewlineReader extends Reader {
    /** Opens a text. */
    public interface Opener {
        Reader open() throws IOException;
    }

    private final InputStream source;
    private final Opener opener;
    private @Nullable Reader text;
    private boolean afterReturn;

    /** {@code source} is closed with this reader. */
    public NewlineReader(InputStream source, Opener opener) {
        this.source = source;
        this.opener = opener;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (text == null) {
            text = opener.open();
        }
        int count;
        int kept = offset;
        do {
            count = text.read(into, offset, length);
            // Most texts have no return at all, and indexOf is the quickest way to tell.
            if (count > 0 && !afterReturn && String.valueOf(into, offset, count).indexOf('\r') < 0) {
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
