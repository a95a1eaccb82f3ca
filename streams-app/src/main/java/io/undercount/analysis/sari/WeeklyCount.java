package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.hierarchy.WeeklyFeed;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.WeekCalendar;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What a SARI report states. Of two that are reported at once, the greater total stands, then the greater confirmed.
 *
 * @param details the known ones of {@code population}, {@code sites}, {@code sites_expected}, {@code coverage} in millionths,
 * {@code tested}, {@code confirmed_<pathogen>} and {@code tested_<pathogen>}
 */
public record WeeklyCount(
        @Nullable Long total,
        @Nullable Long confirmed,
        WeekCalendar calendar,
        String parent,
        SortedMap<String, Long> details)
        implements Comparable<WeeklyCount> {

    private static final Comparator<WeeklyCount> ORDER = Comparator.<WeeklyCount>comparingLong(
                    count -> requireNonNullElse(count.total, -1L))
            .thenComparingLong(count -> requireNonNullElse(count.confirmed, -1L))
            .thenComparing(WeeklyCount::calendar)
            .thenComparing(WeeklyCount::parent)
            .thenComparingInt(count -> count.details.size())
            .thenComparingLong(count ->
                    count.details.values().stream().mapToLong(Long::longValue).sum())
            .thenComparing(count -> count.details.toString());

    public WeeklyCount(@Nullable Long total, @Nullable Long confirmed, WeekCalendar calendar, String parent) {
        this(total, confirmed, calendar, parent, Collections.emptySortedMap());
    }

    /** @deprecated It gives a {@link Filing}. */
    @Deprecated
    public static Filing file(SariReport report) {
        return Filing.of(Observations.of(report));
    }

    /**
     * A region's own weeks for all ages: as they were reported, and else summed over its age groups.
     *
     * @deprecated It takes a {@link Dossier}.
     */
    @Deprecated
    public static List<Period<WeeklyCount>> allAges(Dossier dossier, Measure measure) {
        return WeeklyFeed.allAges(Dossiers.stateOf(dossier), measure);
    }

    /** The age group that a chunk of any feed belongs to, if it has one. */
    public static Optional<String> ageGroupOf(List<String> chunkNameParts) {
        return chunkNameParts.get(0).equals("ages") ? Optional.of(chunkNameParts.get(2)) : Optional.empty();
    }

    @Override
    public int compareTo(WeeklyCount other) {
        return ORDER.compare(this, other);
    }
}
