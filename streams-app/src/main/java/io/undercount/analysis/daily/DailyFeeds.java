package io.undercount.analysis.daily;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.daily.internal.DailyPlaces;
import io.undercount.analysis.daily.internal.DailyStatement;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.analysis.silence.Heartbeat;
import io.undercount.avro.Measure;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Feed;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A region's daily series: its own where it has them, and else the sums of its children's. */
public final class DailyFeeds {
    public static final List<Feed> FEEDS = List.of(Feed.CASES, Feed.HCW);

    /** Two feeds are compared as they are if the places that have both hold this share of each. */
    private static final double SAME_PLACES = 0.95;

    private final String region;
    private final Map<Feed, DailySeries> series = new EnumMap<>(Feed.class);

    private final DailyChildren children;
    private final NavigableMap<Integer, String> parentByDay = new TreeMap<>();
    private final Map<Feed, List<Period<DailyStatement>>> ownReports = new EnumMap<>(Feed.class);
    private @Nullable Map<Feed, DailySeries> partsWithBoth;
    private int reusedIds;

    public DailyFeeds(Dossier dossier) {
        region = dossier.subject().name();
        children = new DailyChildren(dossier);
        List<Dossier> places = DailyPlaces.of(dossier);
        for (Feed feed : FEEDS) {
            List<Period<DailyStatement>> stated = statements(dossier, feed);
            List<WorkerCase.Counted> singles = singles(dossier, feed);
            ownReports.put(feed, stated);
            reusedIds += WorkerCase.withReusedIds(singles);
            noteParents(stated, singles);
            Optional<DayCounts> own = places.isEmpty()
                    ? OwnSeries.of(stated, singles)
                    : DayCounts.sum(places.stream()
                            .flatMap(place -> OwnSeries.of(statements(place, feed), singles(place, feed)).stream())
                            .toList());
            own.map(DayCounts::series).or(() -> children.sum(feed)).ifPresent(found -> series.put(feed, found));
        }
        places.stream()
                .filter(place -> place.subject().equals(dossier.subject()))
                .forEach(this::preferParentOf);
    }

    private static List<Period<DailyStatement>> statements(Dossier place, Feed feed) {
        return place.series(feed + "/", DailyStatement::unpack);
    }

    private static List<WorkerCase.Counted> singles(Dossier place, Feed feed) {
        return feed == Feed.HCW ? WorkerCase.in(place) : List.of();
    }

    /** A region stays where it is when places from elsewhere are merged into it. */
    private void preferParentOf(Dossier place) {
        Map<Integer, String> ofAll = Map.copyOf(parentByDay);
        parentByDay.clear();
        FEEDS.forEach(feed -> noteParents(statements(place, feed), singles(place, feed)));
        if (parentByDay.isEmpty()) {
            parentByDay.putAll(ofAll);
        }
    }

    private void noteParents(List<Period<DailyStatement>> stated, List<WorkerCase.Counted> singles) {
        DailyStatement.about(DailyStatement.PARENT, stated)
                .forEach(report -> noteParent(report.number(), report.standing().parent()));
        singles.forEach(
                single -> noteParent(single.standing().day(), single.standing().parent()));
    }

    private void noteParent(int day, String parent) {
        if (!parent.isEmpty()) {
            parentByDay.merge(day, parent, BinaryOperator.maxBy(Comparator.naturalOrder()));
        }
    }

    /** The parent is the one named for the latest day. */
    public void passToParent(Function<String, Subject> regions, Findings findings) {
        String named = parentByDay.isEmpty() ? region : parentByDay.lastEntry().getValue();
        Subject parent = regions.apply(named);
        if (!parent.name().equals(region)) {
            series.keySet()
                    .forEach(feed -> SeriesContribution.otherName(parent, named, feed, null, region)
                            .ifPresent(findings::add));
            findings.add(children.toParent(
                    parent, new ChildFeeds(children.height(), series, partsWithoutDeaths(), partsWithBothFeeds())));
        }
    }

