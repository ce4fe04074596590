package dev.kerf.grbl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * The contents of a state file, and their JSON.
 *
 * <p>The key {@code format} is the version. {@code crc32} is the CRC-32, in hexadecimal, of the text from {@code "axes"} to the
 * end, without its white space. {@code axes} gives each axis's steps in a mm or degree, or 0 if unknown, and the coordinate of
 * its home switch, or else of its start. {@code entries} gives for each name the {@code value} that was set, and what the
 * {@code machine_file} said then, with zeros for what it did not say. The numbers are in mm and degrees:
 *
 * <pre>
 * G54 to G59.3, G54.1 P1 onwards   X, Y, Z, A, B and C of the origin, and the rotation about Z
 * G28, G30                         X, Y, Z, A, B and C
 * T1 and so on                     the tool's offset in X, Y, Z, A, B and C, and its diameter
 * Q1 and so on                     the orientation of that lathe tool, from 0 to 9
 * $32 and so on                    the setting's value
 * </pre>
 *
 * @param axes what fixes each axis's machine coordinates
 * @param entries only those that have been set
 */
record StateText(SortedMap<String, List<Double>> axes, SortedMap<String, Entry> entries) {
    static final int FORMAT = 1;

    private static final ObjectMapper JSON = new ObjectMapper();

    /** What has been set, and what the machine file said at that time. */
    record Entry(List<Double> value, List<Double> machineFile) {}

    byte[] toBytes() {
        ObjectNode root = JSON.createObjectNode().put("format", FORMAT).put("crc32", "");
        ObjectNode ofAxes = root.putObject("axes");
        axes.forEach((name, numbers) -> numbers.forEach(ofAxes.putArray(name)::add));
        ObjectNode ofEntries = root.putObject("entries");
        entries.forEach((name, entry) -> {
            ObjectNode node = ofEntries.putObject(name);
            entry.value.forEach(node.putArray("value")::add);
            entry.machineFile.forEach(node.putArray("machine_file")::add);
        });
        root.put("crc32", checksum(root.toPrettyString()));
        return (root.toPrettyString() + "\n").getBytes(UTF_8);
    }

    /** Throws {@link IllegalArgumentException}, with words that can follow the file's name, unless the file is sound. */
    static StateText parse(byte[] bytes) {
        JsonNode root;
        try {
            root = JSON.readTree(bytes);
        } catch (IOException notJson) {
            throw new IllegalArgumentException("is damaged: it is cut short, or is not JSON", notJson);
        }
        JsonNode format = root.path("format");
        if (format.isInt() && format.intValue() > FORMAT) {
            throw new IllegalArgumentException(
                    "has format " + format + ", which needs a later Kerf; this one reads format " + FORMAT);
        } else if (!format.isInt() || format.intValue() != FORMAT || !root.has("axes")) {
            throw new IllegalArgumentException(
                    "is damaged: it is " + (root.isMissingNode() ? "empty" : "no state file"));
        } else if (!root.path("crc32").asText().equals(checksum(new String(bytes, UTF_8)))) {
            throw new IllegalArgumentException("is damaged: its checksum does not match");
        }
        StateText text = new StateText(new TreeMap<>(), new TreeMap<>());
        root.path("axes").properties().forEach(axis -> text.axes.put(axis.getKey(), numbers(axis.getValue())));
        for (var entry : root.path("entries").properties()) {
            JsonNode node = entry.getValue();
            text.entries.put(
                    entry.getKey(), new Entry(numbers(node.path("value")), numbers(node.path("machine_file"))));
        }
        return text;
    }

    private static List<Double> numbers(JsonNode array) {
        List<Double> numbers = new ArrayList<>();
        array.forEach(number -> numbers.add(number.doubleValue()));
        return numbers;
    }

    /** White space is left out, so that other line ends do no harm. */
    private static String checksum(String text) {
        CRC32 crc = new CRC32();
        crc.update(text.substring(Math.max(0, text.indexOf("\"axes\"")))
                .replaceAll("\\s", "")
                .getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
