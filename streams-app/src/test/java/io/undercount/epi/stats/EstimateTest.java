package io.undercount.epi.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.undercount.epi.stats.internal.EstimateSum;
import org.junit.jupiter.api.Test;

class EstimateTest {
    private static final Estimate SKEWED = new Estimate(100, 70, 160);

    /** R: {@code qnorm(0.75) / qnorm(0.975)} is 0.3441338. */
    @Test
    void givesAnyQuantile() {
        assertThat(SKEWED.quantile(0.025)).isCloseTo(70, within(1e-9));
        assertThat(SKEWED.quantile(0.25)).isCloseTo(100 - 30 * 0.3441338, within(1e-4));
        assertThat(SKEWED.quantile(0.5)).isEqualTo(100);
        assertThat(SKEWED.quantile(0.75)).isCloseTo(100 + 60 * 0.3441338, within(1e-4));
        assertThat(SKEWED.negated().quantile(0.025)).isCloseTo(-160, within(1e-9));
    }

    /** The variance of n parts with a correlation r is n (1 + (n - 1) r) times that of one. */
    @Test
    void addsPartsWhoseErrorsAreCorrelated() {
        EstimateSum four = EstimateSum.ZERO.plus(SKEWED, 5).plus(SKEWED, -1);

        assertThat(four.around(four.value(), EstimateSum.INDEPENDENT)).isEqualTo(new Estimate(400, 340, 520));
        assertThat(four.around(four.value(), EstimateSum.TOGETHER)).isEqualTo(new Estimate(400, 280, 640));
        assertThat(four.around(0, 0.5).high()).isCloseTo(60 * Math.sqrt(10), within(1e-9));
    }
}
