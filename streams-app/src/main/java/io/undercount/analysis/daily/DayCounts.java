package io.undercount.analysis.daily;

import io.undercount.avro.DateBasis;
import io.undercount.epi.sentinel.Corrections;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One place's counts by day, before corrections are taken back.
 *
 * @param running whether its last count of cases or deaths came as a running total
 */
record DayCounts(Days cases, Days deaths, Days delays, DateBasis basis, boolean lineList, boolean running) {
    /** The days after a place's last in which another may take its total over, and the days that show the level before. */
    private static final int WEEK = 7;

    /** A day's jump above that level is a place's total if it is within this share of it. */
    private static final double TOLERANCE = 0.25;

    /** Of merged places, each of which adds nothing before its first day or after its last. */
    static Optional<DayCounts> sum(List<DayCounts> places) {
        return places.stream()
                .max(Comparator.comparingInt(place -> place.cases.last()))
                .map(latest -> new DayCounts(
                        withoutTakeovers(places, DayCounts::cases),
                        withoutTakeovers(places, DayCounts::deaths),
                        combined(places, DayCounts::delays, Math::max),
                        latest.basis,
                        places.stream().allMatch(DayCounts::lineList),
                        false));
    }

    private static Days combined(List<DayCounts> places, Function<DayCounts, Days> column, DoubleBinaryOperator how) {
        List<Days> all = places.stream().map(column).toList();
        return Days.of(
                all.stream().mapToInt(Days::first).min().orElseThrow(),
                all.stream().mapToInt(Days::last).max().orElseThrow(),
                day -> all.stream()
                        .filter(days -> days.first() <= day && day <= days.last())
                        .mapToDouble(days -> days.at(day))
                        .reduce(how)
                        .orElse(places.stream().allMatch(DayCounts::lineList) ? 0 : Double.NaN));
    }

    /** After a merger or a split, the running totals that go on may take in the one that has ended. Those are no new cases. */
    private static Days withoutTakeovers(List<DayCounts> places, Function<DayCounts, Days> column) {
        Days sum = combined(places, column, Double::sum);
        SortedMap<Integer, Double> ended = new TreeMap<>();
        places.stream()
                .filter(place -> place.running && place.cases.last() < sum.last())
                .map(column)
                .forEach(days -> ended.merge(days.last(), Samples.sum(Samples.known(days.values())), Double::sum));
        ended.forEach((last, total) -> {
            double[] before = Samples.known(sum.slice(Math.max(sum.first(), last - WEEK), last - 1));
            double level = before.length == 0 ? 0 : Samples.quantile(before, 0.5);
            IntStream.rangeClosed(last, Math.min(sum.last(), last + WEEK))
                    .filter(day -> Math.abs(sum.at(day) - level - total) < TOLERANCE * total)
                    .findFirst()
                    .ifPresent(day -> sum.values()[day - sum.first()] -= total);
        });
        return sum;
    }

    DailySeries series() {
        int completeThrough = cases.last();
        while (completeThrough > cases.first() && Double.isNaN(cases.at(completeThrough))) {
            completeThrough--;
        }
        return new DailySeries(
                cases,
                Corrections.takenBack(cases),
                Corrections.takenBack(
                        Samples.known(deaths.values()).length == 0 ? new Days(deaths.first(), new double[0]) : deaths),
                delays,
                null,
                completeThrough,
                basis,
                lineList);
    }
}
