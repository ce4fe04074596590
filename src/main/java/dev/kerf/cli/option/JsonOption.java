package dev.kerf.cli.option;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kerf.cli.io.Terminal;
import dev.kerf.report.Summary;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The {@code --json} option. */
public final class JsonOption {
    @Option(names = "--json", description = "Print one JSON object in place of the report.")
    private boolean json;

    /** Prints a job's report with some words after it, or its JSON. */
    public void print(Terminal terminal, Summary summary, String after) throws IOException {
        terminal.print(json ? summary.json() : summary.text() + after);
    }

    /** Prints the report, or the object that {@code fields} fills in. */
    public void print(Terminal terminal, Supplier<String> report, Consumer<ObjectNode> fields) throws IOException {
        if (json) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            fields.accept(object);
            terminal.print(object.toPrettyString() + "\n");
        } else {
            terminal.print(report.get());
        }
    }
}
