package dev.kerf.gcode.internal.flow;

import dev.kerf.gcode.internal.syntax.BlockReader;
import dev.kerf.gcode.internal.syntax.Statement;
import dev.kerf.gcode.internal.text.BlockError;
import dev.kerf.gcode.internal.text.Cursor;
import dev.kerf.gcode.internal.text.Limits;
import dev.kerf.gcode.internal.text.SourceLine;
import dev.kerf.gcode.internal.text.Tape;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;

/** Where the jumps of one program can land: the lines of its N numbers, and of its pairs of DO and END. */
final class JumpTargets {
    /** An N number in the high half and its line in the low half, so that they sort by number and then by line. */
    private final LongArrayList labels = new LongArrayList();

    private final IntIntHashMap partners = new IntIntHashMap();
    private final IntIntHashMap openLoops = new IntIntHashMap();
    private int end = Integer.MAX_VALUE;

    /** Reads the program that a line belongs to, which runs from one O number to the next. */
    JumpTargets(Tape tape, int lineNumber, boolean blockDelete) {
        for (SourceLine line = tape.next(); line != null; line = tape.next()) {
            Statement head = Statement.of(line, new Cursor(line.text()), blockDelete);
            if (head != null && head.keyword() == Statement.Keyword.NUMBER) {
                if (line.number() > lineNumber) {
                    end = line.number();
                    break;
                }
                labels.clear();
                partners.clear();
                openLoops.clear();
            }
            note(line, blockDelete);
            if (labels.size() + partners.size() > Limits.KEPT_LINES) {
                throw Limits.exceeded(
                        Limits.KEPT_LINES,
                        0,
                        "this program jumps among more than %s numbered lines; number only those that it jumps to");
            }
        }
        labels.sortThis();
    }

    boolean covers(int lineNumber) {
        return lineNumber < end;
    }

    /** Returns the first line with an N number after a line or, as a controller searches, else from the top; or 0. */
    int label(int number, int after) {
        int found = firstFrom(number, after + 1L);
        return found > 0 ? found : firstFrom(number, 0);
    }

    /** Returns the line of a DO's END or of an END's DO, or 0. */
    int partner(int lineNumber) {
        return partners.get(lineNumber);
    }

    private int firstFrom(int number, long lineNumber) {
        int index = labels.binarySearch(((long) number << Integer.SIZE) + lineNumber);
        index = index < 0 ? -index - 1 : index;
        return index < labels.size() && labels.get(index) >> Integer.SIZE == number ? (int) labels.get(index) : 0;
    }

    private void note(SourceLine line, boolean blockDelete) {
        double label = BlockReader.lineNumber(line);
        if (label >= 0) {
            labels.add(((long) (int) label << Integer.SIZE) + line.number());
        }
        Cursor cursor = new Cursor(line.text());
        try {
            if (BlockReader.skipPrefix(cursor) && blockDelete) {
                return;
            }
            if (cursor.take("END")) {
                int start = openLoops.removeKeyIfAbsent((int) cursor.number(), 0);
                if (start > 0) {
                    partners.put(start, line.number());
                    partners.put(line.number(), start);
                }
            } else if (cursor.take("DO") || (Jumps.takeWhile(cursor) && passDo(cursor))) {
                openLoops.put((int) cursor.number(), line.number());
            }
        } catch (BlockError unreadable) {
            // The line is refused if it is ever run.
        }
    }

    private static boolean passDo(Cursor cursor) {
        while (!cursor.skipComments()) {
            if (cursor.take("]DO")) {
                return true;
            }
            cursor.advance();
        }
        return false;
    }
}
