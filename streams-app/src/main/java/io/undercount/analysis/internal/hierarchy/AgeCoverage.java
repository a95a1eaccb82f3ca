package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Week;
import io.undercount.analysis.internal.series.WeekBlock;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Who reported for all ages. The same sites report all groups, so these fields are not added up. */
final class AgeCoverage {
    private AgeCoverage() {}

    /** The sums and the groups' rows have their values in the block's order. */
    static void replaceSums(double[] sums, WeekBlock block, double[][] groups) {
        int coverage = block.placeOf(Fields.COVERAGE);
        int sites = block.placeOf(Fields.SITES);
        int expected = block.placeOf(Fields.SITES_EXPECTED);
        IntStream.of(coverage, sites, expected)
                .filter(place -> place >= 0)
                .forEach(place -> sums[place] /= groups.length);
        if (coverage >= 0) {
            sums[coverage] = weighted(groups, group -> group[coverage], 1, sums[coverage]);
        }
        if (sites >= 0) {
            sums[sites] = weighted(
                    groups,
                    group -> group[sites] / Week.value(group, expected),
                    Week.value(sums, expected),
                    sums[sites]);
        }
    }

    /** The reported over the whole count, times a scale. The mean stands where the groups agree, or one has no share above zero. */
    private static double weighted(double[][] groups, ToDoubleFunction<double[]> share, double scale, double mean) {
        double[] shares = Arrays.stream(groups).mapToDouble(share).distinct().toArray();
        if (shares.length == 1 || !Arrays.stream(shares).allMatch(each -> each > 0)) {
            return mean;
        }
        double reported = 0;
        double whole = 0;
        for (double[] group : groups) {
            // One is added to each count, so that a week without cases has a share too.
            reported += group[WeekBlock.TOTAL] + 1;
            whole += (group[WeekBlock.TOTAL] + 1) / share.applyAsDouble(group);
        }
        return scale * reported / whole;
    }
}
