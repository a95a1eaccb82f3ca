package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.internal.AbruptStart;
import io.undercount.schemas.Feed;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The daily series that a region passes to its parent.
 *
 * @param height how many levels of regions lie below it
 * @param partsWithoutDeaths for a sum with deaths, each day's cases from parts whose deaths are not known; else null
 * @param partsWithBoth for a sum whose two feeds cover different parts, the sums of those that have both; else empty
 */
record ChildFeeds(
        int height,
        Map<Feed, DailySeries> feeds,
        @Nullable Days partsWithoutDeaths,
        Map<Feed, DailySeries> partsWithBoth) {
    static ChildFeeds of(byte[] bytes) {
        Unpacker in = Unpacker.versioned(bytes);
        int height = in.integer();
        Map<Feed, DailySeries> feeds = unpack(in);
        // Format 1 ended here.
        Days withoutDeaths = in.hasMore() && in.flag() ? new Days(in.integer(), in.reals()) : null;
        return new ChildFeeds(height, feeds, withoutDeaths, in.hasMore() ? unpack(in) : Map.of());
    }

    private static Map<Feed, DailySeries> unpack(Unpacker in) {
        Map<Feed, DailySeries> feeds = new EnumMap<>(Feed.class);
        for (Feed feed : DailyFeed.FEEDS) {
            if (in.flag()) {
                feeds.put(feed, DailySeries.unpack(in));
            }
        }
        return feeds;
    }

    byte[] toBytes() {
        Packer out = Packer.versioned().number(height);
        pack(feeds, out);
        out.flag(partsWithoutDeaths != null);
        if (partsWithoutDeaths != null) {
            out.number(partsWithoutDeaths.first()).reals(partsWithoutDeaths.values());
        }
        pack(partsWithBoth, out);
        return out.toBytes();
    }

    private static void pack(Map<Feed, DailySeries> feeds, Packer out) {
        for (Feed feed : DailyFeed.FEEDS) {
            DailySeries series = feeds.get(feed);
            out.flag(series != null);
            if (series != null) {
                series.packInto(out);
            }
        }
    }

    /** A day's cases whose deaths are not known; zero if the cases are not known either. */
    double casesWithoutDeaths(int day) {
        DailySeries series = feeds.get(Feed.CASES);
        if (series == null || Double.isNaN(series.cases().at(day))) {
            return 0;
        }
        if (Double.isNaN(series.deaths().at(day))) {
            return series.cases().at(day);
        }
        return partsWithoutDeaths == null ? 0 : partsWithoutDeaths.at(day);
    }

    /** Both feeds over the same places and days; empty if it lacks one. */
    Map<Feed, DailySeries> comparable() {
        if (!partsWithBoth.isEmpty() || !hasBoth()) {
            return partsWithBoth;
        }
        // Before a feed's start there were no cases, unless it starts in mid-wave; after a line list's end there were
        // none.
        int first = feeds.values().stream()
                .filter(series -> AbruptStart.of(series.cases(), series.cases()))
                .mapToInt(DailySeries::first)
                .max()
                .orElse(Integer.MIN_VALUE);
        int last = feeds.values().stream()
                .filter(series -> !series.lineList())
                .mapToInt(DailySeries::last)
                .min()
                .orElse(Integer.MAX_VALUE);
        IntPredicate known = day -> feeds.values().stream()
                .allMatch(series ->
                        day > series.last() || !Double.isNaN(series.cases().at(day)));
        Map<Feed, DailySeries> both = new EnumMap<>(Feed.class);
        feeds.forEach((feed, series) -> {
            if (Math.max(first, series.first()) <= Math.min(last, series.last())) {
                both.put(feed, within(series, first, last, known));
            }
        });
        return both.size() == feeds.size() ? both : Map.of();
    }

    boolean hasBoth() {
        return feeds.size() == DailyFeed.FEEDS.size();
    }

    private static DailySeries within(DailySeries series, int first, int last, IntPredicate known) {
        int end = Math.min(last, series.last());
        UnaryOperator<Days> cut = days ->
                Days.of(Math.max(first, series.first()), end, day -> known.test(day) ? days.at(day) : Double.NaN);
        Days cases = cut.apply(series.cases());
        return new DailySeries(
                cut.apply(series.stated()),
                cases,
                new Days(cases.first(), new double[0]),
                series.delays(),
                series.childrenMissing(),
                Math.min(end, series.completeThrough()),
                series.basis(),
                series.lineList() && end == series.last());
    }
}
