package dev.kerf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class TimedPointsCommandTest {
    private static final String TOO_FAST = "t,x\n0,0\n0.1,50\n0.2,100\n";

    @Test
    void passesEachPointOnTimeAndSendsTheReportOutOfTheTracesWay() {
        Kerf kerf = Kerf.call("plan", Kerf.SAMPLES.resolve("pick-and-place.csv"), "--trace", "-")
                .exits(0);
        String[] row = kerf.out().lines().skip(701).findFirst().orElseThrow().split(",");
        assertThat(row[0]).isEqualTo("0.7");
        assertThat(Double.parseDouble(row[2])).isCloseTo(24, within(1e-9));
        assertThat(kerf.out()).startsWith("t,line,x,y,z,a,b,c\n").endsWith("\n2,8,120,60,0,0,0,0\n");
        assertThat(kerf.err()).contains("7 timed points", "2.000 s", "All limits held");
    }

    @Test
    void timesThatAskTooMuchAreRefusedOrStretched() {
        assertThat(Kerf.withInput(TOO_FAST, "plan", "-").exits(1).err()).contains("<stdin>:", "error: ", "X ");
        JsonNode fitted = Kerf.withInput(TOO_FAST, "plan", "-", "--fit-time", "--json")
                .exits(0)
                .json();
        assertThat(fitted.get("duration_s").asDouble())
                .isCloseTo(0.2 * fitted.get("time_stretch").asDouble(), within(0.001));
        assertThat(fitted.at("/axes/x/peak_velocity").asDouble()).isCloseTo(250, within(0.1));
    }

    @Test
    void motionThatWouldNeverEndIsRefused() {
        assertThat(Kerf.withInput("t,x\n0,0\n1e12,5\n", "plan", "-").exits(1).err())
                .contains("<stdin>:3: error: the motion takes more than 1000 hours");
    }

    @Test
    void lagAlongTheCurveIsFollowingErrorButNotContourError() {
        JsonNode run = Kerf.withInput("t,x,y\n0,5,5\n1,15,15\n2,25,25\n", "run", "-", "--feedforward", "none", "--json")
                .exits(0)
                .json();
        assertThat(run.get("max_following_error_mm").asDouble()).isBetween(0.05, 1.0);
        assertThat(run.get("max_contour_error_mm").asDouble()).isLessThan(0.002);
    }
}
