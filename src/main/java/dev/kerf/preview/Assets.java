package dev.kerf.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.Properties;

/** Reads the page's sources and its libraries from the class path. */
final class Assets {
    private Assets() {}

    /** Returns one of the page's own files. */
    static String page(String name) throws IOException {
        return read("/dev/kerf/preview/" + name);
    }

    /** Returns a file of a WebJar, in whichever version the build has fetched. */
    static String library(String name, String path) throws IOException {
        Properties pom = new Properties();
        pom.load(new StringReader(read("/META-INF/maven/org.webjars.npm/" + name + "/pom.properties")));
        return read("/META-INF/resources/webjars/" + name + "/" + pom.getProperty("version") + "/" + path);
    }

    private static String read(String resource) throws IOException {
        try (InputStream in = Assets.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IOException("this build of Kerf lacks " + resource);
            }
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
