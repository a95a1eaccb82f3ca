package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekBlock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Who reported for all ages. The same sites report all groups, so these fields are not added up. */
final class AgeCoverage {
    private AgeCoverage() {}

    /** The sums and the groups' rows have their values in the block's order. A group that never gives a coverage is whole. */
    static void replaceSums(double[] sums, WeekBlock block, double[][] groups, List<Boolean> saysCoverage) {
        int coverage = block.placeOf(Fields.COVERAGE);
        int sites = block.placeOf(Fields.SITES);
        int expected = block.placeOf(Fields.SITES_EXPECTED);
        IntStream.of(sites, expected).filter(place -> place >= 0).forEach(place -> sums[place] /= groups.length);
        if (coverage >= 0 && saysCoverage.contains(true)) {
            double[] shares = IntStream.range(0, groups.length)
                    .mapToDouble(i -> saysCoverage.get(i) ? groups[i][coverage] : 1)
                    .toArray();
            sums[coverage] = weighted(groups, shares);
        }
        if (sites >= 0 && expected >= 0) {
            double[] shares = Arrays.stream(groups)
                    .mapToDouble(group -> group[sites] / group[expected])
                    .toArray();
            double usual = sums[expected] * weighted(groups, shares);
            sums[sites] =
                    Double.isFinite(usual) && Arrays.stream(shares).distinct().count() > 1 ? usual : sums[sites];
        }
    }

    /** The reported over the whole count. */
    private static double weighted(double[][] groups, double[] shares) {
        if (Arrays.stream(shares).distinct().count() == 1) {
            return shares[0];
        }
        double reported = 0;
        double whole = 0;
        for (int i = 0; i < groups.length; i++) {
            // One is added to each count, so that a week without cases has a share too.
            reported += groups[i][WeekBlock.TOTAL] + 1;
            whole += (groups[i][WeekBlock.TOTAL] + 1) / shares[i];
        }
        return reported / whole;
    }
}
