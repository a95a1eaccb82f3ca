package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.internal.series.WhoReported;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.WeeklyCount;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.WeekCalendar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Adds up one measure's weekly reports of merged places, whether they come for all ages or by age. */
final class MergedWeeks {

    private final Subject region;
    private final Measure measure;
    private final List<Map<String, List<Period<WeeklyCount>>>> places = new ArrayList<>();
    private String ownParent = "";

    MergedWeeks(Subject region, Measure measure, List<SubjectState> all) {
        this.region = region;
        this.measure = measure;
        List<SubjectState> reporting = new ArrayList<>();
        for (SubjectState place : all) {
            Map<String, List<Period<WeeklyCount>>> series = WeeklyFeed.statedByAge(place, measure);
            if (!series.isEmpty()) {
                reporting.add(place);
                places.add(series);
                ownParent = place.subject().equals(region) ? parentOf(series) : ownParent;
            }
        }
        if (places.stream().map(Map::keySet).distinct().count() > 1) {
            for (int i = 0; i < places.size(); i++) {
                places.get(i).put(WeeklyFeed.ALL_AGES, WeeklyFeed.allAges(reporting.get(i), measure));
            }
        }
    }

    private static String parentOf(Map<String, List<Period<WeeklyCount>>> series) {
        Parent parent = new Parent();
        series.values()
                .forEach(weeks -> weeks.forEach(
                        week -> parent.consider(week.number(), week.standing().parent())));
        return parent.name();
    }

    void addTo(Map<String, Chunk> chunks) {
        List<IntSummaryStatistics> spans = places.stream()
                .map(series -> series.values().stream()
                        .flatMap(List::stream)
                        .mapToInt(Period::number)
                        .summaryStatistics())
                .toList();
        places.stream().flatMap(series -> series.keySet().stream()).distinct().forEach(group -> {
            List<SumOfPlaces.Place<WeeklyCount>> parts = IntStream.range(0, places.size())
                    .mapToObj(i -> SumOfPlaces.Place.of(places.get(i).getOrDefault(group, List.of()), spans.get(i)))
                    .toList();
            Map<Integer, Long> populations = populations(parts);
            SumOfPlaces.addTo(chunks, parts, (week, counts) -> {
                SariReport sum = report(group, week, counts, populations.get(week));
                return Observations.of(
                        sum,
                        sum.getTotal() == null
                                ? partialSum(week, WeekCalendar.of(sum.getCalendar()), parts)
                                : Map.of());
            });
        });
    }

    private static Map<String, Double> partialSum(
            int week, WeekCalendar calendar, List<SumOfPlaces.Place<WeeklyCount>> places) {
        return PartialSum.fields(
                week,
                calendar,
                places.stream()
                        .filter(place -> place.countsIn(week))
                        .<IntFunction<Map<String, Double>>>map(
                                place -> label -> values(place.periods().get(label)))
                        .toList());
    }

    private static Map<String, Double> values(@Nullable Period<WeeklyCount> week) {
        Map<String, Double> values = new TreeMap<>();
        if (week != null) {
            WeeklyCount count = week.standing();
            count.details().forEach((field, value) -> values.put(field, (double) value));
            Optional.ofNullable(count.total()).ifPresent(total -> values.put(Fields.TOTAL, (double) total));
            Optional.ofNullable(count.confirmed())
                    .ifPresent(confirmed -> values.put(Fields.CONFIRMED, (double) confirmed));
        }
        return values;
    }

    /** In the weeks in which a place begins or states its own, which holds until the next. A zero stands for none. */
    private static Map<Integer, Long> populations(List<SumOfPlaces.Place<WeeklyCount>> places) {
        SortedSet<Integer> weeks = new TreeSet<>();
        places.forEach(place -> weeks.addAll(place.periods().keySet()));
        Map<Integer, Long> sums = new HashMap<>();
        long[] latest = new long[places.size()];
        for (int week : weeks) {
            boolean changed = false;
            LongSummaryStatistics parts = new LongSummaryStatistics();
            for (int i = 0; i < latest.length; i++) {
                Period<WeeklyCount> period = places.get(i).periods().get(week);
                Long stated =
                        period == null ? null : period.standing().details().get(Fields.POPULATION);
                latest[i] = requireNonNullElse(stated, latest[i]);
                changed |= stated != null || week == places.get(i).first();
                if (places.get(i).countsIn(week)) {
                    parts.accept(latest[i]);
                }
            }
            if (changed && parts.getMax() > 0) {
                sums.put(week, parts.getMin() == 0 ? 0 : parts.getSum());
            }
        }
        return sums;
    }

    private SariReport report(String group, int week, List<Optional<WeeklyCount>> parts, @Nullable Long population) {
        List<WeeklyCount> known = parts.stream().flatMap(Optional::stream).toList();
        Function<String, @Nullable Long> detail =
                name -> total(parts, count -> count.details().get(name));
        Function<String, Map<String, Long>> byPathogen = prefix -> {
            Map<String, Long> counts = new TreeMap<>();
            known.get(0).details().keySet().stream()
                    .filter(name -> name.startsWith(prefix))
                    .forEach(name ->
                            counts.compute(name.substring(prefix.length()), (pathogen, none) -> detail.apply(name)));
            return counts;
        };
        return SariReport.newBuilder()
                .setRegion(region.name())
                .setEpiYear(Weeks.yearOf(week))
                .setEpiWeek(Weeks.weekOf(week))
                .setMeasure(measure)
                .setAgeGroup(group.equals(WeeklyFeed.ALL_AGES) ? null : group)
                .setCalendar(known.get(0).calendar().toAvro())
                .setParent(
                        ownParent.isEmpty()
                                ? Collections.max(
                                        known.stream().map(WeeklyCount::parent).toList())
                                : ownParent)
                .setTotal(total(parts, WeeklyCount::total))
                .setConfirmed(total(parts, WeeklyCount::confirmed))
                .setTested(detail.apply(Fields.TESTED))
                .setPopulation(population)
                .setSites(detail.apply(Fields.SITES))
                .setSitesExpected(detail.apply(Fields.SITES_EXPECTED))
                .setCoverage(coverage(known))
                .setConfirmedByPathogen(byPathogen.apply(Fields.CONFIRMED_OF))
                .setTestedByPathogen(byPathogen.apply(Fields.TESTED_OF))
                .build();
    }

    /** The reported over the whole count, if any place gives a coverage. */
    private static @Nullable Double coverage(List<WeeklyCount> places) {
        double reported = 0;
        double whole = 0;
        for (WeeklyCount place : places) {
            Long stored = place.details().get(Fields.COVERAGE);
            double count = requireNonNullElse(place.total(), 0L) + 1.0;
            reported += count;
            whole += count
                    / (stored == null
                            ? 1
                            : WhoReported.value(Fields.COVERAGE, stored).doubleValue());
        }
        return places.stream().anyMatch(place -> place.details().containsKey(Fields.COVERAGE))
                ? reported / whole
                : null;
    }

    private static @Nullable Long total(
            List<Optional<WeeklyCount>> parts, Function<WeeklyCount, @Nullable Long> column) {
        List<Optional<Long>> counts =
                parts.stream().map(part -> part.map(column)).toList();
        return counts.stream().allMatch(Optional::isPresent)
                ? counts.stream().mapToLong(Optional::orElseThrow).sum()
                : null;
    }
}
