package io.undercount.analysis.internal.methods.undercounts;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.analysis.internal.totals.TotalsInput;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Puts beside a region's infections what is no part of their estimate: the first month's share, the workers' lag, and a scenario's range. */
final class InfectionChecks {
    /** A month with fewer cases or days is too unsure to compare the others with. */
    private static final double LEAST_CASES = 100;

    private static final double LEAST_DAYS = 27.5;

    private InfectionChecks() {}

    static void addTo(List<Breakdown> weeks, SubjectState totals) {
        relateToFirstMonth(weeks);
        TotalsInput.MeasuredLag.in(totals)
                .ifPresent(lag -> weeks.stream()
                        .filter(week -> week.shareWithin(lag.from(), lag.to()) > 0)
                        .forEach(week -> week.set(Part.LAG, lag.days()).note(Note.HAS_LAG)));
        TotalsInput.ScenarioRange.in(totals).ifPresent(range -> {
            int before = Integer.MIN_VALUE;
            for (Breakdown week : weeks) {
                int day = Math.min(week.to(), range.low().last());
                week.set(Part.SCENARIO_LOW, range.low().at(day) - range.low().at(before))
                        .set(
                                Part.SCENARIO_HIGH,
                                range.high().at(day) - range.high().at(before))
                        .note(
                                Note.HAS_SCENARIO,
                                week.to() >= range.low().first()
                                        && week.to() <= range.low().last());
                before = day;
            }
        });
    }

    /** Weeks without a level come with their infections in an arbitrary unit, in the place of the result. */
    private static void relateToFirstMonth(List<Breakdown> weeks) {
        SortedMap<YearMonth, double[]> months = new TreeMap<>();
        for (Breakdown week : weeks) {
            if (week.has(Note.ESTIMATED) && !week.has(Note.NOT_ESTIMATED) && !week.has(Note.LACKS_CASES)) {
                week.set(Part.AT_FIRST_SHARE, week.estimated());
            }
            for (YearMonth month : new TreeSet<>(List.of(monthOf(week.from()), monthOf(week.to())))) {
                double share = week.get(Part.AT_FIRST_SHARE) > 0
                        ? week.shareWithin(dayOf(month), dayOf(month.plusMonths(1)) - 1)
                        : 0;
                double[] sums = months.computeIfAbsent(month, unused -> new double[3]);
                sums[2] += share * (week.to() - week.from() + 1);
                sums[0] += share * week.get(Part.REPORTED);
                sums[1] += share * week.get(Part.AT_FIRST_SHARE);
            }
        }
        Optional<Map.Entry<YearMonth, double[]>> first = Stream.of(LEAST_CASES, 1.0)
                .flatMap(least -> months.entrySet().stream()
                        .filter(month ->
                                month.getValue()[0] >= least && (least == 1 || month.getValue()[2] >= LEAST_DAYS)))
                .findFirst();
        double share =
                first.map(month -> month.getValue()[0] / month.getValue()[1]).orElse(0.0);
        int day = first.map(month -> dayOf(month.getKey())).orElse(0);
        weeks.forEach(week -> week.set(Part.AT_FIRST_SHARE, share * week.get(Part.AT_FIRST_SHARE))
                .set(Part.FIRST_MONTH, day));
    }

    private static YearMonth monthOf(int day) {
        return YearMonth.from(LocalDate.ofEpochDay(day));
    }

    private static int dayOf(YearMonth month) {
        return (int) month.atDay(1).toEpochDay();
    }
}
