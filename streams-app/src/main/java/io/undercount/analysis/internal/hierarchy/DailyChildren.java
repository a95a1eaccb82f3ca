package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Subject;
import io.undercount.epi.sentinel.Days;
import io.undercount.schemas.Feed;
import io.undercount.schemas.internal.HeapShare;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The daily series that a region's children have passed to it. */
final class DailyChildren {

    /** About what the spatial analysis holds for each day of each child. */
    private static final int BYTES_A_CHILD_DAY = 160;

    private final String region;

    /** As they were packed, which takes a fraction of the memory. */
    private final SortedMap<String, byte[]> packed = new TreeMap<>();

    private final Map<Feed, IntSummaryStatistics> days = new EnumMap<>(Feed.class);

    private final Map<String, Integer> daysOfThoseWithBoth = new HashMap<>();
    private int height;

    DailyChildren(SubjectState state) {
        region = state.subject().name();
        state.contributions()
                .under(ContributionNames.DAILY_CHILD)
                .forEach((name, bytes) -> add(name.substring(ContributionNames.DAILY_CHILD.length()), bytes));
    }

    private void add(String name, byte[] bytes) {
        ChildFeeds child = ChildFeeds.of(bytes);
        height = Parent.heightWith(height, child.height());
        if (child.height() < Parent.MAX_LEVELS) {
            packed.put(name, bytes);
            widen(days, child.feeds());

            if (child.hasBoth()) {
                child.feeds()
                        .values()
                        .forEach(part -> daysOfThoseWithBoth.merge(name, part.last() - part.first() + 1, Math::max));
            }
        }
    }

    private static void widen(Map<Feed, IntSummaryStatistics> spans, Map<Feed, DailySeries> feeds) {
        feeds.forEach((feed, part) -> {
            IntSummaryStatistics span = spans.computeIfAbsent(feed, unused -> new IntSummaryStatistics());
            span.accept(part.first());
            span.accept(part.last());
        });
    }

    int height() {
        return height;
    }

    Contribution toParent(Subject parent, ChildFeeds own) {
        return new Contribution(parent, ContributionNames.DAILY_CHILD + region, own.toBytes());
    }

    Optional<DailySeries> sum(Feed feed) {
        return Optional.ofNullable(days.get(feed)).map(span -> {
            SumOfRegions sum = new SumOfRegions(span.getMin(), span.getMax());
            packed.values()
                    .forEach(child -> Optional.ofNullable(
                                    ChildFeeds.of(child).feeds().get(feed))
                            .ifPresent(sum::add));
            return sum.sum();
        });
    }

    /** Each feed's sum over the places that have both; empty if there is none. */
    Map<Feed, DailySeries> sumsOfThoseWithBoth() {
        Map<Feed, IntSummaryStatistics> spans = new EnumMap<>(Feed.class);
        comparable().forEach(both -> widen(spans, both));
        Map<Feed, SumOfRegions> sums = new EnumMap<>(Feed.class);
        spans.forEach((feed, span) -> sums.put(feed, new SumOfRegions(span.getMin(), span.getMax())));
        comparable()
                .forEach(both -> both.forEach(
                        (feed, part) -> requireNonNull(sums.get(feed)).add(part)));
        Map<Feed, DailySeries> summed = new EnumMap<>(Feed.class);
        sums.forEach((feed, sum) -> summed.put(feed, sum.sum()));
        return summed;
    }

    private Stream<Map<Feed, DailySeries>> comparable() {
        return packed.entrySet().stream()
                .filter(child -> daysOfThoseWithBoth.containsKey(child.getKey()))
                .map(child -> ChildFeeds.of(child.getValue()).comparable());
    }

    /** Each day's cases in the places whose deaths are not known on that day. */
    Days casesWithoutDeaths(int first, int last) {
        double[] cases = new double[last - first + 1];
        for (byte[] bytes : packed.values()) {
            ChildFeeds child = ChildFeeds.of(bytes);
            for (int i = 0; i < cases.length; i++) {
                cases[i] += child.casesWithoutDeaths(first + i);
            }
        }
        return new Days(first, cases);
    }

    SortedMap<String, Map<Feed, DailySeries>> all() {
        return unpacked(name -> true);
    }

    SortedMap<String, Map<Feed, DailySeries>> withBothFeeds() {
        long bytes = BYTES_A_CHILD_DAY
                * daysOfThoseWithBoth.values().stream()
                        .mapToLong(count -> count)
                        .sum();
        if (bytes > HeapShare.CHILDREN.bytes()) {
            throw new IllegalStateException("comparing the %d children of %s takes a heap of %d MB"
                    .formatted(daysOfThoseWithBoth.size(), region, (3 * bytes) >> 20));
        }
        return unpacked(daysOfThoseWithBoth::containsKey);
    }

    private SortedMap<String, Map<Feed, DailySeries>> unpacked(Predicate<String> wanted) {
        SortedMap<String, Map<Feed, DailySeries>> unpacked = new TreeMap<>();
        packed.forEach((name, bytes) -> {
            if (wanted.test(name)) {
                unpacked.put(name, ChildFeeds.of(bytes).feeds());
            }
        });
        return Collections.unmodifiableSortedMap(unpacked);
    }
}
