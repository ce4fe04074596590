package dev.kerf.config.internal.grbl;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.io.function.Uncheck;

/** Grbl's settings as senders export them in JSON: gSender's {@code "$110": "5000"}, or UGS's keys and values. */
public final class GrblExport {
    private static final Pattern NAME = Pattern.compile("\\$\\d{1,4}");

    private static final Pattern START = Pattern.compile("(?:[\\s\\[]|//.*+)*+\\{(?:\\s|//.*+)*+[\"}]");

    private GrblExport() {}

    public static boolean recognises(SourceFile source) {
        return START.matcher(String.join("\n", source.lines())).lookingAt();
    }

    /** Returns the settings under names such as $110. */
    public static Map<String, Setting> read(SourceFile source) {
        Map<String, Setting> tree = Uncheck.apply(GrblExport::values, source);
        Map<String, Setting> settings = new HashMap<>();
        tree.forEach((path, leaf) -> {
            String parent = path.substring(0, path.lastIndexOf('/') + 1);
            String key = path.substring(parent.length());
            String name = key.equals("key") ? leaf.text() : key;
            Setting value = key.equals("key") ? tree.get(parent + "value") : leaf;
            if (value != null && NAME.matcher(name).matches()) {
                Setting other = settings.put(name, value.part(name, value.text()));
                if (other != null && !other.text().equals(value.text())) {
                    value.error(name + " has two values in this file; export the settings of one machine alone");
                }
            }
        });
        return settings;
    }

    /** Returns the values of the JSON, each named by its path in lower case, as in /settings/0/key. */
    private static Map<String, Setting> values(SourceFile source) throws IOException {
        JsonFactory format = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .build();
        Map<String, Setting> values = new LinkedHashMap<>();
        try (JsonParser parser = format.createParser(String.join("\n", source.lines()))) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()
                        && token != JsonToken.VALUE_NULL
                        && !parser.getText().isBlank()) {
                    String path = parser.getParsingContext()
                            .pathAsPointer()
                            .toString()
                            .toLowerCase(Locale.ROOT);
                    int line = parser.currentTokenLocation().getLineNr();
                    values.put(path, new Setting(source, line, path, parser.getText()));
                }
            }
        } catch (JsonProcessingException malformed) {
            JsonLocation place = malformed.getLocation();
            String reason = String.valueOf(malformed.getOriginalMessage()).split("\\n| \\(", -1)[0];
            throw source.refusal(
                    place == null ? 0 : Math.max(0, place.getLineNr()), "this is not valid JSON: " + reason);
        }
        return values;
    }
}
