package dev.kerf.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The {@code --json} option. */
final class JsonOption {
    @Option(names = "--json", description = "Print one JSON object in place of the report.")
    private boolean json;

    /** Prints the report, or the object that {@code fields} fills in. */
    void print(Terminal terminal, Supplier<String> report, Consumer<ObjectNode> fields) throws IOException {
        if (json) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            fields.accept(object);
            terminal.print(object);
        } else {
            terminal.print(report.get());
        }
    }
}
