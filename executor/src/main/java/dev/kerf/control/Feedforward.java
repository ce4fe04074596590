package dev.kerf.control;

import dev.kerf.machine.internal.Require;
import java.util.EnumSet;
import java.util.Set;

/** A part of what the controller does ahead of any error. Each can be switched off alone. */
public enum Feedforward {
    /** Feedback acts on the measured motion less the planned motion, which removes the lag. */
    VELOCITY,
    /** Adds the effort that the planned acceleration needs. */
    ACCELERATION,
    /** Adds the viscous and dry friction at the planned speed. */
    FRICTION,
    /** Adds the constant load. */
    LOAD;

    /** Reads names such as "velocity,load". "all" stands for every part, and "none" or nothing for no part. */
    public static Set<Feedforward> parse(String names) {
        Set<Feedforward> parts = EnumSet.noneOf(Feedforward.class);
        for (String name : names.split("[,\\s]+", -1)) {
            if (name.equalsIgnoreCase("all")) {
                parts.addAll(EnumSet.allOf(Feedforward.class));
            } else if (!name.isEmpty() && !name.equalsIgnoreCase("none")) {
                parts.add(Require.oneOf("feedforward other than all or none", name, values()));
            }
        }
        return parts;
    }

    /** Returns the name that {@link #parse} reads. */
    public String key() {
        return Require.key(this);
    }
}
