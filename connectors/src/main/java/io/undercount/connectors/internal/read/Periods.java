package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.PartWeekRows;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.ReportRules;
import io.undercount.schemas.WeekCalendar;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads a row's day or week, however it is spelt, and refuses a table whose periods are months. */
final class Periods {
    private static final int MIN_MONTHS = 3;

    private final Plan plan;
    private final WeekCalendar usual;
    private final NavigableSet<Integer> monthLike = new TreeSet<>();
    private final Set<LocalDate> monthEdges = new HashSet<>();
    private final WeeklyDates weeklyDates;
    private boolean surelyNoMonths;

    /** A week and the calendar that it is numbered in. */
    record Week(int year, int number, WeekCalendar calendar) {
        static Week of(LocalDate day, WeekCalendar calendar) {
            if (day.getYear() < ReportRules.FIRST_YEAR || day.getYear() > 9998) {
                throw new BadReportException("the date " + day
                        + (day.getYear() > 9998 ? " lies in the future" : " is before " + ReportRules.FIRST_YEAR));
            }
            EpiWeek week = calendar.weekOf(day);
            return new Week(week.year(), week.week(), calendar);
        }
    }

    Periods(Plan plan) {
        this.plan = plan;
        weeklyDates = new WeeklyDates(plan);
        usual = plan.choices().calendarOrUsual();
    }

    /** Rows of no known period hold real counts, but have no place in a series. */
    Optional<String> whySkipped(Row row) {
        String text = row.text(plan.has("date") ? "date" : isNumbered() ? "epi_week" : "week");
        boolean unknown = (text.endsWith("99")
                        && (isNumbered()
                                ? plan.layout().isInferred() && text.equals("99")
                                : WeekLabel.of(text)
                                        .filter(WeekLabel::isUnknown)
                                        .isPresent()))
                || (plan.layout().isInferred()
                        && !plan.has("day")
                        && (Blanks.isMissing(text) || Labels.isUnknown(text)));
        return unknown ? Optional.of("its day or week is not known") : Optional.empty();
    }

    private boolean isNumbered() {
        return plan.has("epi_year") && plan.has("epi_week");
    }

    /** How many days a row of a daily feed covers, unless it says. */
    int days() {
        return hasOnlyWeeks() || weeklyDates.areWeeks() ? 7 : 1;
    }

    private boolean hasOnlyWeeks() {
        return !plan.has("date") && !plan.has("day");
    }

    Week week(Row row) {
        WeekCalendar calendar = WeekCalendar.of(row.choice("calendar", usual.toAvro()));
        if (isNumbered()) {
            Optional<LocalDate> part = firstDayOfPart(plan, row);
            if (part.isPresent()) {
                return Week.of(part.get(), calendar);
            }
            String number = row.text("epi_week");
            return new Week(
                    row.integer("epi_year"),
                    Numeral.simple(number) >= 0
                            ? row.integer("epi_week")
                            : WeekLabel.number(number).orElseGet(() -> row.integer("epi_week")),
                    calendar);
        }
        String text = row.text("week");
        Optional<WeekLabel> label = WeekLabel.of(text);
        if (label.isPresent()) {
            surelyNoMonths |= !label.get().couldBeMonth();
            monthLike.add(
                    label.get().couldBeMonth()
                            ? 100 * label.get().year() + label.get().week()
                            : 0);
            return new Week(
                    label.get().year(),
                    label.get().week(),
                    requireNonNullElse(label.get().calendar(), calendar));
        }
        Optional<List<String>> range = WeekLabel.range(text);
        if (range.isPresent()) {
            return ofRange(row, range.get(), calendar);
        }
        return Week.of(day(row, "week").plusDays(plan.choices().daysToMidweek()), calendar);
    }

