package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.internal.WeeklyStatement;
import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import io.undercount.schemas.internal.Strata;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a SARI report states. Of two that are reported at once, the greater total stands, then the greater confirmed.
 *
 * @param details the known ones of {@code population}, {@code tested}, {@code confirmed_<pathogen>} and {@code tested_<pathogen>}
 */
public record WeeklyCount(
        @Nullable Long total,
        @Nullable Long confirmed,
        WeekCalendar calendar,
        String parent,
        SortedMap<String, Long> details)
        implements Comparable<WeeklyCount> {
    static final String POPULATION = "population";
    static final String TESTED = "tested";
    static final String CONFIRMED_OF = "confirmed_";
    static final String TESTED_OF = "tested_";

    /** The chunks of an age group's series are named {@code ages/<measure>/<age group>/<year>}. */
    private static final String AGES = "ages";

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

    /** A chunk holds one year. */
    public static Filing file(SariReport report) {
        Packer value = new Packer()
                .optionalNumber(report.getTotal())
                .optionalNumber(report.getConfirmed())
                .flag(report.getCalendar() == Calendar.iso)
                .text(Names.of(report.getParent()));
        // Format 1 ended here, and so does a report without details.
        detailsOf(report).forEach((name, count) -> value.text(name).number(count));
        WeeklyStatement.packScope(report, value);
        return Filing.of(
                Subject.region(Names.of(report.getRegion())),
                prefix(report.getMeasure(), Strata.ageGroup(report.getAgeGroup())) + report.getEpiYear(),
                100 * report.getEpiYear() + report.getEpiWeek(),
                value.toBytes(),
                report.getReportedAt());
    }

    private static SortedMap<String, Long> detailsOf(SariReport report) {
        SortedMap<String, Long> details = new TreeMap<>();
        details.compute(POPULATION, (name, none) -> report.getPopulation());
        details.compute(TESTED, (name, none) -> report.getTested());
        report.getConfirmedByPathogen()
                .forEach((name, count) -> details.put(CONFIRMED_OF + Strata.pathogen(name), count));
        report.getTestedByPathogen().forEach((name, count) -> details.put(TESTED_OF + Strata.pathogen(name), count));
        return details;
    }

    static List<Period<WeeklyCount>> series(Dossier dossier, Measure measure, @Nullable String ageGroup) {
        return dossier.series(prefix(measure, ageGroup), WeeklyStatement::unpack).stream()
                .map(WeeklyStatement::joined)
                .toList();
    }

    /** A region's own weeks for all ages: as they were reported, and else summed over its age groups. */
    public static List<Period<WeeklyCount>> allAges(Dossier dossier, Measure measure) {
        Map<String, List<Period<WeeklyCount>>> groups = new TreeMap<>();
        ageGroups(dossier, measure).forEach(group -> groups.put(group, series(dossier, measure, group)));
        return SumOfAgeGroups.allAges(dossier.subject().name(), measure, series(dossier, measure, null), groups)
                .map(series -> series.periods)
                .orElse(List.of());
    }

    static List<String> ageGroups(Dossier dossier, Measure measure) {
        String prefix = Keys.prefix(AGES, measure);
        return dossier.chunks().keySet().stream()
                .filter(chunk -> chunk.startsWith(prefix))
                .map(chunk -> Keys.parts(chunk).get(2))
                .distinct()
                .toList();
    }

    /** The age group that a chunk of any feed belongs to, if it has one. */
    public static Optional<String> ageGroupOf(List<String> chunkNameParts) {
        return chunkNameParts.get(0).equals(AGES) ? Optional.of(chunkNameParts.get(2)) : Optional.empty();
    }

    static EpiWeek weekOf(Period<WeeklyCount> period) {
        return new EpiWeek(period.number() / 100, period.number() % 100);
    }

    private static String prefix(Measure measure, @Nullable String ageGroup) {
        return ageGroup == null ? Feed.SARI + "/" + measure + "/" : Keys.prefix(AGES, measure, ageGroup);
    }

    @Override
    public int compareTo(WeeklyCount other) {
        return ORDER.compare(this, other);
    }
}
