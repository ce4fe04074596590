package dev.kerf.grbl;

import dev.kerf.grbl.StateFile.State;
import java.util.List;
import java.util.Map;

/** Lets tests of the protocol compare states by what their file would hold. */
public final class StoredStates {
    private StoredStates() {}

    public static Map<String, List<Double>> entries(State state) {
        return StateEntries.of(state);
    }
}
