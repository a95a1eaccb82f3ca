package io.undercount.epi.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** Expected values are from R 4.2.2: wilcox.test(alternative = "greater"), and boot.ci with 200,000 draws. */
class StatisticsTest {
    private static final Offset<Double> DIGITS = within(1e-9);

    private static double[] of(double... values) {
        return values;
    }

    private static double[] series(int length, IntToDoubleFunction value) {
        return IntStream.rangeClosed(1, length).mapToDouble(value).toArray();
    }

    @Test
    void rankSumIsExactOnlyWhereRIs() {
        assertThat(Wilcoxon.rankSum(of(1.1, 2.2, 3.3, 4.4), of(0.5, 1.5, 2.5, -1, 0.1)))
                .isCloseTo(0.05555555556, DIGITS);
        assertThat(Wilcoxon.rankSum(of(1, 2, 2, 5), of(0, 1, 1, 2, 3, 0))).isCloseTo(0.11391746406, DIGITS);
        assertThat(Wilcoxon.rankSum(of(40.5, 55.5, 61), series(60, i -> i))).isCloseTo(0.01868363571, DIGITS);
    }

    @Test
    void signedRankIsExactOnlyWhereRIs() {
        assertThat(Wilcoxon.signedRank(of(1, 2, 3, 4, 5))).isCloseTo(0.03125, DIGITS);
        assertThat(Wilcoxon.signedRank(of(3, -1, 4, 7, -2, 9, 11))).isCloseTo(0.0390625, DIGITS);
        assertThat(Wilcoxon.signedRank(of(0, 2, 3, -1, 5, 6))).isCloseTo(0.05282271460, DIGITS);
        assertThat(Wilcoxon.signedRank(of(2, 2, -1, 4, 4, 7))).isCloseTo(0.02888978556, DIGITS);
        assertThat(Wilcoxon.signedRank(series(60, i -> i % 3 == 0 ? -i : i))).isCloseTo(0.01811324709, DIGITS);
    }

    @Test
    void findsNoEvidenceInIdenticalValues() {
        assertThat(Wilcoxon.rankSum(of(0, 0), of(0, 0, 0))).isEqualTo(1);
        assertThat(Wilcoxon.signedRank(of(0, 0))).isEqualTo(1);
        assertThat(BcaBootstrap.mean(of(2, 2, 2), 100, Seeds.random("a"))).isEqualTo(new Estimate(2, 2, 2));
    }

    @Test
    void bootstrapFollowsTheSkew() {
        Estimate mean = BcaBootstrap.mean(series(40, i -> i * i * i / 1000.0), 100_000, Seeds.random("a"));
        assertThat(mean.low()).isCloseTo(11.615, within(0.08));
        assertThat(mean.high()).isCloseTo(23.407, within(0.12));
    }
}
