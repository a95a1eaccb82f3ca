package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Holds a table's week numbers against the dates beside them. Offices number weeks in their own ways, so the dates outrank them. */
final class WeekDates {
    private final Plan plan;
    private final Column dates;
    private final Map<LocalDate, WeekLabel> labels = new TreeMap<>();

    private WeekDates(Plan plan, Column dates) {
        this.plan = plan;
        this.dates = dates;
        plan.profile().scanSample((line, cells) -> {
            Row row = new Row(plan, line, cells);
            if (row.whyNoData().or(row::whyNotKept).isEmpty()) {
                labelOf(row).ifPresent(label -> dayOf(row).ifPresent(day -> labels.putIfAbsent(day, label)));
            }
            return true;
        });
    }

    static Plan checked(Plan plan) {
        if (!plan.layout().isGeneric()
                || plan.across().isPresent()
                || Stream.of("calendar", "date", "day", "days").anyMatch(plan::has)
                || plan.isPrivate()) {
            return plan;
        }
        Set<Integer> taken = plan.taken();
        List<WeekDates> witnesses = plan.profile().columns().stream()
                .filter(column -> !taken.contains(column.index())
                        && !column.has(Trait.PUBLISHED)
                        && column.isDates()
                        && column.weekday().isPresent())
                .map(column -> new WeekDates(plan, column))
                .filter(WeekDates::isWitness)
                .toList();
        WeekCalendar calendar = plan.choices().calendarOrUsual();
        WeekCalendar other = calendar == WeekCalendar.ISO ? WeekCalendar.EPI : WeekCalendar.ISO;
        if (witnesses.isEmpty()
                || witnesses.stream()
                        .anyMatch(witness -> witness.strays(calendar).isEmpty())) {
            return plan;
        }
        if (!plan.isGiven("calendar")
                && witnesses.stream().anyMatch(witness -> witness.strays(other).isEmpty())) {
            return plan.with(Amendment.of(
                    "calendar",
                    other.toAvro().name(),
                    Remark.of("by its dates, its weeks are numbered in the " + other + " calendar")));
        }
        return plan.with(witnesses.get(0).amendment(calendar));
    }

    private Optional<WeekLabel> labelOf(Row row) {
        long year = Numeral.simple(row.text("epi_year"));
        OptionalInt number = WeekLabel.number(row.text("epi_week"));
        return (year > 0 && year < 9999 && number.isPresent()
                        ? Optional.of(new WeekLabel((int) year, number.getAsInt(), null, false))
                        : WeekLabel.of(row.text("week")))
                .filter(label -> !label.isUnknown());
    }

    /** In the order that makes all its dates one weekday. */
    private Optional<LocalDate> dayOf(Row row) {
        return Stamp.of(row.cell(dates.index()), plan.table().dayZero())
                .flatMap(stamp -> dates.orderOfWeeks().map(stamp.readings()::get))
                .filter(day -> day.getYear() > 1000 && day.getYear() < 9999);
    }

    /** A date that never falls in its row's week, and is not called its start or end, is that of something else. */
    private boolean isWitness() {
        return !labels.isEmpty()
                && labels.size() >= 0.8 * Set.copyOf(labels.values()).size()
                && (labels.size() > 1 || dates.values().size() == 1)
                && (dates.has(Trait.WEEK)
                        || (labels.size() > 1
                                && (toMidweek() != 0
                                        || strays(plan.choices().calendarOrUsual())
                                                        .size()
                                                < labels.size())));
    }

    private int toMidweek() {
        return dates.has(Trait.END) ? -3 : dates.has(Trait.START) ? 3 : 0;
    }

    private List<LocalDate> strays(WeekCalendar calendar) {
        return labels.entrySet().stream()
                .filter(row -> {
                    EpiWeek week = requireNonNullElse(row.getValue().calendar(), calendar)
                            .weekOf(row.getKey().plusDays(toMidweek()));
                    return week.year() != row.getValue().year()
                            || week.week() != row.getValue().week();
                })
                .map(Map.Entry::getKey)
                .toList();
    }

    private Amendment amendment(WeekCalendar calendar) {
        LocalDate day = strays(calendar).get(0);
        WeekLabel label = requireNonNull(labels.get(day));
        String text = "its week numbers disagree with %s: week %d of %d has %s, which is in %s"
                .formatted(
                        Text.quoted(dates.name()),
                        label.week(),
                        label.year(),
                        day,
                        calendar.weekOf(day.plusDays(toMidweek())));
        if (Stream.of("week", "epi_week", "epi_year")
                .anyMatch(field -> plan.isGiven("column." + field) || plan.isGiven("value." + field))) {
            return new Amendment(Map.of(), Remark.of(text + "; the numbers are read, as you have said"));
        }
        Map<String, String> options =
                new HashMap<>(Map.of("column.epi_year", "", "column.epi_week", "", "column.week", ""));
        options.put(plan.feed() == Feed.SARI ? "column.week" : "column.date", dates.reference());
        options.put("date-order", dates.orderOfWeeks().orElseThrow().name().toLowerCase(Locale.ROOT));
        if (toMidweek() != 0) {
            options.put("periods", toMidweek() > 0 ? "week-starts" : "week-ends");
        }
        return new Amendment(options, Remark.of(text + "; the dates are read"));
    }
}
