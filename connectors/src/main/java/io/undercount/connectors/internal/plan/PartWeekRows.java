package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Profile;
import io.undercount.schemas.ReportRules;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The rows of a weekly table that say how many days they cover. At the turn of a year, two of them make one week. */
public final class PartWeekRows {
    private static final int DAYS = 7;

    private PartWeekRows() {}

    /** Whether a column is 7 in most rows, and less in the others. */
    static boolean fits(Column column, Profile profile) {
        AtomicInteger votes = new AtomicInteger();
        profile.scanSample((line, cells) -> {
            votes.addAndGet(
                    column.index() < cells.size()
                                    && cells.get(column.index()).strip().equals("7")
                            ? 1
                            : -1);
            return true;
        });
        return column.values().size() > 1 && column.mostly(value -> value.matches("[1-7]")) && votes.get() >= 0;
    }

    /** The length of a year's last part tells on which day weeks start. */
    static Optional<String> calendarOf(Inference table, Column days) {
        Set<DayOfWeek> starts = new HashSet<>();
        List<Column> columns = Stream.concat(
                        Stream.of("epi_year", "epi_week").flatMap(field -> table.column(field).stream()),
                        Stream.of(days))
                .toList();
        table.profile.scanSample((line, cells) -> {
            long[] numbers = columns.stream()
                    .filter(column -> column.index() < cells.size())
                    .mapToLong(
                            column -> Numeral.simple(cells.get(column.index()).strip()))
                    .toArray();
            if (numbers.length == 3 && numbers[1] >= 52) {
                firstDay(numbers[0], numbers[1], numbers[2]).ifPresent(day -> starts.add(day.getDayOfWeek()));
            }
            return true;
        });
        return starts.equals(Set.of(DayOfWeek.MONDAY))
                ? Optional.of("iso")
                : Optional.of("epi").filter(same -> starts.equals(Set.of(DayOfWeek.SUNDAY)));
    }

    /** Of a row that is the first or the last part of a year. Empty for any other. */
    public static Optional<LocalDate> firstDay(long year, long week, long days) {
        if (days < 1 || days >= DAYS || year < ReportRules.FIRST_YEAR || year > 9998 || (week > 1 && week < 52)) {
            return Optional.empty();
        }
        return Optional.of(
                week <= 1
                        ? LocalDate.of((int) year, 1, 1)
                        : LocalDate.of((int) year + 1, 1, 1).minusDays(days));
    }
}
