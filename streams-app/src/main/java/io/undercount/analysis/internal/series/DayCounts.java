package io.undercount.analysis.internal.series;

import io.undercount.analysis.daily.DailySeries;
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
public record DayCounts(Days cases, Days deaths, Days delays, DateBasis basis, boolean lineList, boolean running) {
    /** The days after a place's last in which another may take its total over, and the days that show the other's level. */
    private static final int WEEK = 7;

    /** A day's jump above that level is a place's total if it is within this share of it, and far beyond chance. */
    private static final double TOLERANCE = 0.25;

    /** Of merged places, each of which adds nothing before its first day or after its last. */
    public static Optional<DayCounts> sum(List<DayCounts> places) {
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
            List<DayCounts> others = places.stream()
                    .filter(place -> place.running && place.cases.last() > last)
                    .toList();
            if (!others.isEmpty()) {
                Days theirs = combined(others, column, Double::sum);
                IntStream.rangeClosed(Math.max(last, theirs.first()), Math.min(theirs.last(), last + WEEK))
                        .filter(day -> jumpsBy(theirs, day, total))
                        .findFirst()
                        .ifPresent(day -> sum.values()[day - sum.first()] -= Math.min(total, theirs.at(day)));
            }
        });
        return sum;
    }

    private static boolean jumpsBy(Days counts, int day, double total) {
        double[] after = Samples.known(counts.slice(day + 1, day + WEEK));
        double[] around = after.length > 0 ? after : Samples.known(counts.slice(day - WEEK, day - 1));
        if (around.length == 0) {
            return false;
        }
        double level = Samples.quantile(around, 0.5);
        double spread =
                Math.max(Samples.quantile(around, 1) - Samples.quantile(around, 0), 2 * Math.sqrt(Math.abs(level)));
        return total > 2 * spread && Math.abs(counts.at(day) - level - total) < TOLERANCE * total;
    }

    /** With the counts where its events of reporting have put them. */
    public DailySeries series(DailyReporting reporting) {
        return new DayCounts(reporting.cases().counts(), reporting.deaths().counts(), delays, basis, lineList, running)
                .series();
    }

    private DailySeries series() {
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
