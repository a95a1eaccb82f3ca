package io.undercount.analysis.sari;

import io.undercount.epi.stats.Estimate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a week of a sum, beyond the counts that its parts have reported.
 *
 * @param total what the week is judged by, with estimates for the parts that it lacks; NaN if it is not judged
 * @param confirmed likewise
 * @param childrenMissing null in a sum of age groups
 * @param tooRare the confirmed counts that too few of its parts have for a sum, in words
 */
record SummedWeek(
        double total,
        double confirmed,
        @Nullable Estimate nowcast,
        @Nullable Estimate nowcastConfirmed,
        boolean provisional,
        @Nullable Integer childrenMissing,
        @Nullable String reason,
        List<String> tooRare) {

    static SummedWeek notSummed(String reason) {
        return new SummedWeek(Double.NaN, Double.NaN, null, null, false, null, reason, List.of());
    }
}
