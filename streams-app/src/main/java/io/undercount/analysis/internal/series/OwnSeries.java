package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.daily.DailyCount;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.DateBasis;
import io.undercount.avro.Span;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.internal.Dips;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.internal.Sentinels;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes counts by day of a place's own daily reports and single cases. */
public final class OwnSeries {
    private final List<Period<DailyCount>> reports;
    private final List<Period<DailyCount>> ofCases;
    private final List<Period<DailyCount>> ofDeaths;
    private final List<CountedCase> singles;
    private final int first;
    private final int last;

    private OwnSeries(
            List<Period<DailyCount>> reports,
            List<Period<DailyCount>> ofCases,
            List<Period<DailyCount>> ofDeaths,
            List<CountedCase> singles) {
        this.reports = reports;
        this.ofCases = ofCases;
        this.ofDeaths = ofDeaths;
        this.singles = singles;
        IntSummaryStatistics days =
                singles.stream().mapToInt(single -> single.standing().day()).summaryStatistics();
        for (List<Period<DailyCount>> some : List.of(reports, ofCases, ofDeaths)) {
            for (Period<DailyCount> report : some) {
                days.accept(report.number());
                days.accept(report.number() - statedDays(report.standing()) + 1);
            }
        }
        first = days.getMin();
        last = days.getMax();
    }

    /** Empty if there is no count at all, as when reports only name the region's parent. */
    public static Optional<DayCounts> of(List<Period<DailyStatement>> stated, List<CountedCase> singles) {
        List<Period<DailyCount>> reports = DailyStatement.about("date", stated);
        List<Period<DailyCount>> ofCases = DailyStatement.about(DailyStatement.CASES, stated);
        List<Period<DailyCount>> ofDeaths = DailyStatement.about(DailyStatement.DEATHS, stated);
        if (ofCases.stream().anyMatch(day -> day.standing().cases() != null)
                || ofDeaths.stream().anyMatch(day -> day.standing().deaths() != null)) {
            return Optional.of(new OwnSeries(reports, ofCases, ofDeaths, singles).build());
        }
        return singles.isEmpty()
                ? Optional.empty()
                : Optional.of(new OwnSeries(List.of(), List.of(), List.of(), singles).build());
    }

    private static int statedDays(DailyCount count) {
        return count.span() == Span.days ? count.days() : 1;
    }

    private DayCounts build() {
        double[] cases = spread(ofCases, DailyCount::cases);
        double[] deaths = spread(ofDeaths, DailyCount::deaths);
        double[] delays = Samples.unknown(cases.length);
        (ofCases.isEmpty() ? reports : ofCases)
                .forEach(report -> noteDelay(delays, report.number(), report.firstReported()));
        addSingles(cases, delays);
        for (int i = delays.length - 2; i >= 0; i--) {
            // A day without a report of its own became known with the next.
            delays[i] = Double.isNaN(delays[i]) ? delays[i + 1] : delays[i];
        }
        return new DayCounts(
                new Days(first, cases),
                new Days(first, deaths),
                new Days(first, delays),
                reports.isEmpty()
                        ? Collections.max(singles.stream()
                                        .map(CountedCase::standing)
                                        .toList())
                                .basis()
                        : basisOf(ofCases.isEmpty() ? reports : ofCases),
                reports.isEmpty(),
                Stream.of(ofCases, ofDeaths)
                        .anyMatch(days -> !days.isEmpty()
                                && days.get(days.size() - 1).standing().span() == Span.cumulative));
    }

    private static DateBasis basisOf(List<Period<DailyCount>> days) {
        return days.get(days.size() - 1).standing().basis();
    }

    /** Spreads each count evenly over those of its days that have no count of their own. */
    private double[] spread(List<Period<DailyCount>> days, Function<DailyCount, @Nullable Long> column) {
        double[] counts = Samples.unknown(last - first + 1);
        int previous = -1;
        double total = 0;
        for (int at = 0; at < days.size(); at++) {
            Period<DailyCount> report = days.get(at);
            DailyCount standing = report.standing();
            Long count = column.apply(standing);
            boolean newest = at == days.size() - 1;
            if (count != null && !isStandIn(count, standing.span(), newest && total >= Dips.LEAST_CASES)) {
                int end = report.number() - first;
                int start =
                        standing.span() == Span.days || previous < 0 ? end - statedDays(standing) + 1 : previous + 1;
                if (standing.span() == Span.cumulative
                        && previous >= 0
                        && startsAgain(days.subList(at, days.size()), column, first + previous, total)) {
                    total = 0;
                }
                double[] covered = Arrays.copyOfRange(counts, start, end + 1);
                double rest = count - (standing.span() == Span.cumulative ? total : Samples.sum(covered));
                double each = rest / (covered.length - Samples.known(covered).length);
                for (int i = start; i <= end; i++) {
                    counts[i] = Double.isNaN(counts[i]) ? each : counts[i];
                }
                total += rest;
                previous = end;
            }
        }
        return Dips.levelled(counts);
    }

    /** Whether a running total falls to a quarter with the first report of a year, and stays below half for a week. */
    private static boolean startsAgain(
            List<Period<DailyCount>> from, Function<DailyCount, @Nullable Long> column, int dayBefore, double total) {
        int day = from.get(0).number();
        return LocalDate.ofEpochDay(day).getYear()
                        > LocalDate.ofEpochDay(dayBefore).getYear()
                && 4.0 * requireNonNull(column.apply(from.get(0).standing())) <= total
                && from.stream()
                        .takeWhile(report -> report.number() <= day + 7)
                        .map(report -> column.apply(report.standing()))
                        .noneMatch(count -> count != null && 2.0 * count >= total);
    }

    /** A running total that has just dropped to nothing is far likelier a fault than a correction, until it lasts. */
    private static boolean isStandIn(long count, Span span, boolean newestAfterCases) {
        return count < 0 ? Sentinels.is(count, true) : count == 0 && span == Span.cumulative && newestAfterCases;
    }

    /** Where a day has a count too, the count stands. */
    private void addSingles(double[] cases, double[] delays) {
        NavigableMap<Integer, Integer> perDay = new TreeMap<>();
        for (CountedCase single : singles) {
            perDay.merge(single.standing().day(), 1, Integer::sum);
            noteDelay(delays, single.standing().day(), single.firstReported());
        }
        if (!perDay.isEmpty()) {
            for (int day = perDay.firstKey(); day <= perDay.lastKey(); day++) {
                if (Double.isNaN(cases[day - first])) {
                    cases[day - first] = perDay.getOrDefault(day, 0);
                }
            }
        }
    }

    private void noteDelay(double[] delays, int day, long firstReported) {
        if (firstReported != Observation.UNDATED) {
            double delay = (double) (Timeliness.dayOf(firstReported).toEpochDay() - day);
            delays[day - first] = Double.isNaN(delays[day - first]) ? delay : Math.min(delay, delays[day - first]);
        }
    }
}
