package io.undercount.connectors.internal.plan;

import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.time.DayOfWeek;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds a table's days or weeks, and the calendar of its weeks. */
record PeriodColumns(Inference table) {
    private static final int MIN_ACROSS = 2;
    private static final Set<Trait> WEEK_WORDS = EnumSet.of(
            Trait.WEEK,
            Trait.PERIOD,
            Trait.YEAR,
            Trait.ISO,
            Trait.EPI,
            Trait.VALUE,
            Trait.CODE,
            Trait.FILLER,
            Trait.ONSET,
            Trait.DIAGNOSIS,
            Trait.DATE);

    /** Returns whether there are any. */
    boolean find() {
        table.axis().ifPresent(table::across);
        List<Column> dates = table.free(Column::isDates);
        boolean found = isGiven() || findAcross() || findInRows();
        if (!found) {
            refuseFortnights();
        }
        findPartWeeks();
        if (found
                && (table.feed == Feed.SARI || table.has("week") || table.has("epi_week"))
                && table.get("calendar").isEmpty()
                && !table.has("calendar")) {
            findCalendar(dates);
        }
        return found;
    }

    /** In our dated layout, {@code week} holds labels such as 2024-W05. Beside a column of years it may hold only numbers. */
    void findYearOfNumbers() {
        List<Column> years = years();
        table.column("week")
                .filter(weeks -> years.size() == 1 && weeks.mostly(value -> value.matches("\\d{1,2}")))
                .ifPresent(weeks -> {
                    table.unbind("week");
                    table.bind("epi_week", weeks);
                    table.bind("epi_year", years.get(0));
                });
    }

    /** Some offices cut the week of New Year in two, and give each row's number of days. */
    void findPartWeeks() {
        if (table.feed != Feed.SARI || !table.has("epi_week") || !table.has("epi_year")) {
            return;
        }
        bindFirst(
                "days",
                table.free(column -> column.has(Trait.DAY)
                        && column.meaning().unknownWords() == 0
                        && PartWeekRows.fits(column, table.profile)));
        table.column("days")
                .filter(days -> table.get("calendar").isEmpty() && !table.has("calendar"))
                .flatMap(days -> PartWeekRows.calendarOf(table, days))
                .ifPresent(calendar -> table.set("calendar", calendar));
    }

    private void refuseFortnights() {
        if (!table.free(column -> column.mostly(value -> value.matches("\\d{4}BiW\\d\\d?")))
                .isEmpty()) {
            throw new UnreadableInputException(
                    table.file, "its periods are fortnights (BiW), which cannot be read; export it by week");
        }
    }

    private boolean isGiven() {
        return table.has("date")
                || table.has("week")
                || table.has("day")
                || (table.has("epi_year") && table.has("epi_week"));
    }

    private boolean findInRows() {
        return table.feed == Feed.SARI
                ? findWeeks() || findDates("week") || findDays()
                : findDates("date") || findDays() || findWeeks();
    }

    private boolean findAcross() {
        List<Axis> axes =
                List.of(table.feed == Feed.SARI ? Axis.WEEK : Axis.DATE, Axis.WEEK, Axis.EPI_YEAR, Axis.EPI_WEEK);
        for (Axis axis : table.axis().isPresent() ? List.<Axis>of() : axes) {
            if (table.free(column -> axis.holds(column, table.dayZero)).size() >= MIN_ACROSS
                    && (axis != Axis.EPI_YEAR || bindFirst("epi_week", weekNumbers()))
                    && (axis != Axis.EPI_WEEK || findYear())) {
                table.across(axis);
                return true;
            }
        }
        return false;
    }

    private boolean findYear() {
        if (!bindFirst("epi_year", years())) {
            table.doubt(Remark.of(
                    "no column has the year", "give it with --value epi_year=YEAR", "value.epi_year", Remark.YEAR));
        }
        return true;
    }

