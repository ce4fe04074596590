package dev.kerf.hal;

import java.util.Locale;

/** The names of a Mesa card's pins, with its standard firmware. */
enum MesaCard {
    M7I96S("inm.00.input-%02d", "-not", "ssr.00.out-%02d"),
    M7I96("gpio.%03d.in", "_not", "ssr.00.out-%02d"),
    M7I76E("7i76.0.0.input-%02d", "-not", "7i76.0.0.output-%02d"),
    M5I25("7i76.0.0.input-%02d", "-not", "7i76.0.0.output-%02d");

    /** The 7i96S's outputs from this one on belong to another module. */
    private static final int FIRST_OUTM = 4;

    private final String input;
    private final String inverse;
    private final String output;

    MesaCard(String input, String inverse, String output) {
        this.input = input;
        this.inverse = inverse;
        this.output = output;
    }

    static MesaCard named(String name) {
        for (MesaCard card : values()) {
            if (card.toString().equalsIgnoreCase(name)) {
                return card;
            }
        }
        throw new IllegalArgumentException("Kerf knows the Mesa cards 7i96s, 7i96, 7i76e and 5i25 (with a 7i76), not "
                + name + "; print the file of the most similar one, and edit its pins");
    }

    boolean isEthernet() {
        return this != M5I25;
    }

    /** Whether the switches, relays and spindle are on a 7i76, which the card reaches through smart serial. */
    boolean has7i76() {
        return this == M7I76E || this == M5I25;
    }

    String pin(String name) {
        return "hm2_" + this + ".0." + name;
    }

    /** Returns the pin that is true while an input has current. */
    String closed(int number) {
        return pin(String.format(Locale.ROOT, input, number));
    }

    String open(int number) {
        return closed(number) + inverse;
    }

    String output(int number) {
        return pin(String.format(
                Locale.ROOT, this == M7I96S && number >= FIRST_OUTM ? "outm.00.out-%02d" : output, number));
    }

    @Override
    public String toString() {
        return name().substring(1).toLowerCase(Locale.ROOT);
    }
}
