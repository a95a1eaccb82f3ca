package io.undercount.analysis.internal.totals;

import static java.util.Objects.requireNonNullElse;

import io.undercount.settings.BadSettingException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The periods that are asked for: those of a length between two dates, or without a length, all that lies between them.
 *
 * @param since null for the start of each series
 * @param until null for its end
 */
public record Periods(
        @Nullable Length length,
        @Nullable LocalDate since,
        @Nullable LocalDate until) {
    /** Those that the topic holds. */
    public static final Periods MONTHS = new Periods(Length.MONTH, null, null);

    /** How long a period is. A season runs from July to June, so that it holds a northern winter whole. */
    public enum Length {
        MONTH(1, 1),
        QUARTER(3, 1),
        YEAR(12, 1),
        SEASON(12, 7);

        private final int months;
        private final int firstMonth;

        Length(int months, int firstMonth) {
            this.months = months;
            this.firstMonth = firstMonth;
        }

        LocalDate startOf(LocalDate day) {
            return day.withDayOfMonth(1).minusMonths(Math.floorMod(day.getMonthValue() - firstMonth, months));
        }

        String label(LocalDate start) {
            return switch (this) {
                case MONTH -> YearMonth.from(start).toString();
                case QUARTER -> start.getYear() + "-Q" + start.get(IsoFields.QUARTER_OF_YEAR);
                case YEAR -> String.valueOf(start.getYear());
                case SEASON ->
                    start.getYear() + "/" + String.valueOf(start.getYear() + 1).substring(2);
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Both days are included, and numbered from 1970. */
    record Span(String label, int from, int to) {}

    /**
     * From what a user has given, where the empty length is none.
     *
     * @throws BadSettingException if there is no such length, or no day between the dates
     */
    public static Periods of(String length, @Nullable LocalDate since, @Nullable LocalDate until) {
        if (since != null && until != null && since.isAfter(until)) {
            throw new BadSettingException("the period starts on " + since + ", which is after its end on " + until);
        }
        if (length.isEmpty()) {
            return since == null && until == null ? MONTHS : new Periods(null, since, until);
        }
        return new Periods(
                Stream.of(Length.values())
                        .filter(each -> each.name().equalsIgnoreCase(length))
                        .findFirst()
                        .orElseThrow(() -> new BadSettingException("a period is a month, quarter, year or season")),
                since,
                until);
    }

    /** Unless these are chosen already, those that a filter on {@code period} asks for, such as years for 2020. */
    public Periods orAsIn(List<String> labels) {
        return Stream.of(Length.values())
                .filter(each -> equals(MONTHS)
                        && !labels.isEmpty()
                        && labels.stream()
                                .allMatch(label -> label.replaceAll("\\d", "0")
                                        .equals(each.label(LocalDate.EPOCH).replaceAll("\\d", "0"))))
                .findFirst()
                .map(each -> new Periods(each, null, null))
                .orElse(this);
    }

    /** The same as the API's parameters. */
    public List<Map.Entry<String, String>> parameters() {
        return equals(MONTHS)
                ? List.of()
                : Stream.of(
                                Map.entry("by", Objects.toString(length, "")),
                                Map.entry("since", Objects.toString(since, "")),
                                Map.entry("until", Objects.toString(until, "")))
                        .filter(parameter -> !parameter.getValue().isEmpty())
                        .toList();
    }

    /** Those that a series between two days has a part in, in order. */
    List<Span> within(LocalDate first, LocalDate last) {
        LocalDate from = since == null || since.isBefore(first) ? first : since;
        LocalDate to = until == null || until.isAfter(last) ? last : until;
        List<Span> spans = new ArrayList<>();
        if (from.isAfter(to)) {
            return spans;
        }
        if (length == null) {
            LocalDate start = requireNonNullElse(since, first);
            LocalDate end = requireNonNullElse(until, last);
            return List.of(span(start + "/" + end, start, end));
        }
        for (LocalDate start = length.startOf(from); !start.isAfter(to); start = start.plusMonths(length.months)) {
            LocalDate end = start.plusMonths(length.months).minusDays(1);
            spans.add(span(
                    length.label(start),
                    since != null && since.isAfter(start) ? since : start,
                    until != null && until.isBefore(end) ? until : end));
        }
        return spans;
    }

    /** No report lies so far from 1970, and a date that a user gives may. */
    private static Span span(String label, LocalDate from, LocalDate to) {
        return new Span(
                label, (int) Math.max(-1_000_000, from.toEpochDay()), (int) Math.min(1_000_000, to.toEpochDay()));
    }
}