    private boolean findWeeks() {
        if (bindFirst("week", ranked(table.free(column -> column.isWeeks() && !column.has(Trait.PUBLISHED))))) {
            return true;
        }
        boolean yearKnown = table.has("epi_year") || !years().isEmpty();
        if (!table.has("epi_week")
                && !weekNumbers().isEmpty()
                && !yearKnown
                && table.free(Column::isDates).isEmpty()
                && table.free(column -> column.has(Trait.SEASON)).isEmpty()) {
            return bindFirst("epi_week", weekNumbers()) && findYear();
        }
        return yearKnown && bindFirst("epi_week", weekNumbers()) && bindFirst("epi_year", years());
    }

    private boolean findDays() {
        List<Column> months = table.free(column -> column.has(Trait.MONTH) && column.isNumeric());
        List<Column> days = table.free(
                column -> column.has(Trait.DAY) && column.meaning().unknownWords() == 0 && column.isNumeric());
        return !months.isEmpty()
                && !days.isEmpty()
                && bindFirst("year", years())
                && bindFirst("month", months)
                && bindFirst("day", days);
    }

    private List<Column> years() {
        return ranked(table.free(
                column -> column.has(Trait.YEAR) && column.mostly(value -> value.matches("(19|20)\\d\\d(\\.0+)?"))));
    }

    /** A column called "time" holds weeks only if another says so. */
    private List<Column> weekNumbers() {
        boolean weekly = !table.free(column -> column.has(Trait.UNIT, Trait.TYPE)
                        && column.values().stream()
                                .anyMatch(value -> Meaning.of(value).has(Trait.WEEK)))
                .isEmpty();
        List<Column> named =
                ranked(table.free(column -> (column.has(Trait.WEEK) || (weekly && column.has(Trait.PERIOD)))
                        && !column.has(Trait.CASES, Trait.DEATHS, Trait.TOTAL, Trait.CONFIRMED, Trait.DAY)
                        && column.mostly(value -> WeekLabel.number(value).isPresent())));
        // A count by week has "week" in its name too, but it does not advance like one.
        return Stream.concat(
                        named.stream().filter(Column::advances),
                        named.stream()
                                .filter(column -> column.meaning().unknownWords() == 0
                                        && WEEK_WORDS.containsAll(
                                                column.meaning().traits())))
                .distinct()
                .toList();
    }

    /** A year and a week must be of one calendar, so a named calendar comes first in both. */
    private static List<Column> ranked(List<Column> columns) {
        return columns.stream()
                .sorted(Comparator.<Column, Boolean>comparing(column -> !column.has(Trait.ISO))
                        .thenComparing(column -> !column.has(Trait.EPI))
                        .thenComparingInt(column -> column.meaning().unknownWords()))
                .toList();
    }

    private boolean bindFirst(String field, List<Column> candidates) {
        if (!table.has(field) && !candidates.isEmpty()) {
            table.bind(field, candidates.get(0));
        }
        return table.has(field);
    }

    private boolean findDates(String field) {
        List<Column> all = table.free(Column::isDates);
        int best = all.stream().mapToInt(this::rank).min().orElse(0);
        List<Column> dates = all.stream().filter(column -> rank(column) == best).toList();
        if (dates.size() > 1
                && !dates.stream()
                        .allMatch(column -> column.values().equals(dates.get(0).values()))) {
            table.doubt(Remark.of(
                    "it has several dates",
                    "name one with --column " + field + "=COLUMN",
                    "column." + field,
                    dates.stream().map(Column::reference).toList()));
        }
        if (!dates.isEmpty() && field.equals("date") && dates.get(0).has(Trait.ONSET, Trait.DIAGNOSIS)) {
            table.set("basis", dates.get(0).has(Trait.ONSET) ? "onset" : "diagnosis");
        }
        return bindFirst(field, dates);
    }

