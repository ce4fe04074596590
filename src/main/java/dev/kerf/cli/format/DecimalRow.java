package dev.kerf.cli.format;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Builds the rows of the moves CSV as bytes. String.format would take many times as long as the interpreter. */
final class DecimalRow {
    /** With fewer, rounding could put the end of a very short arc behind its start, which reads as a full turn. */
    private static final int DECIMALS = 9;

    private static final int SCALE = 1_000_000_000;

    /** From here up, a double times the scale no longer resolves the last decimal. */
    private static final double LARGE = 1e6;

    private final OutputStream out;
    // Sixteen fields of at most 50 characters: the interpreter's largest number is a feed below 1e35.
    private final byte[] bytes = new byte[1024];
    private int size;

    DecimalRow(OutputStream out) {
        this.out = out;
    }

    /** Appends ASCII text. */
    void text(String text) {
        for (int i = 0; i < text.length(); i++) {
            bytes[size++] = (byte) text.charAt(i);
        }
    }

    /** Appends each number as a {@link #field}. */
    void fields(double... values) {
        for (double value : values) {
            field(value);
        }
    }

    /** Appends a comma and a number, without an exponent or trailing zeros. */
    void field(double value) {
        bytes[size++] = ',';
        if (Math.abs(value) >= LARGE) {
            BigDecimal rounded = BigDecimal.valueOf(value).setScale(DECIMALS, RoundingMode.HALF_EVEN);
            text(rounded.stripTrailingZeros().toPlainString());
            return;
        }
        long scaled = (long) (Math.abs(value) * SCALE + 0.5);
        if (value < 0 && scaled > 0) {
            bytes[size++] = '-';
        }
        int whole = (int) (scaled / SCALE);
        int width = 1;
        for (int power = 10; power <= whole; power *= 10) {
            width++;
        }
        digits(whole, width);
        int fraction = (int) (scaled % SCALE);
        if (fraction > 0) {
            bytes[size++] = '.';
            digits(fraction, DECIMALS);
            while (bytes[size - 1] == '0') {
                size--;
            }
        }
    }

    /** Ends the row and writes it. */
    void end() throws IOException {
        bytes[size++] = '\n';
        out.write(bytes, 0, size);
        size = 0;
    }

    private void digits(int number, int width) {
        int rest = number;
        for (int i = size + width - 1; i >= size; i--) {
            bytes[i] = (byte) ('0' + rest % 10);
            rest /= 10;
        }
        size += width;
    }
}
