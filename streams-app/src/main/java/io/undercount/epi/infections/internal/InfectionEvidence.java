package io.undercount.epi.infections.internal;

import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one region's infections.
 *
 * @param cases by the day of infection, with silent sites added
 * @param fatality that of the first deaths; null if it is not given
 * @param fromStart whether hardly anyone had been infected before the first day
 */
public record InfectionEvidence(
        Days cases,
        List<Measurement> measurements,
        @Nullable Estimate fatality,
        boolean fromStart) {
    public boolean has(Measurement.Source source) {
        return measurements.stream().anyMatch(each -> each.source() == source && each.value() > 0);
    }

    boolean hasCases() {
        return Samples.sum(cases.values()) > 0;
    }

    /** The days that have cases, or that a measurement other than a serosurvey speaks of. Empty if there is none. */
    public Optional<Timeline> timeline() {
        IntSummaryStatistics days = IntStream.concat(
                        measurements.stream()
                                .filter(each -> each.source() != Measurement.Source.SEROPREVALENCE)
                                .filter(each -> !hasCases()
                                        || each.centre() > cases.last() + 7
                                        || each.source() == Measurement.Source.PREVALENCE)
                                .mapToInt(Measurement::centre),
                        cases.values().length == 0 ? IntStream.empty() : IntStream.of(cases.first(), cases.last()))
                .summaryStatistics();
        return days.getCount() == 0 ? Optional.empty() : Optional.of(new Timeline(days.getMin(), days.getMax()));
    }

    /** Whether a survey tells how many infections there are. Without the start, it takes two serosurveys. */
    public boolean hasSurveyed() {
        return has(Measurement.Source.PREVALENCE)
                || measurements.stream()
                                .filter(each -> each.source() == Measurement.Source.SEROPREVALENCE)
                                .count()
                        >= (fromStart ? 1 : 2);
    }

    /** Whether anything tells how many infections there are, and not only how they change. */
    public boolean givesLevel() {
        return hasSurveyed() || (fatality != null && has(Measurement.Source.DEATHS));
    }
}
