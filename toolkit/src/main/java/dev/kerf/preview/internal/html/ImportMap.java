package dev.kerf.preview.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;

/** Puts the page's JavaScript modules into an import map as data URLs, so that the browser links them and loads nothing. */
final class ImportMap {
    private static final List<String> PAGE = List.of(
            "chart-list",
            "charts",
            "colours",
            "dom",
            "format",
            "grid",
            "job",
            "lens",
            "listing",
            "main",
            "painters",
            "plot",
            "state",
            "strokes",
            "summary",
            "tool-axis",
            "transport",
            "view");
    private static final List<String> THREE_ADDONS = List.of(
            "controls/OrbitControls.js",
            "lines/LineMaterial.js",
            "lines/LineSegments2.js",
            "lines/LineSegmentsGeometry.js");

    private final StringJoiner imports = new StringJoiner(",\n");

    private ImportMap() {}

    /** Returns the libraries' licences, the map and the script that starts the page. */
    static String html() {
        ImportMap map = new ImportMap();
        for (String name : PAGE) {
            map.add("kerf/" + name + ".js", Assets.page(name + ".js"));
        }
        map.add("three", Assets.library("three", "build/three.module.min.js"));
        map.add("three.core.min.js", Assets.library("three", "build/three.core.min.js"));
        for (String path : THREE_ADDONS) {
            map.add("three/addons/" + path, Assets.library("three", "examples/jsm/" + path));
        }
        // uPlot's small build is no module. It also fails to load if Intl rejects the browser's language.
        map.add(
                "uplot",
                "const navigator = { language: 'en' };\n" + Assets.library("uplot", "dist/uPlot.iife.min.js")
                        + "\nexport { uPlot };");
        return "<!-- three.js\n" + Assets.library("three", "LICENSE") + "\nuPlot\n" + Assets.library("uplot", "LICENSE")
                + "-->\n"
                + "<script type=\"importmap\">{\"imports\": {\n" + map.imports + "\n}}</script>\n"
                + "<script type=\"module\">import \"kerf/main.js\";</script>";
    }

    private void add(String name, String source) {
        // A data URL has no folder, so a module imports its neighbours by their names in the map.
        String folder = name.substring(0, name.lastIndexOf('/') + 1);
        String module = source;
        for (String from : List.of("from \"", "from\"", "from '")) {
            module = module.replace(from + "./", from + folder);
        }
        byte[] bytes = (module + "\n//# sourceURL=" + name).getBytes(UTF_8);
        imports.add("\"" + name + "\": \"data:text/javascript;base64,"
                + Base64.getEncoder().encodeToString(bytes) + "\"");
    }
}