    /** A line list has no heartbeat: days without a case are no silence. */
    public void sendHeartbeats(Findings findings) {
        ownReports.forEach((feed, reports) -> {
            if (get(feed)
                    .filter(own -> own.childrenMissing() == null && !own.lineList())
                    .isPresent()) {
                Heartbeat.send(feed, region, null, reports, Period::number, findings);
            }
        });
    }

    /** How many of its workers' cases have taken the place of one in another region; zero if few have. */
    public int reusedIds() {
        return reusedIds;
    }

    public String region() {
        return region;
    }

    public Optional<DailySeries> get(Feed feed) {
        return Optional.ofNullable(series.get(feed));
    }

    private @Nullable Days partsWithoutDeaths() {
        return get(Feed.CASES)
                .filter(cases ->
                        cases.childrenMissing() != null && cases.deaths().values().length > 0)
                .map(sum -> children.casesWithoutDeaths(sum.first(), sum.last()))
                .orElse(null);
    }

    /** Each day's cases whose deaths are not known, in the region or in a part of its sum. */
    public Days casesWithoutDeaths() {
        ChildFeeds own = new ChildFeeds(0, series, partsWithoutDeaths(), Map.of());
        return get(Feed.CASES)
                .map(cases -> Days.of(cases.first(), cases.last(), own::casesWithoutDeaths))
                .orElse(new Days(0, new double[0]));
    }

    /**
     * If the workers' cases are a sum that covers other places or days than the reported cases do: both feeds, summed over the places that have both. Otherwise empty.
     */
    public Map<Feed, DailySeries> partsWithBothFeeds() {
        if (partsWithBoth == null) {
            boolean summed = series.size() == FEEDS.size()
                    && get(Feed.HCW).map(DailySeries::childrenMissing).isPresent();
            Map<Feed, DailySeries> parts = summed ? children.sumsOfThoseWithBoth() : Map.of();
            // A few workers' cases cannot speak for the rest, whose places may report their cases to the parent alone.
            boolean better = !parts.isEmpty()
                    && (get(Feed.CASES).map(DailySeries::childrenMissing).isPresent()
                            || shareOf(Feed.HCW, parts) >= 0.5)
                    && FEEDS.stream().anyMatch(feed -> shareOf(feed, parts) < SAME_PLACES);
            partsWithBoth = better ? parts : Map.of();
        }
        return partsWithBoth;
    }

    private double shareOf(Feed feed, Map<Feed, DailySeries> parts) {
        int last = series.values().stream().mapToInt(DailySeries::last).min().orElseThrow();
        ToDoubleFunction<DailySeries> total = some -> Samples.sum(some.cases().slice(some.first(), last));
        return total.applyAsDouble(requireNonNull(parts.get(feed)))
                / total.applyAsDouble(get(feed).orElseThrow());
    }

    /** The series of each child, by its name. */
    public SortedMap<String, Map<Feed, DailySeries>> children() {
        return children.all();
    }

    /**
     * Those of the children that can be compared.
     *
     * @throws IllegalStateException if comparing them would exhaust the heap
     */
    public SortedMap<String, Map<Feed, DailySeries>> childrenWithBothFeeds() {
        return children.withBothFeeds();
    }

    /** The reported cases or deaths from the start to a day; NaN if none is known by then. */
    public double reportedUpTo(Measure measure, LocalDate date) {
        Days days = reported(measure);
        double[] known = Samples.known(days.slice(days.first(), (int) date.toEpochDay()));
        return known.length == 0 ? Double.NaN : Samples.sum(known);
    }

    /** Whether a week or less in a row is not known up to a day, from the start of the reported cases or deaths. */
    public boolean isWholeUpTo(Measure measure, LocalDate date) {
        Days days = reported(measure);
        int unknown = 0;
        for (int day = days.first(); day <= date.toEpochDay() && unknown <= 7; day++) {
            unknown = Double.isNaN(days.at(day)) ? unknown + 1 : 0;
        }
        return unknown <= 7;
    }

    private Days reported(Measure measure) {
        return get(Feed.CASES)
                .map(feed -> measure == Measure.cases ? feed.cases() : feed.deaths())
                .orElse(new Days(0, new double[0]));
    }
}
