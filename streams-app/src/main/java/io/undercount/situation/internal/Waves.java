package io.undercount.situation.internal;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Inventory;
import io.undercount.avro.Lag;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A region's waves among healthcare workers. Its results have the lag of the latest weeks alone, so an earlier wave's is found when asked for. */
public record Waves(Analysis analysis, Results results, String region) {
    private static final int HALF_WINDOW = 60;
    private static final int MAX_WAVES = 8;

    /** The window of a lag is usually 120 days, so these put the peak in its middle. */
    public record Wave(String peak, String since, String until) {}

    /** The largest, in order of time. */
    public List<Wave> all() {
        List<Inventory> days = results.all(Catalogue.INVENTORIES, Keys.prefix(region, Feed.HCW)).stream()
                .filter(day -> day.getInfections() != null)
                .toList();
        List<LocalDate> peaks = new ArrayList<>();
        IntStream.range(0, days.size())
                .boxed()
                .filter(i -> days.get(i).getInfections() >= 1
                        && IntStream.range(Math.max(0, i - HALF_WINDOW), Math.min(days.size(), i + HALF_WINDOW))
                                .allMatch(other -> days.get(other).getInfections()
                                        <= days.get(i).getInfections()))
                .sorted(Comparator.comparing(i -> -days.get(i).getInfections()))
                .map(i -> LocalDate.parse(days.get(i).getDate()))
                .forEachOrdered(day -> {
                    if (peaks.size() < MAX_WAVES
                            && peaks.stream()
                                    .allMatch(other -> Math.abs(ChronoUnit.DAYS.between(other, day)) >= HALF_WINDOW)) {
                        peaks.add(day);
                    }
                });
        return peaks.stream()
                .sorted()
                .map(day -> new Wave(
                        day.toString(),
                        day.minusDays(HALF_WINDOW).toString(),
                        day.plusDays(HALF_WINDOW).toString()))
                .toList();
    }

    /** In the window that ends on a day, or the latest. Empty without a feed of workers. */
    public Optional<Lag> lag(@Nullable LocalDate until) {
        Optional<Lag> latest =
                results.all(Catalogue.LAGS, Keys.prefix(region)).stream().findFirst();
        if (until == null
                || latest.map(Lag::getWindowTo)
                        .filter(end -> until.toString().compareTo(end) < 0)
                        .isEmpty()) {
            return latest;
        }
        Reports daily = results.reports().where((subject, chunk) -> {
            ReportValues<?> values = ReportValues.of(subject, chunk);
            return report ->
                    values.weekOf(report).isEmpty() && !values.lastDayOf(report).isAfter(until);
        });
        Batch batch = new Batch(analysis.methods().runner(), daily, until, Snapshot.MOST_BYTES);
        Set<Subject> own =
                analysis.methods().namesOf(region).stream().map(Subject::region).collect(Collectors.toSet());
        Function<Predicate<Subject>, Optional<Lag>> find =
                wanted -> batch.run(wanted, List.of(Catalogue.LAGS), findings -> findings.rows(Catalogue.LAGS)).stream()
                        .flatMap(Collection::stream)
                        .filter(lag -> lag.getRegion().equals(region))
                        .findFirst();
        // A parent, or a region whose workers come one by one, needs the other subjects too.
        return find.apply(own::contains)
                .filter(lag -> lag.getWindowTo() != null)
                .or(() -> find.apply(
                        subject -> subject.kind() == Subject.Kind.REGION || subject.kind() == Subject.Kind.CASE))
                .or(() -> latest);
    }
}
