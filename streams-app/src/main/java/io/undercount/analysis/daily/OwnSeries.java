package io.undercount.analysis.daily;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.Span;
import io.undercount.epi.sentinel.Corrections;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a series of a region's own daily reports and single cases. */
final class OwnSeries {
    private final List<Period<DailyCount>> reports;
    private final List<WorkerCase.Counted> singles;
    private final int first;
    private final int last;

    private OwnSeries(List<Period<DailyCount>> reports, List<WorkerCase.Counted> singles) {
        this.reports = reports;
        this.singles = singles;
        IntSummaryStatistics days =
                singles.stream().mapToInt(single -> single.standing().day()).summaryStatistics();
        for (Period<DailyCount> report : reports) {
            days.accept(report.number());
            days.accept(report.number() - statedDays(report.standing()) + 1);
        }
        first = days.getMin();
        last = days.getMax();
    }

    /** Empty if there is no count at all, as when reports only name the region's parent. */
    static Optional<DailySeries> of(List<Period<DailyCount>> reports, List<WorkerCase.Counted> singles) {
        boolean anyCount = reports.stream()
                .map(Period::standing)
                .anyMatch(count -> count.cases() != null || count.deaths() != null);
        return anyCount || !singles.isEmpty()
                ? Optional.of(new OwnSeries(anyCount ? reports : List.of(), singles).build())
                : Optional.empty();
    }

    private static int statedDays(DailyCount count) {
        return count.span() == Span.days ? count.days() : 1;
    }

    private DailySeries build() {
        double[] cases = spread(DailyCount::cases);
        double[] deaths = spread(DailyCount::deaths);
        double[] delays = Samples.unknown(cases.length);
        reports.forEach(report -> noteDelay(delays, report.number(), report.firstReported()));
        addSingles(cases, delays);
        for (int i = delays.length - 2; i >= 0; i--) {
            // A day without a report of its own became known with the next.
            delays[i] = Double.isNaN(delays[i]) ? delays[i + 1] : delays[i];
        }
        Days stated = new Days(first, cases);
        int completeThrough = last;
        while (completeThrough > first && Double.isNaN(stated.at(completeThrough))) {
            completeThrough--;
        }
        return new DailySeries(
                stated,
                Corrections.takenBack(stated),
                Corrections.takenBack(new Days(first, Samples.known(deaths).length == 0 ? new double[0] : deaths)),
                new Days(first, delays),
                null,
                completeThrough,
                reports.isEmpty()
                        ? Collections.max(singles.stream()
                                        .map(WorkerCase.Counted::standing)
                                        .toList())
                                .basis()
                        : reports.get(reports.size() - 1).standing().basis(),
                reports.isEmpty());
    }

    /** Spreads each count evenly over those of its days that have no count of their own. */
    private double[] spread(Function<DailyCount, @Nullable Long> column) {
        double[] counts = Samples.unknown(last - first + 1);
        int previous = -1;
        double total = 0;
        for (Period<DailyCount> report : reports) {
            DailyCount standing = report.standing();
            Long count = column.apply(standing);
            if (count != null) {
                int end = report.number() - first;
                int start =
                        standing.span() == Span.days || previous < 0 ? end - statedDays(standing) + 1 : previous + 1;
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
        return counts;
    }

    /** Where a day has a count too, the count stands. */
    private void addSingles(double[] cases, double[] delays) {
        NavigableMap<Integer, Integer> perDay = new TreeMap<>();
        for (WorkerCase.Counted single : singles) {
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
        if (firstReported != Filing.UNDATED) {
            double delay = (double) (Timeliness.dayOf(firstReported).toEpochDay() - day);
            delays[day - first] = Double.isNaN(delays[day - first]) ? delay : Math.min(delay, delays[day - first]);
        }
    }
}
