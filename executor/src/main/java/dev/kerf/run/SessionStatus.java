package dev.kerf.run;

import dev.kerf.machine.Position;
import java.util.Optional;

/**
 * A session at one moment.
 *
 * @param state what it is doing
 * @param time of the last tick, in seconds since the session started
 * @param line the source line that is being carried out, or 0
 * @param position the reference, in machine coordinates
 * @param actual where the axes are, in machine coordinates
 * @param speed of the reference along XYZ, in mm/s
 * @param feedOverride the factor on programmed feeds
 * @param rapidOverride the factor on rapids
 * @param room how many more instructions would be taken without waiting
 * @param fault what stopped the drives, while the state is {@link SessionState#FAULTED}
 */
public record SessionStatus(
        SessionState state,
        double time,
        int line,
        Position position,
        Position actual,
        double speed,
        double feedOverride,
        double rapidOverride,
        int room,
        Optional<Fault> fault) {}
