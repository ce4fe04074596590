package dev.kerf.gcode;

import static dev.kerf.gcode.Programs.moves;
import static dev.kerf.gcode.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kerf.machine.RefusedException;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ReadingPropertiesTest {
    private static final List<String> WORDS =
            List.of(("G0 G1 G1 G2 G3 G4 G5 G5.1 G5.2 G5.3 G7 G10L2P1 G10L20P0 G10L1P1 G17 G18 G19 G20 G21"
                            + " G28 G30.1 G33 G33.1 G40 G41D1 G42.1D G43 G43.1 G52 G53 G55 G61 G64 G73 G80 G81 G83 G84 G87 G88 G90 G91"
                            + " G90.1 G92 G93 G94 G95 G96 G98 M3 M6 M70 M72 M97P M98P M99 X X X X Y Y Y Y Z Z A I I J J K R R P P Q L F S T @ ^ #1= #5221= #<a>=")
                    .split(" "));
    private static final List<String> VALUES = List.of(
            "0",
            "1",
            "1",
            "2",
            "-1",
            "5",
            "-5",
            "10",
            "20",
            "0.5",
            "#1",
            "[1/3]",
            "0.000000001",
            "0.000001",
            "99999",
            "999999999999999",
            "[10**300]",
            "[10**-320]");
    private static final List<String> STATEMENTS = List.of(
            "o1 sub",
            "o1 endsub",
            "o1 call",
            "o1 return",
            "o2 if [#1]",
            "o2 else",
            "o2 endif",
            "o3 repeat [2]",
            "o3 endrepeat",
            "o3 break",
            "o3 continue",
            "o4 do",
            "o4 while [0]",
            "O1",
            "N1",
            "%",
            "(debug,#1 #<a #)");

    @Property(tries = 100, seed = "1")
    void spacingCaseAndCommentsChangeNothing(@ForAll long seed) {
        Random random = new Random(seed);
        String plain = part(random, 1);
        StringBuilder noisy = new StringBuilder();
        for (char c : plain.toCharArray()) {
            if (c == ' ') {
                noisy.append(pick(random, List.of("", " ", "\t", "(G0 X9; M2)")));
            } else if (c == '\n') {
                noisy.append(pick(random, List.of("\n", "\r\n", " \r", "; (X9\n")));
            } else {
                noisy.append(random.nextBoolean() ? Character.toLowerCase(c) : c)
                        .append(random.nextInt(4) == 0 ? " " : "");
            }
        }
        assertThat(run(noisy.toString())).isNotEmpty().isEqualTo(run(plain));
    }

    @Property(tries = 100, seed = "2")
    void inchesAndMillimetresAgree(@ForAll long seed) {
        List<Move> metric = moves(part(new Random(seed), 1));
        List<Move> inch = moves(part(new Random(seed), 25.4));
        assertThat(inch).hasSameSizeAs(metric);
        for (int i = 0; i < metric.size(); i++) {
            for (double u : new double[] {0.3, 1}) {
                assertThat(inch.get(i).pointAt(u).toArray())
                        .containsExactly(metric.get(i).pointAt(u).toArray(), within(1e-6));
            }
            assertThat(1 / inch.get(i).feed().value())
                    .isCloseTo(1 / metric.get(i).feed().value(), within(1e-9));
            assertThat(inch.get(i).mode().tolerance())
                    .isCloseTo(metric.get(i).mode().tolerance(), within(1e-9));
        }
    }

    @Property(tries = 100, seed = "3")
    void aLineAtATimeGivesTheSameInstructions(@ForAll long seed) {
        String text = part(new Random(seed), 1);
        Interpreter interpreter = new Interpreter(Programs.MILL, Programs.TOOLS);
        assertThat(text.lines().flatMap(line -> interpreter.feed(line).stream()).toList())
                .isEqualTo(run(text));
    }

    @Property(tries = 1000, seed = "4")
    void arbitraryBytesGiveMovesOrADiagnostic(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = part(random, 1).getBytes(Charset.forName(pick(random, List.of("UTF-8", "UTF-16"))));
        if (random.nextInt(4) == 0) {
            random.nextBytes(bytes);
        }
        for (int i = random.nextInt(4); i >= 0; i--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(random.nextBoolean() ? 128 : 256);
        }
        assertMovesOrDiagnostic(bytes);
    }

    /** Refused lines are dropped, so that the lines that are left reach deep into every mode. */
    @Property(tries = 100, seed = "5")
    void arbitraryWordsGiveMovesOrADiagnostic(@ForAll long seed) {
        Random random = new Random(seed);
        Interpreter interpreter = new Interpreter(Programs.MILL, Programs.TOOLS);
        List<Instruction> all = new ArrayList<>(interpreter.feed("G1 F600 S100 M3"));
        StringBuilder text = new StringBuilder("G1 F600 S100 M3\n");
        for (int i = 0; i < 150; i++) {
            String line = Stream.generate(() -> pick(random, WORDS))
                    .limit(1 + random.nextInt(5))
                    .map(word -> Character.isDigit(word.charAt(word.length() - 1)) ? word : word + pick(random, VALUES))
                    .collect(Collectors.joining(" "));
            try {
                all.addAll(interpreter.feed(line));
                text.append(random.nextInt(30) == 0 ? pick(random, STATEMENTS) : line)
                        .append('\n');
            } catch (RefusedException refused) {
                assertThat(refused.diagnostics()).hasSize(1);
            }
        }
        Programs.requireChained(all);
        assertMovesOrDiagnostic(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    private static void assertMovesOrDiagnostic(byte[] bytes) {
        try {
            Programs.requireChained(Program.read(new ByteArrayInputStream(bytes), "part", Programs.MILL, Programs.TOOLS)
                    .toList());
        } catch (RefusedException refused) {
            assertThat(refused.diagnostics())
                    .isNotEmpty()
                    .allMatch(error -> error.line() > 0 && error.source().equals("part"));
        }
    }

    /** Returns a sound program whose lengths are written in a unit of so many millimetres. */
    private static String part(Random random, double unit) {
        List<String> forms = List.of(
                "G0 X_ Y~ Z~ A7",
                "G1 X~ Y_ F_",
                "G91 G2 I_ J~ Z~ P2\nG90",
                "G91 G3 X_ Y_ R$\nG90",
                "G18 G3 I~ K_\nG17",
                "G5 I_ J~ P~ Q_ X~ Y~",
                "G98 G83 X~ Z-_ R_ Q_\nG80",
                "G10 L2 P1 X~ Y~",
                "G92 X~ Z~",
                "G43.1 Z~",
                "G64 P_",
                "G0 @_ ^30",
                "#1=_\nG1 X[#1*COS[20]]",
                "G91 G41.1 D_ G1 X$\nY$\nX$\nG40 Y$\nG90",
                "G4 P1 M8",
                "G28 Z_");
        StringBuilder template = new StringBuilder("F$\nG0 X_\n");
        random.ints(12, 0, forms.size())
                .forEach(form -> template.append(forms.get(form)).append('\n'));
        // _ stands for a length, ~ for one of either sign, and $ for a long one.
        return (unit == 1 ? "G21\n" : "G20\n")
                + Pattern.compile("[_~$]").matcher(template).replaceAll(mark -> {
                    double mm = mark.group().equals("$") ? 100 : 1 + 20 * random.nextDouble();
                    return String.format(
                            Locale.ROOT, "%.13f", (mark.group().equals("~") && random.nextBoolean() ? -mm : mm) / unit);
                });
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
