package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import io.undercount.avro.DailyReport;
import io.undercount.avro.SariReport;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The periods that a table has no row for. */
final class Gaps {
    /** A longer time without a case in any region lies outside the list's period, as after a mistyped year. */
    private static final int LONGEST_DAYS = 63;

    private Gaps() {}

    /** The same series so many weeks or days on, with one value for each count that is known. */
    static Report later(Report report, long periods, double value) {
        Report copy = ReportCounts.copyOf(report);
        LocalDate day = requireNonNull(report.firstDay());
        Stream<String> pathogens = Stream.empty();
        if (copy.value() instanceof SariReport weekly) {
            EpiWeek week = WeekCalendar.of(weekly.getCalendar()).weekOf(day.plusWeeks(periods));
            weekly.setEpiYear(week.year());
            weekly.setEpiWeek(week.week());
            pathogens = Stream.concat(
                    weekly.getConfirmedByPathogen().keySet().stream().map("confirmed_"::concat),
                    weekly.getTestedByPathogen().keySet().stream().map("tested_"::concat));
        } else if (copy.value() instanceof DailyReport daily) {
            daily.setDate(day.plusDays(periods));
        }
        Stream.concat(Row.COUNTS.stream(), pathogens)
                .filter(field -> !field.equals("population") && !Double.isNaN(ReportCounts.get(report, field)))
                .toList()
                .forEach(field -> ReportCounts.set(copy, field, value));
        return copy;
    }

    /** In a line list, or where the user says so, a period without a row had no case. Hands over a zero for each, within the time that the list covers. */
    static void fill(Collection<List<Report>> series, Consumer<Report> out) {
        NavigableSet<LocalDate> seen = series.stream()
                .flatMap(List::stream)
                .map(report -> requireNonNull(report.firstDay()))
                .collect(Collectors.toCollection(TreeSet::new));
        for (List<Report> reports : series) {
            Report any = reports.get(0);
            int step = any.value() instanceof SariReport
                    ? 7
                    : any.value() instanceof DailyReport daily && daily.getDays() == 1 ? 1 : 0;
            Set<LocalDate> own = reports.stream()
                    .map(report -> requireNonNull(report.firstDay()))
                    .collect(Collectors.toSet());
            for (LocalDate day : step == 0 || any.reportedAt() != null ? List.<LocalDate>of() : seen) {
                LocalDate next = seen.higher(day);
                LocalDate end =
                        next == null || ChronoUnit.DAYS.between(day, next) > LONGEST_DAYS ? day.plusDays(1) : next;
                day.datesUntil(end, java.time.Period.ofDays(step))
                        .filter(Predicate.not(own::contains))
                        .forEach(empty -> out.accept(
                                later(any, ChronoUnit.DAYS.between(requireNonNull(any.firstDay()), empty) / step, 0)));
            }
        }
    }
}
