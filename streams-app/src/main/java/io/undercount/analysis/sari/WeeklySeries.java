package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.Measure;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One region's cases or deaths, laid out week by week from the first known total to the last. */
final class WeeklySeries {
    final String region;
    final Measure measure;
    final List<Period<WeeklyCount>> periods;
    final WeekAxis axis;
    final double[] totals;
    final double[] confirmed;

    private final WeekCalendar calendar;
    private final long[] firstReported;

    /** Needs at least one period. If no total is known, the axis is the last period alone. */
    WeeklySeries(String region, Measure measure, List<Period<WeeklyCount>> periods) {
        this.region = region;
        this.measure = measure;
        this.periods = periods;
        Period<WeeklyCount> latest = periods.get(periods.size() - 1);
        calendar = latest.standing().calendar();
        axis = axis(
                periods.stream()
                        .filter(period -> period.standing().total() != null)
                        .toList(),
                latest);
        totals = Samples.unknown(axis.size());
        confirmed = Samples.unknown(axis.size());
        firstReported = new long[axis.size()];
        Arrays.fill(firstReported, Filing.UNDATED);
        for (Period<WeeklyCount> period : periods) {
            int index = indexOf(WeeklyCount.weekOf(period));
            if (has(index)) {
                WeeklyCount count = period.standing();
                totals[index] = count.total() == null ? Double.NaN : count.total();
                confirmed[index] = count.confirmed() == null ? Double.NaN : count.confirmed();
                firstReported[index] = period.firstReported();
            }
        }
    }

    private WeekAxis axis(List<Period<WeeklyCount>> known, Period<WeeklyCount> latest) {
        EpiWeek first = WeeklyCount.weekOf(known.isEmpty() ? latest : known.get(0));
        EpiWeek last = WeeklyCount.weekOf(known.isEmpty() ? latest : known.get(known.size() - 1));
        // A series that has changed its calendar may hold a week 53 that its present one lacks.
        Set<Integer> longYears = periods.stream()
                .map(WeeklyCount::weekOf)
                .filter(week -> week.week() == 53)
                .map(EpiWeek::year)
                .collect(Collectors.toSet());
        return new WeekAxis(
                first.year(),
                first.week(),
                last.year(),
                last.week(),
                year -> longYears.contains(year) ? 53 : calendar.weeksIn(year));
    }

    int last() {
        return axis.size() - 1;
    }

    boolean has(int index) {
        return index >= 0 && index < axis.size();
    }

    int indexOf(EpiWeek week) {
        return axis.indexOf(week.year(), week.week());
    }

    EpiWeek week(int index) {
        return new EpiWeek(axis.year(index), axis.week(index));
    }

    LocalDate lastDay(int index) {
        return calendar.lastDayOf(week(index));
    }

    boolean isHistorical(int index, Timeliness timeliness) {
        return timeliness.isHistorical(lastDay(index), firstReported[index], lastDay(last()));
    }

    /** Runs a detector on the known totals, closed up, and gives its findings their places on the axis. */
    BitSet detect(Function<double[], BitSet> detector) {
        BitSet found = detector.apply(Samples.known(totals));
        BitSet placed = new BitSet();
        int known = 0;
        for (int index = 0; index < totals.length; index++) {
            if (!Double.isNaN(totals[index])) {
                placed.set(index, found.get(known++));
            }
        }
        return placed;
    }
}