    private Week ofRange(Row row, List<String> days, WeekCalendar calendar) {
        LocalDate first = row.with(Map.of("week", days.get(0))).date("week");
        if (!first.plusDays(6).equals(row.with(Map.of("week", days.get(1))).date("week"))) {
            throw row.bad("week", "a range of seven days");
        }
        surelyNoMonths = true;
        boolean monday = first.getDayOfWeek() == DayOfWeek.MONDAY && !plan.isGiven("calendar");
        return Week.of(first.plusDays(3), monday ? WeekCalendar.ISO : calendar);
    }

    /** The day, or the last of the week. */
    LocalDate day(Row row) {
        if (!hasOnlyWeeks()) {
            return weeklyDates.lastDay(day(row, "date"));
        }
        Week week = week(row);
        if (week.number() < 1
                || week.year() < ReportRules.FIRST_YEAR
                || week.year() > 9999
                || week.number() > week.calendar().weeksIn(week.year())) {
            throw new BadReportException("week %d of %d does not exist in the %s calendar"
                    .formatted(week.number(), week.year(), week.calendar()));
        }
        return week.calendar().lastDayOf(new EpiWeek(week.year(), week.number()));
    }

    private LocalDate day(Row row, String field) {
        LocalDate day = dayOf(row, field);
        if (!surelyNoMonths) {
            surelyNoMonths = day.getDayOfMonth() > 1 && day.getDayOfMonth() < day.lengthOfMonth();
            monthEdges.add(day);
        }
        return day;
    }

    /** Of a row that covers only the last days of a year, or its first. */
    static Optional<LocalDate> firstDayOfPart(Plan plan, Row row) {
        return plan.feed() != Feed.SARI || !plan.has("days") || !plan.has("epi_week") || row.isUnknown("days")
                ? Optional.empty()
                : PartWeekRows.firstDay(row.integer("epi_year"), row.integer("epi_week"), row.integer("days"));
    }

    /** The day of a row whose week is given by one. */
    static Optional<LocalDate> dayInWeek(Plan plan, Row row) {
        boolean dated = plan.feed() == Feed.SARI
                && (plan.has("day")
                        || (!plan.has("epi_week")
                                && WeekLabel.of(row.text("week")).isEmpty()
                                && WeekLabel.range(row.text("week")).isEmpty()));
        return dated ? Optional.of(new Periods(plan).dayOf(row, "week")) : Optional.empty();
    }

    private LocalDate dayOf(Row row, String field) {
        if (plan.has("day")) {
            return row.with(Map.of(
                            field, "%d-%d-%d".formatted(row.integer("year"), row.integer("month"), row.integer("day"))))
                    .date(field);
        }
        try {
            return row.date(field);
        } catch (BadReportException e) {
            throw field.equals("week")
                            && Stamp.of(row.text(field), plan.table().dayZero()).isEmpty()
                    ? row.bad(field, "a week such as 2020-W11, or a day of one")
                    : e;
        }
    }

    /** After the last row. */
    Optional<Amendment> judge() {
        refuseMonths();
        return weeklyDates.judge();
    }

    private void refuseMonths() {
        if (surelyNoMonths || plan.choices().periods() != null) {
            return;
        }
        boolean named =
                plan.column("week").filter(column -> column.has(Trait.WEEK)).isPresent();
        boolean yearsOfTwelve =
                monthLike.stream().anyMatch(period -> period % 100 == 12 && monthLike.contains(period + 89));
        if (!monthLike.isEmpty() && (!named || yearsOfTwelve)) {
            throw plan.question(
                    0,
                    Remark.of(
                            "this is ambiguous: its periods could be months, which cannot be read",
                            "if they are weeks, say so with --periods weeks",
                            "periods",
                            List.of("weeks")));
        }
        if (monthEdges.size() >= MIN_MONTHS
                && monthEdges.stream().map(YearMonth::from).distinct().count() == monthEdges.size()
                && (plan.feed() == Feed.SARI || plan.layout().isInferred())) {
            throw plan.refusal(
                    "it has one date in each month; months cannot be read, and a spreadsheet may have turned weeks such as 2024-05 into these");
        }
    }
}
