package io.undercount.situation.internal;

import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The whole that the regions make up.
 *
 * @param region the one that holds all others, or the country that they lie in; empty if there is none
 * @param added how many regions' counts were added up; 0 if it has results of its own
 * @param leftOut how many others lack the week, or how many children of a sum lack the series
 * @param inferred whether the region is taken for the whole only because its counts are the sum of the others'
 */
public record Total(String region, Curve curve, boolean weekly, int added, int leftOut, boolean inferred) {
    /** A country may differ from its regions by this share, for cases of unknown place and for revisions. */
    private static final double TOLERANCE = 0.05;

    private static final double MOST_WEEKS = 0.8;
    private static final int LEAST_CASES = 20;

    /** The gap between two independent counts of n changes from week to week by a median of 1.35 times the root of n. */
    private static final double STEADY_GAP = 0.4;

    /** Of those of {@code all} regions that have counts, all weekly or all daily. {@code parentOf} is empty for a region with none. */
    static Optional<Total> of(
            List<RegionStatus> counted, List<RegionStatus> all, Function<RegionStatus, String> parentOf) {
        boolean weekly = counted.stream().anyMatch(RegionStatus::weekly);
        Set<String> names = counted.stream().map(RegionStatus::region).collect(Collectors.toSet());
        List<RegionStatus> roots = counted.stream()
                .filter(region -> !names.contains(parentOf.apply(region)))
                .toList();
        if (roots.isEmpty()) {
            return Optional.empty();
        }
        Optional<RegionStatus> whole = roots.size() == 1 ? Optional.of(roots.get(0)) : sumOfTheOthers(roots);
        if (whole.isPresent()) {
            RegionStatus top = whole.get();
            long lacking = all.stream()
                    .filter(region -> top.summed()
                            && region.curve().isEmpty()
                            && parentOf.apply(region).equals(top.region()))
                    .count();
            return Optional.of(new Total(top.region(), top.curve(), weekly, 0, (int) lacking, roots.size() > 1));
        }
        EpiWeek week = weekOf(roots);
        List<RegionStatus> parts = roots.stream()
                .filter(region -> region.curve().at(week).isPresent())
                .toList();
        Curve sum = Curve.sum(parts.stream().map(RegionStatus::curve).toList());
        Set<String> parents = roots.stream().map(parentOf).collect(Collectors.toSet());
        return Optional.of(new Total(
                parents.size() == 1 ? parents.iterator().next() : "",
                sum,
                weekly,
                parts.size(),
                roots.size() - parts.size(),
                false));
    }

    Total upTo(EpiWeek week) {
        return new Total(region, curve.upTo(week), weekly, added, leftOut, inferred);
    }

    /** A file may hold a country beside its regions, and name no parent. Beside only two, it must be their very sum. */
    private static Optional<RegionStatus> sumOfTheOthers(List<RegionStatus> roots) {
        Map<EpiWeek, Double> sums = roots.stream()
                .flatMap(region -> region.curve().points().stream())
                .filter(Point::isKnown)
                .collect(Collectors.groupingBy(Point::week, Collectors.summingDouble(Point::count)));
        int current = Situation.stillReporting(roots).size();
        return roots.stream()
                .filter(region -> current >= 3 && isSum(region.curve(), sums, current == 3))
                .findFirst();
    }

    /** A capital may hold half of the cases too, but then it is now above the rest and now below, by chance. */
    private static boolean isSum(Curve curve, Map<EpiWeek, Double> sums, boolean exactly) {
        List<Point> weeks = curve.points().stream()
                .filter(point -> point.isKnown() && sums.getOrDefault(point.week(), 0.0) > 0)
                .toList();
        ToDoubleFunction<Point> gap = own -> 2 * own.count() - sums.getOrDefault(own.week(), 0.0);
        List<Point> near = weeks.stream()
                .filter(own -> Math.abs(gap.applyAsDouble(own)) <= (exactly ? 0 : TOLERANCE * own.count()))
                .toList();
        // Some regions may be late with the last week.
        if (near.size() < Math.min(MOST_WEEKS * weeks.size(), weeks.size() - 1)
                || near.stream().mapToDouble(Point::count).sum() < LEAST_CASES
                || (exactly && near.stream().map(Point::count).distinct().count() < 3)) {
            return false;
        }
        double[] gaps = near.stream().mapToDouble(gap).toArray();
        double[] changes = IntStream.range(1, gaps.length)
                .mapToDouble(i ->
                        Math.abs(gaps[i] - gaps[i - 1]) / Math.sqrt(near.get(i).count()))
                .toArray();
        return Arrays.stream(gaps).filter(above -> above >= 0).count() >= MOST_WEEKS * gaps.length
                || (changes.length > 0 && Samples.quantile(changes, 0.5) < STEADY_GAP);
    }

    /** The latest that nine in ten have reached, of those that still report. */
    private static EpiWeek weekOf(List<RegionStatus> regions) {
        List<Curve> current = Situation.stillReporting(regions);
        return current.get(current.size() - 1 - current.size() / 10).latest().week();
    }
}
