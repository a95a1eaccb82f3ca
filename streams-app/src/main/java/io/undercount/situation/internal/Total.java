package io.undercount.situation.internal;

import io.undercount.schemas.EpiWeek;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The whole that the regions make up.
 *
 * @param region the one that holds all others, or the country that they lie in; empty if there is none
 * @param added how many regions' counts were added up; 0 if it has results of its own
 * @param leftOut how many others lack the week, or how many children of a sum lack the series
 * @param inferred whether the region is taken for the whole only because its counts are the sum of the others'
 */
public record Total(String region, Curve curve, boolean weekly, int added, int leftOut, boolean inferred) {
    /** A country may exceed its regions by the cases of unknown place, and lag behind them by a revision. */
    private static final double MOST_ABOVE = 0.05;

    private static final double MOST_BELOW = 0.005;
    private static final double MOST_WEEKS = 0.8;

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

    /** A file may hold a country beside its regions, and name no parent. Beside only two, it must be their very sum. */
    private static Optional<RegionStatus> sumOfTheOthers(List<RegionStatus> roots) {
        Map<EpiWeek, Double> sums = roots.stream()
                .flatMap(region -> region.curve().points().stream())
                .filter(Point::isKnown)
                .collect(Collectors.groupingBy(Point::week, Collectors.summingDouble(Point::count)));
        List<Curve> current = Situation.stillReporting(roots);
        List<EpiWeek> common = Curve.sum(current).points().stream()
                .filter(point -> point.count() > 0)
                .map(Point::week)
                .toList();
        boolean few = current.size() <= 3;
        if (current.size() < 3
                || common.isEmpty()
                || (few && common.stream().map(sums::get).distinct().count() < 3)) {
            return Optional.empty();
        }
        return roots.stream()
                .filter(region -> common.stream()
                                .flatMap(week -> region.curve().at(week).stream())
                                .filter(own ->
                                        isSum(own.count(), sums.getOrDefault(own.week(), 0.0) - own.count(), few))
                                .count()
                        >= MOST_WEEKS * common.size())
                .findFirst();
    }

    private static boolean isSum(double count, double others, boolean exactly) {
        return exactly ? count == others : count >= (1 - MOST_BELOW) * others && count <= (1 + MOST_ABOVE) * others;
    }

    /** The latest that nine in ten have reached, of those that still report. */
    private static EpiWeek weekOf(List<RegionStatus> regions) {
        List<Curve> current = Situation.stillReporting(regions);
        return current.get(current.size() - 1 - current.size() / 10).latest().week();
    }
}
