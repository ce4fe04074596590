package dev.kerf.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class MachineTest {
    @Test
    void badValuesAreNamed() {
        assertThatThrownBy(() -> AxisLimits.of(1, -2.5, 1)).hasMessageContainingAll("acceleration", "-2.5");
        assertThatThrownBy(() -> Machine.builder().period(Double.NaN)).hasMessageContainingAll("period", "NaN");
        assertThatThrownBy(() -> Machine.builder().build()).hasMessageContaining("at least one axis");
        assertThatThrownBy(() -> Machine.builder()
                        .axis(Axis.Z, AxisLimits.of(1, 1, 1).withTravel(5, 9))
                        .build())
                .hasMessageContaining("Z starts at 0.0, outside its travel");
    }

    @Test
    void theRotaryToleranceTightensWithThePathButNeverLoosens() {
        assertThat(Machine.defaultMill().withTolerance(0.005).rotaryTolerance()).isEqualTo(0.005);
        assertThat(Machine.defaultMill().withTolerance(0.5).rotaryTolerance()).isEqualTo(0.02);
    }
}
