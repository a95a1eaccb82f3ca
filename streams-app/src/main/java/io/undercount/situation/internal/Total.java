package io.undercount.situation.internal;

import io.undercount.schemas.EpiWeek;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The whole that the regions make up.
 *
 * @param region the one that holds all others, or the country that they lie in; empty if there is none
 * @param added how many regions' counts were added up; 0 if it has results of its own
 * @param leftOut how many others lack the week
 */
public record Total(String region, Curve curve, boolean weekly, int added, int leftOut) {
    /** A region within this share of all others together is their total. */
    private static final double TOLERANCE = 0.05;

    /** Of regions that have counts, all weekly or all daily. {@code parentOf} is empty for a region with none. */
    static Optional<Total> of(List<RegionStatus> counted, Function<RegionStatus, String> parentOf) {
        boolean weekly = counted.stream().anyMatch(RegionStatus::weekly);
        Set<String> names = counted.stream().map(RegionStatus::region).collect(Collectors.toSet());
        List<RegionStatus> roots = counted.stream()
                .filter(region -> !names.contains(parentOf.apply(region)))
                .toList();
        if (roots.isEmpty()) {
            return Optional.empty();
        }
        EpiWeek week = weekOf(roots);
        List<RegionStatus> parts = roots.stream()
                .filter(region -> region.curve().at(week).isPresent())
                .toList();
        Curve sum = Curve.sum(parts.stream().map(RegionStatus::curve).toList());
        Set<String> parents = roots.stream().map(parentOf).collect(Collectors.toSet());
        return Optional.of(roots.stream()
                .filter(region -> roots.size() == 1 || (parts.size() > 3 && isHalfOf(region.curve(), sum)))
                .findFirst()
                .map(whole -> new Total(whole.region(), whole.curve(), weekly, 0, 0))
                .orElseGet(() -> new Total(
                        parents.size() == 1 ? parents.iterator().next() : "",
                        sum,
                        weekly,
                        parts.size(),
                        roots.size() - parts.size())));
    }

    /** A file may hold a country beside its regions, and name no parent. */
    private static boolean isHalfOf(Curve curve, Curve sum) {
        return sum.latest().count() > 0
                && sum.points().stream()
                        .filter(Point::isKnown)
                        .allMatch(all -> curve.at(all.week())
                                .filter(own -> Math.abs(2 * own.count() - all.count()) <= TOLERANCE * own.count())
                                .isPresent());
    }

    /** The latest that nine in ten have reached, of those that still report. */
    private static EpiWeek weekOf(List<RegionStatus> regions) {
        List<Curve> current = Situation.stillReporting(regions);
        return current.get(current.size() - 1 - current.size() / 10).latest().week();
    }
}