    /** Lower is likelier. A date that is the same in all rows tells when the file was made. */
    private int rank(Column column) {
        if (column.values().size() == 1) {
            return column.has(Trait.PUBLISHED) ? 6 : 5;
        }
        if (column.has(Trait.PUBLISHED)) {
            return 4;
        }
        if (column.has(Trait.WEEK, Trait.START, Trait.END) && !column.has(Trait.ONSET)) {
            return (table.feed == Feed.SARI ? -2 : 2) + (column.has(Trait.END) ? 0 : 1);
        }
        return column.meaning().unknownWords() == 0
                        && column.meaning().traits().stream()
                                .allMatch(Set.of(Trait.DATE, Trait.DAY, Trait.PERIOD)::contains)
                ? 0
                : 1;
    }

    private void findCalendar(List<Column> dates) {
        List<Column> named = Stream.of("week", "epi_week", "epi_year")
                .flatMap(field -> table.column(field).stream())
                .toList();
        Optional<String> byDays = dates.stream()
                .filter(column -> !column.has(Trait.PUBLISHED)
                        && (column.values().size() > 1 || column.has(Trait.START, Trait.END)))
                .flatMap(column -> calendarOf(column).stream())
                .findFirst();
        Optional<String> byName = named.stream()
                .filter(column -> column.has(Trait.ISO, Trait.EPI))
                .map(column -> column.has(Trait.ISO) ? "iso" : "epi")
                .findFirst();
        Optional<String> calendar =
                named.stream().anyMatch(column -> Text.folded(column.name()).contains("iso"))
                        ? byName
                        : byDays.or(() -> byName).or(() -> byLongYear(named));
        calendar.ifPresent(found -> table.set("calendar", found));
        if (calendar.isEmpty()
                && dates.stream()
                        .anyMatch(column ->
                                named.contains(column) && column.weekday().equals(Optional.of(DayOfWeek.SUNDAY)))) {
            table.note(Remark.of(
                    "its Sundays are taken as the first days of weeks",
                    "if they are the last, give --calendar iso",
                    "calendar",
                    "iso"));
        } else if (calendar.isEmpty() || (calendar.get().equals("iso") && byDays.isEmpty())) {
            table.note(
                    calendar.isEmpty()
                            ? Remark.of(
                                    "weeks are taken to start on Sunday",
                                    "--calendar iso says Monday",
                                    "calendar",
                                    "iso")
                            : Remark.of(
                                    "weeks are taken to start on Monday",
                                    "--calendar epi says Sunday",
                                    "calendar",
                                    "epi"));
        }
    }

    private static Optional<String> calendarOf(Column dates) {
        return dates.weekday().map(day -> switch (day) {
            case MONDAY -> "iso";
            case SATURDAY -> "epi";
            case SUNDAY -> dates.has(Trait.END) ? "iso" : dates.has(Trait.START) ? "epi" : null;
            default -> null;
        });
    }

    /** Some years have a week 53 in one calendar alone. */
    private Optional<String> byLongYear(List<Column> columns) {
        Set<String> labels = new LinkedHashSet<>();
        columns.forEach(column -> labels.addAll(column.values()));
        if (table.column("epi_year").isPresent() && table.column("epi_week").isPresent()) {
            int year = table.column("epi_year").get().index();
            int week = table.column("epi_week").get().index();
            table.profile.scanSample((line, cells) -> {
                if (cells.size() > Math.max(year, week)
                        && cells.get(week).strip().equals("53")) {
                    labels.add(cells.get(year).strip() + "-W53");
                }
                return true;
            });
        }
        return labels.stream()
                .flatMap(value -> WeekLabel.of(value).stream())
                .filter(label -> label.week() == 53
                        && WeekCalendar.ISO.weeksIn(label.year()) != WeekCalendar.EPI.weeksIn(label.year()))
                .map(label -> WeekCalendar.ISO.weeksIn(label.year()) == 53 ? "iso" : "epi")
                .findFirst();
    }
}
