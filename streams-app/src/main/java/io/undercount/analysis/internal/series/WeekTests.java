package io.undercount.analysis.internal.series;

import io.undercount.text.internal.Code;
import org.jspecify.annotations.Nullable;

/**
 * One pathogen's counts in one week; NaN where they are not known.
 *
 * @param sample the size of an even sample that would find as many cases. It differs from {@code tested} in a sum of regions that test at different rates.
 */
public record WeekTests(double total, double tested, double confirmed, double sample) {
    /** By the name of the pathogen's confirmed count. */
    public static WeekTests of(WeeklySeries series, int label, String field) {
        double total = series.value(label, Fields.TOTAL);
        double tested = series.value(label, Fields.testedOf(field));
        double confirmed = series.value(label, field);
        double cases = tested > 0 ? series.value(label, Fields.BY_POSITIVITY + field) : Double.NaN;
        return new WeekTests(
                total,
                tested,
                confirmed,
                cases > 0 && confirmed > 0 ? Math.max(confirmed, Math.min(total, total * confirmed / cases)) : tested);
    }

    public @Nullable Code whyNoEstimate() {
        if (!(tested > 0)) {
            return Double.isNaN(tested) ? Code.TESTED_NOT_REPORTED : Code.NOBODY_TESTED;
        }
        if (Double.isNaN(total + confirmed)) {
            return Double.isNaN(total) ? Code.TOTAL_NOT_KNOWN : Code.CONFIRMED_NOT_KNOWN;
        }
        return confirmed > tested ? Code.CONFIRMED_ABOVE_TESTED : null;
    }

    /** Those of the total that positivity gives the pathogen; NaN if there is no estimate. */
    public double cases() {
        return whyNoEstimate() == null ? confirmed * Math.max(1, total / sample) : Double.NaN;
    }

    public double confirmedShare() {
        return confirmed / Math.max(1, total);
    }

    /** The pathogen's share of the total: by positivity where there are tests, and else as confirmed. */
    public double share() {
        return whyNoEstimate() == null ? confirmed / Math.min(sample, Math.max(1, total)) : confirmedShare();
    }
}
