package dev.kerf.preview.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.kerf.preview.internal.record.Recording;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.text.StringEscapeUtils;

/** Fills page.html with its style, its data and its script. */
public final class HtmlPage {
    /** Bytes for the numbers and the text together. With the scripts, the page then stays under 40 MB. */
    private static final long MOST_DATA = 38_000_000;

    /** Bytes that the text gets however much the numbers take. */
    private static final long LEAST_TEXT = 4_000_000;

    private final OutputStream out;
    private String template = Assets.page("page.html");

    private HtmlPage(OutputStream out) {
        this.out = out;
    }

    public static void write(Recording recording, Reader text, OutputStream out) throws IOException {
        CompletableFuture<String> script = CompletableFuture.supplyAsync(ImportMap::html);
        HtmlPage page = new HtmlPage(out);
        page.copyUpTo("<title>");
        page.print("<title>" + StringEscapeUtils.escapeXml10(recording.name()) + " – ");
        page.copyUpTo("<!-- style -->");
        page.print("<style>\n" + Assets.library("uplot", "dist/uPlot.min.css"));
        page.print(Assets.page("page.css") + Assets.page("panels.css") + Assets.page("phone.css") + "</style>");
        page.copyUpTo("<!-- data -->");
        ArrayNode columns;
        long room;
        try (CompressedElement packed = new CompressedElement(out, "columns")) {
            columns = PageColumns.write(recording, packed.content());
            room = Math.max(LEAST_TEXT, MOST_DATA - packed.size());
        }
        boolean textCut = pack(text, room, out);
        page.print("<script type=\"application/json\" id=\"job\">" + PageData.json(recording, columns, textCut));
        page.print("</script>\n" + script.join() + page.template);
    }

    /** Writes the text in about {@code room} bytes at most, and returns whether its end had to be left out. */
    static boolean pack(Reader text, long room, OutputStream out) throws IOException {
        try (CompressedElement packed = new CompressedElement(out, "text")) {
            Writer writer = new OutputStreamWriter(packed.content(), UTF_8);
            char[] chunk = new char[1 << 14];
            int length = text.read(chunk);
            for (; length >= 0 && packed.size() < room; length = text.read(chunk)) {
                writer.write(chunk, 0, length);
            }
            if (length > 0) {
                // Half a line would pass for a whole one with other numbers.
                int end = new String(chunk, 0, length).indexOf('\n');
                writer.write(chunk, 0, end + 1);
            }
            writer.flush();
            return length >= 0;
        }
    }

    /** Writes the template as far as a mark, and drops the mark. What is filled in is never searched for marks. */
    private void copyUpTo(String mark) throws IOException {
        int at = template.indexOf(mark);
        print(template.substring(0, at));
        template = template.substring(at + mark.length());
    }

    private void print(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
