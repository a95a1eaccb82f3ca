package io.undercount.epi.stats;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.inference.AlternativeHypothesis;
import org.apache.commons.statistics.inference.ContinuityCorrection;
import org.apache.commons.statistics.inference.MannWhitneyUTest;
import org.apache.commons.statistics.inference.PValueMethod;
import org.apache.commons.statistics.inference.WilcoxonSignedRankTest;

/**
 * One-sided Wilcoxon tests with the p-values of R's {@code wilcox.test}: exact below 50 values without ties or zeros,
 * and else normal, with corrections for continuity and ties.
 */
public final class Wilcoxon {
    private static final int EXACT_BELOW = 50;

    private Wilcoxon() {}

    /** The p-value of "x tends to be greater than y". It is 1 if either is empty, or all values are equal. */
    public static double rankSum(double[] x, double[] y) {
        double[] all = DoubleStream.concat(Arrays.stream(x), Arrays.stream(y)).toArray();
        int distinct = distinct(all);
        if (x.length == 0 || y.length == 0 || distinct == 1) {
            return 1;
        }
        boolean exact = x.length < EXACT_BELOW && y.length < EXACT_BELOW && distinct == all.length;
        return MannWhitneyUTest.withDefaults()
                .with(AlternativeHypothesis.GREATER_THAN)
                .with(exact ? PValueMethod.EXACT : PValueMethod.ASYMPTOTIC)
                .with(ContinuityCorrection.ENABLED)
                .test(x, y)
                .getPValue();
    }

    /** The p-value of "the differences tend to be positive". It is 1 if all are zero. */
    public static double signedRank(double[] differences) {
        double[] signed = Arrays.stream(differences).filter(value -> value != 0).toArray();
        if (signed.length == 0) {
            return 1;
        }
        boolean exact = signed.length < EXACT_BELOW
                && distinct(Arrays.stream(signed).map(Math::abs).toArray()) == differences.length;
        return WilcoxonSignedRankTest.withDefaults()
                .with(AlternativeHypothesis.GREATER_THAN)
                .with(exact ? PValueMethod.EXACT : PValueMethod.ASYMPTOTIC)
                .with(ContinuityCorrection.ENABLED)
                .test(signed)
                .getPValue();
    }

    private static int distinct(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int distinct = 0;
        for (int i = 0; i < sorted.length; i++) {
            distinct += i == 0 || sorted[i] != sorted[i - 1] ? 1 : 0;
        }
        return distinct;
    }
}
