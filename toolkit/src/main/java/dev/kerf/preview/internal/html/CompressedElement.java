package dev.kerf.preview.internal.html;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** An element of the page that holds bytes, deflated and in Base64, which no content can break out of. */
final class CompressedElement implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final OutputStream page;
    private final Deflater deflater = new Deflater();
    private final OutputStream content;

    CompressedElement(OutputStream page, String id) throws IOException {
        this.page = page;
        page.write(("<script type=\"application/octet-stream\" id=\"" + id + "\">").getBytes(US_ASCII));
        // Closing the encoder writes its last bytes, and must not close the page.
        OutputStream base64 = Base64.getEncoder().wrap(CloseShieldOutputStream.wrap(page));
        content = new BufferedOutputStream(new DeflaterOutputStream(base64, deflater, BUFFER_BYTES), BUFFER_BYTES);
    }

    OutputStream content() {
        return content;
    }

    /** Returns about how many bytes of the page are taken so far. */
    long size() {
        return deflater.getBytesWritten() * 4 / 3;
    }

    @Override
    public void close() throws IOException {
        try {
            content.close();
            page.write("</script>\n".getBytes(US_ASCII));
        } finally {
            deflater.end();
        }
    }
}
