package dev.kerf.control;

import dev.kerf.machine.internal.Require;

/** A position control law. The nonlinear ones never demand more speed than the drive can brake in time. */
public enum Law {
    /** The nonlinear PID, and the default. */
    PID,
    /** The nonlinear PD. A load that it does not know leaves an error. */
    PD,
    /** The PID with no bound on its speed demand. After a large error it oscillates or diverges. */
    LINEAR_PID,
    /** The PD with no bound on its speed demand. */
    LINEAR_PD;

    /** Returns the law named "pid", "pd", "linear-pid" or "linear-pd". */
    public static Law of(String name) {
        return Require.oneOf("the law", name, values());
    }

    /** Returns the name that {@link #of} reads. */
    public String key() {
        return Require.key(this);
    }

    boolean integrates() {
        return this == PID || this == LINEAR_PID;
    }

    boolean isLinear() {
        return this == LINEAR_PID || this == LINEAR_PD;
    }
}
