package io.undercount.analysis.internal.series;

import io.undercount.epi.sari.internal.Positivity;
import io.undercount.epi.stats.Estimate;
import io.undercount.text.internal.Code;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One pathogen's counts in one week; NaN where they are not known.
 *
 * @param summed the cases that a sum's regions have by their own positivities, since they test at different rates
 */
public record WeekTests(
        double total,
        double tested,
        double confirmed,
        @Nullable Estimate summed) {
    /** By the names of the pathogen's confirmed count and its tests. */
    public static WeekTests of(WeeklySeries series, int label, String field, String testedField) {
        double tested = series.value(label, testedField);
        double confirmed = series.value(label, field);
        IntToDoubleFunction sum = part -> series.value(label, Fields.BY_POSITIVITY.get(part) + field);
        double cases = tested > 0 ? sum.applyAsDouble(0) : Double.NaN;
        return new WeekTests(
                series.value(label, Fields.TOTAL),
                tested,
                confirmed,
                Double.isNaN(cases)
                        ? null
                        : new Estimate(
                                cases,
                                Math.min(
                                        cases,
                                        Math.max(confirmed, Math.floor(cases - Math.sqrt(sum.applyAsDouble(1))))),
                                Math.ceil(cases + Math.sqrt(sum.applyAsDouble(2)))));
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

    /** Those of the total that positivity gives the pathogen. */
    public Optional<Estimate> cases() {
        return casesAmong(total);
    }

    /** The same among a total that has been completed. */
    public Optional<Estimate> casesAmong(double all) {
        if (whyNoEstimate() != null) {
            return Optional.empty();
        }
        double scale = all > total ? all / Math.max(1, total) : 1;
        return Optional.of(
                summed == null
                        ? Positivity.cases(Math.max(total, all), tested, confirmed)
                        : new Estimate(scale * summed.value(), scale * summed.low(), scale * summed.high()));
    }

    public double confirmedShare() {
        return confirmed / Math.max(1, total);
    }

    /** The pathogen's share of a place's own total: by positivity where there are tests, and else as confirmed. */
    public double share() {
        return whyNoEstimate() == null ? confirmed / Math.min(tested, Math.max(1, total)) : confirmedShare();
    }
}
