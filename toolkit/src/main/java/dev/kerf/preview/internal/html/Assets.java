package dev.kerf.preview.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads the page's sources and its libraries from this module's jar. */
final class Assets {
    private Assets() {}

    /** Returns one of the page's own files. */
    static String page(String name) {
        String resource = "/dev/kerf/preview/" + name;
        try (InputStream in = Assets.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IOException("this build of Kerf lacks " + resource);
            }
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns a file of a WebJar, which the build has copied beside the page's own. */
    static String library(String name, String path) {
        return page("lib/" + name + "/" + path);
    }
}
