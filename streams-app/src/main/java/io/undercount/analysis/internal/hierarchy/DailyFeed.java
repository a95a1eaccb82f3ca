package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.CountedCase;
import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.analysis.internal.series.DailyStatement;
import io.undercount.analysis.internal.series.DayCounts;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.internal.series.OwnSeries;
import io.undercount.analysis.internal.series.SeriesHeartbeat;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A region's daily series: its own where it has them, and else the sums of its children's. */
public final class DailyFeed {
    public static final List<Feed> FEEDS = List.of(Feed.CASES, Feed.HCW);

    /** The prefixes of all that it reads. */
    public static final List<String> INPUTS = List.of(
            Keys.prefix(Feed.CASES),
            Keys.prefix(Feed.HCW),
            Observations.CASE,
            ContributionNames.DAILY_CHILD,
            ContributionNames.ALIAS);

    /** Two feeds are compared as they are if the places that have both hold this share of each. */
    private static final double SAME_PLACES = 0.95;

    private final String region;
    private final Map<Feed, DailySeries> series = new EnumMap<>(Feed.class);

    private final Map<Feed, DailyReporting> reporting = new EnumMap<>(Feed.class);
    private final DailyChildren children;
    private final Parent parent;
    private final Map<Feed, List<Period<DailyStatement>>> ownReports = new EnumMap<>(Feed.class);
    private @Nullable Map<Feed, DailySeries> partsWithBoth;
    private int reusedIds;

    /** The {@code places} of a merged region are added up only once they are counts by day, since running totals, weekly counts and single cases cannot be added as they came. */
    public DailyFeed(SubjectState state, List<SubjectState> places) {
        region = state.subject().name();
        children = new DailyChildren(state);
        Parent ofAll = new Parent();

        for (Feed feed : FEEDS) {
            List<Period<DailyStatement>> stated = statements(state, feed);
            List<CountedCase> singles = singles(state, feed);
            ownReports.put(feed, stated);
            reusedIds += CountedCase.withReusedIds(singles);
            noteParents(stated, singles, ofAll);
            Optional<DayCounts> own = places.isEmpty()
                    ? OwnSeries.of(stated, singles)
                    : DayCounts.sum(places.stream()
                            .flatMap(place -> OwnSeries.of(statements(place, feed), singles(place, feed)).stream())
                            .toList());
            own.ifPresent(
                    counts -> reporting.put(feed, DailyReporting.of(counts, places.isEmpty() ? stated : List.of())));
            own.map(counts -> counts.series(requireNonNull(reporting.get(feed))))
                    .or(() -> children.sum(feed))
                    .ifPresent(found -> series.put(feed, found));
        }
        // A region stays where it is when places from elsewhere are merged into it.
        Parent ofItself = new Parent();
        places.stream()
                .filter(place -> place.subject().equals(state.subject()))
                .forEach(place ->
                        FEEDS.forEach(feed -> noteParents(statements(place, feed), singles(place, feed), ofItself)));
        parent = ofItself.name().isEmpty() ? ofAll : ofItself;
    }

    private static List<Period<DailyStatement>> statements(SubjectState place, Feed feed) {
        return place.periods(feed + "/", DailyStatement::unpack);
    }

    private static List<CountedCase> singles(SubjectState place, Feed feed) {
        return feed == Feed.HCW ? CountedCase.in(place) : List.of();
    }

    private static void noteParents(List<Period<DailyStatement>> stated, List<CountedCase> singles, Parent parent) {
        DailyStatement.about(DailyStatement.PARENT, stated)
                .forEach(report ->
                        parent.consider(report.number(), report.standing().parent()));
        singles.forEach(single ->
                parent.consider(single.standing().day(), single.standing().parent()));
    }

    public void passToParent(Function<String, Subject> regions, Findings findings) {
        parent.of(region, regions).ifPresent(to -> {
            series.keySet().forEach(feed -> parent.tellOtherName(to, feed, null, region, findings));
            findings.add(children.toParent(
                    to, new ChildFeeds(children.height(), series, partsWithoutDeaths(), partsWithBothFeeds())));
        });
    }

    /** The region whose sum this one is part of; empty if there is none. */
    public String parent(Function<String, Subject> regions) {
        return parent.summing(region, children.height(), regions);
    }

    /** A line list has no heartbeat: days without a case are no silence. */
    public void sendHeartbeats(Findings findings) {
        ownReports.forEach((feed, reports) -> {
            if (get(feed)
                    .filter(own -> own.childrenMissing() == null && !own.lineList())
                    .isPresent()) {
                SeriesHeartbeat.send(feed, region, null, reports, Period::number, findings);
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

    /** Empty for a sum of children. */
    public Optional<DailyReporting> reporting(Feed feed) {
        return Optional.ofNullable(reporting.get(feed));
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

    /** The reported cases or deaths. */
    public Days reported(Measure measure) {
        return get(Feed.CASES)
                .map(feed -> measure == Measure.cases ? feed.cases() : feed.deaths())
                .orElse(new Days(0, new double[0]));
    }
}
