package io.undercount.epi.sari;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DetectorsTest {
    private static double[] ripple(int length) {
        return IntStream.range(0, length).mapToDouble(i -> 20 + i * 7 % 5).toArray();
    }

    @Test
    void changeFinderMarksTheFirstWeekOfARun() {
        double[] counts = ripple(60);
        System.arraycopy(new double[] {60, 90, 70, 40}, 0, counts, 40, 4);
        // With R's lm, filter and quantile, the scores of indices 41 to 47 are above the fence.
        assertThat(new ChangeFinder(4, 3).changePoints(counts).stream()).containsExactly(41);
    }

    @Test
    void changeFinderFindsNothingInAStraightLine() {
        double[] line = IntStream.range(0, 200).mapToDouble(i -> 0.1 * i).toArray();
        assertThat(new ChangeFinder(4, 3).changePoints(line).stream()).isEmpty();
    }

    @Test
    void normalizationFlagsSpikesAtBothEndsAndBetween() {
        double[] counts = ripple(400);
        IntStream.of(3, 200, 399).forEach(i -> counts[i] = 60);
        assertThat(new AdaptiveNormalization(104, 3).anomalies(counts).stream()).containsExactly(3, 200, 399);
    }

    @Test
    void normalizationDropsWhatOnlyOnePassFlags() {
        double[] step = ripple(1000);
        IntStream.range(500, 1000).forEach(i -> step[i] += 50);
        assertThat(new AdaptiveNormalization(104, 3).anomalies(step).stream()).isEmpty();
    }
}
