package io.undercount.epi.sari;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.Wilcoxon;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The paper's test of one episode. A week's novelty is observed − baseline − mean error. First a rank-sum test asks
 * whether there is any; then a signed-rank test, whether it exceeds the confirmed count.
 *
 * @param weeks the weeks that have a total and a baseline
 * @param total their novelty, rounded to whole cases
 * @param comparedWeeks those of them whose confirmed count is known too
 * @param comparedTotal the rounded novelty of the compared weeks
 * @param confirmed the confirmed count of the compared weeks
 */
public record Novelty(
        int weeks,
        long total,
        int comparedWeeks,
        long comparedTotal,
        long confirmed,
        double pNovelty,
        double pUnderReporting) {

    /** What the tests say. */
    public enum Verdict {
        NO_NOVELTY,
        NOTHING_CONFIRMED,
        NO_UNDER_REPORTING,
        UNDER_REPORTED
    }

    /**
     * Tests an episode.
     *
     * @param excess observed minus baseline in each of its weeks
     * @param errors the same in ordinary weeks; at least one
     */
    public static Novelty of(double[] excess, double[] confirmed, double[] errors) {
        double meanError = Samples.mean(errors);
        double[] known = Samples.known(excess);
        int[] compared = IntStream.range(0, excess.length)
                .filter(week -> !Double.isNaN(excess[week] + confirmed[week]))
                .toArray();
        return new Novelty(
                known.length,
                Math.round(Samples.sum(known) - known.length * meanError),
                compared.length,
                Math.round(Arrays.stream(compared)
                        .mapToDouble(week -> excess[week] - meanError)
                        .sum()),
                Math.round(Arrays.stream(compared)
                        .mapToDouble(week -> confirmed[week])
                        .sum()),
                Wilcoxon.rankSum(known, errors),
                Wilcoxon.signedRank(Arrays.stream(compared)
                        .mapToDouble(week -> excess[week] - meanError - confirmed[week])
                        .toArray()));
    }

    public Novelty withSecondTestOf(Novelty other) {
        return new Novelty(weeks, total, comparedWeeks, comparedTotal, confirmed, pNovelty, other.pUnderReporting);
    }

    public Verdict verdict(double alpha) {
        if (pNovelty >= alpha) {
            return Verdict.NO_NOVELTY;
        }
        if (confirmed == 0) {
            return Verdict.NOTHING_CONFIRMED;
        }
        return pUnderReporting < alpha && missing() > 0 ? Verdict.UNDER_REPORTED : Verdict.NO_UNDER_REPORTING;
    }

    public long missing() {
        return comparedTotal - confirmed;
    }

    /** Missing per confirmed. Needs a confirmed count above zero. */
    public double rate() {
        return (double) missing() / confirmed;
    }

    /** The paper's ± on the rate, which allows for the uncertainty of the mean error and for nothing else. */
    public double rateMargin(Estimate meanError) {
        return comparedWeeks * meanError.longerArm() / confirmed;
    }
}
