package io.undercount.epi.sari.internal;

import io.undercount.epi.stats.Estimate;

/** A pathogen's cases among all, from those that were tested (WHO 2015). It takes the tested to be like the untested. */
public final class Positivity {
    private static final double Z_95 = 1.96;

    private Positivity() {}

    /**
     * The interval is Wilson's (1927), for a sample that is drawn from a finite total without replacement.
     *
     * @param tested above zero, at least {@code positive}, and at most {@code total}
     */
    public static Estimate cases(double total, double tested, double positive) {
        if (tested >= total) {
            return new Estimate(positive, positive, positive);
        }
        double share = positive / tested;
        double weight = Z_95 * Z_95 * (total - tested) / (tested * (total - 1));
        double centre = (share + weight / 2) / (1 + weight);
        double arm = Math.sqrt(weight * (share * (1 - share) + weight / 4)) / (1 + weight);
        double cases = total * share;
        // The untested can add none at least, and all at most.
        double low = Math.max(positive, Math.rint(total * (centre - arm)));
        double high = Math.min(positive + total - tested, Math.rint(total * (centre + arm)));
        return new Estimate(cases, Math.min(low, Math.floor(cases)), Math.max(high, Math.ceil(cases)));
    }

    /** For a week that will be added to others. Wilson's lower arm is short for a few positives, and a sum's is not. */
    public static Estimate forSums(double total, double tested, double positive) {
        Estimate cases = cases(total, tested, positive);
        double share = positive / tested;
        double arm =
                Z_95 * Math.sqrt(total * Math.max(0, total - tested) * share * (1 - share) / Math.max(1, tested - 1));
        return new Estimate(cases.value(), cases.value() - arm, cases.high());
    }
}
