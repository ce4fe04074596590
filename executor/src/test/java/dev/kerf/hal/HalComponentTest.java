package dev.kerf.hal;

import static dev.kerf.hal.RealHal.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kerf.plan.Setpoint;
import dev.kerf.run.Signals;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The component in the real HAL, with offers that the test writes itself. */
class HalComponentTest extends HalTestBase {
    private static final Signals OFF = Signals.following(MACHINE).apply(new Setpoint());

    /** Switches the drives on where X starts. */
    private static SharedFile enable(RealHal hal) throws Exception {
        SharedFile file = SharedFile.open(hal.halcmd.sharedFile());
        file.begin(file.nextTick());
        file.add(new double[] {2}, OFF, 0);
        file.commit(Long.MAX_VALUE);
        file.setHeard(file.nextTick());
        file.setOn(1);
        await(() -> hal.is("kerf-enable"));
        return file;
    }

    /** X gains 0.001 mm a tick in each of some ticks, which is half its acceleration, and then has one more row. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            not a number        | 10  | NaN
            endless             | 10  | Infinity
            a jump              | 10  | 0.02
            running out         | 10  | 0
            over the top speed  | 101 | 0.102
            """)
    void aBadRowTripsTheMachineAndIsNeverPlayed(String name, int ticks, double lastStep) throws Exception {
        try (RealHal hal = load("f kerf-x-cmd");
                SharedFile file = enable(hal)) {
            double at;
            long first;
            do {
                first = file.nextTick();
                file.begin(first);
                at = 2;
                for (int row = -100; row <= ticks; row++) {
                    at += 0.001 * Math.max(0, row);
                    file.add(new double[] {at}, OFF, 0);
                }
                file.add(new double[] {at + lastStep}, OFF, 0);
            } while (!file.commit(first + 100));

            List<RealHal.Sample> played = hal.recordUntil(tick -> !tick.is("kerf-enable"));
            assertThat(played.get(played.size() - 1).get("kerf-x-cmd")).as(name).isBetween(at - 1e-6, at + 1e-6);
            Sample sample = new Sample(MACHINE.axes());
            file.read(file.sampled() - 1, sample);
            assertThat(sample.trip()).hasMessageContaining("refused a row");
        }
    }

    @Test
    void anOfferForATickThatHasBegunIsTurnedDown() throws Exception {
        try (RealHal hal = load();
                SharedFile file = enable(hal)) {
            long first = file.nextTick();
            file.begin(first);
            file.add(new double[] {Double.NaN}, OFF, 0);
            await(() -> file.nextTick() > first);

            assertThat(file.commit(first)).isFalse();
            await(() -> file.nextTick() > first + 10);
            assertThat(hal.is("kerf-enable")).isTrue();
        }
    }

    @Test
    void onlyItsUserCanOpenTheSharedFile() throws Exception {
        try (RealHal hal = load()) {
            Path file = hal.halcmd.sharedFile();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
            assertThat(Files.getAttribute(file, "unix:uid")).isNotEqualTo(0);
        }
    }
}
