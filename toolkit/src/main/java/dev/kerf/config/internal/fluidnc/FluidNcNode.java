package dev.kerf.config.internal.fluidnc;

import dev.kerf.config.internal.Setting;
import dev.kerf.config.internal.SourceFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A key of FluidNC's config.yaml, with its value or the keys under it. The file only looks like YAML: each line is a key, a
 * colon and the rest of the line, so that {@code steps_per_mm:80} and {@code name: Mill: mine} are both good.
 *
 * @param key in lower case
 * @param setting the key's line, under a name such as /axes/x/soft_limits
 */
record FluidNcNode(String key, Setting setting, int indent, List<FluidNcNode> children) {
    private static final Pattern KEY = Pattern.compile("(\\s*+)[\"']?+(\\w[^:\"']*+)[\"']?+\\s*+:\\s*+(.*)");
    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1.*");

    /** Comments, and what stands round the settings when they are copied from a console. */
    private static final Pattern OTHER = Pattern.compile("\\s*+(?:#.*)?|\\S.*");

    /** Returns the node that holds the whole file. */
    static FluidNcNode read(SourceFile source) {
        FluidNcNode root = new FluidNcNode("", new Setting(source, 0, "", ""), -1, new ArrayList<>());
        Deque<FluidNcNode> open = new ArrayDeque<>(List.of(root));
        for (Setting line : source.placedLines()) {
            Matcher match = KEY.matcher(line.text());
            if (match.matches()) {
                add(open, line, match);
            } else if (!match.usePattern(OTHER).matches()) {
                line.error("write key: value, or a # comment");
            }
        }
        source.refuseIfErrors();
        return root;
    }

    private static void add(Deque<FluidNcNode> open, Setting line, Matcher match) {
        int indent = match.end(1);
        while (open.element().indent >= indent) {
            open.pop();
        }
        FluidNcNode parent = open.element();
        String key = match.group(2).strip().toLowerCase(Locale.ROOT);
        if (parent.hasValue()) {
            line.error(key + " stands under " + parent.key + ", which has a value; check its indentation");
        }
        Matcher quoted = QUOTED.matcher(match.group(3));
        String value =
                quoted.matches() ? quoted.group(2) : match.group(3).replaceFirst("(?:^|\\s)#(?!<|\\d++\\s*+=).*", "");
        String path = parent.setting.name() + "/" + key;
        FluidNcNode node = new FluidNcNode(key, line.part(path, value.strip()), indent, new ArrayList<>());
        parent.children.add(node);
        open.push(node);
    }

    /** Returns every node at a path under this one, such as "homing/cycle". A section may be given twice. */
    Stream<FluidNcNode> all(String path) {
        String[] steps = path.split("/", 2);
        Stream<FluidNcNode> named = children.stream().filter(child -> child.key.equals(steps[0]));
        return steps.length == 1 ? named : named.flatMap(child -> child.all(steps[1]));
    }

    /** Returns the last value at a path under this node. */
    Optional<Setting> get(String path) {
        return all(path)
                .filter(FluidNcNode::hasValue)
                .reduce((earlier, later) -> later)
                .map(node -> node.setting.used());
    }

    private boolean hasValue() {
        return !setting.text().isEmpty();
    }
}
