package io.undercount.connectors.internal;

import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A week as it was spelt.
 *
 * @param calendar null unless the spelling tells
 * @param couldBeMonth whether it is only a year and a number up to 12
 */
public record WeekLabel(int year, int week, @Nullable WeekCalendar calendar, boolean couldBeMonth) {
    private static final String YEAR = "((?:19|20)\\d\\d|\\d{4}(?=-?[Ww]\\d))";
    private static final String WORD =
            "(?:epi ?)?(?:w|wk|week|ew|s|se|sem|semana|semaine|settimana|kw|woche|v|u|uge|第)\\.?";
    private static final Pattern YEAR_FIRST =
            Pattern.compile("(?i)" + YEAR + "[-_/., 年]{0,3}(sun)?(" + WORD + ")?[-_ ]?(\\d{1,2})[週周]?");
    private static final Pattern WEEK_FIRST =
            Pattern.compile("(?i)(" + WORD + ")?[-_ ]?(\\d{1,2})\\.?(?:[-_/., ]{1,3}| of | de )" + YEAR);
    private static final Pattern PREFIXED = Pattern.compile("(?i)(kalw|" + WORD + ")[-_ ]?" + YEAR + "[-_/ ]?(\\d\\d)");
    private static final Pattern NUMBER = Pattern.compile("(?i)(?:" + WORD + ")?[-_ ]?(\\d{1,2})(?:\\.0+)?");
    private static final Pattern RANGE = Pattern.compile(
            "(?i)(.{6,20}?)(?: ?[–—~] ?| - | to | a | al | au | bis |(?<=\\d{4}-\\d\\d-\\d\\d)[/_]|(?<=[./]\\d{4})-)(.{6,20})");
    private static final Pattern OWN_FIRST_DAY =
            Pattern.compile("((?:19|20)\\d\\d)(Wed|Thu|Sat)W(5[0-3]|[1-4]\\d|[1-9])");
    private static final int LONGEST = 45;

    /** Empty for a date, and for whatever else is no week. */
    public static Optional<WeekLabel> of(String cell) {
        String text = cell.endsWith(".0") && cell.length() == 8 ? cell.substring(0, 6) : cell;
        Matcher parts = YEAR_FIRST.matcher(text);
        if (text.length() > LONGEST) {
            return Optional.empty();
        }
        Matcher own = OWN_FIRST_DAY.matcher(text);
        if (own.matches()) {
            return Optional.of(byMiddleDay(own));
        }
        // Five digits are a spreadsheet's date, and 2024.1 may have lost a zero.
        if (parts.matches() && !text.matches("\\d{4}\\.?\\d")) {
            return Optional.of(label(
                    parts.group(1), parts.group(4), parts.group(3), parts.group(2) == null ? null : WeekCalendar.EPI));
        }
        if (parts.usePattern(PREFIXED).matches()) {
            return Optional.of(label(parts.group(2), parts.group(3), parts.group(1), null));
        }
        return parts.usePattern(WEEK_FIRST).matches()
                ? Optional.of(label(parts.group(3), parts.group(2), parts.group(1), null))
                : Optional.empty();
    }

    /** DHIS2 also has weeks from Wednesday, Thursday and Saturday. Each is taken as the ISO week that has most of its days. */
    private static WeekLabel byMiddleDay(Matcher parts) {
        DayOfWeek first = Stream.of(DayOfWeek.values())
                .filter(day -> day.name().regionMatches(true, 0, parts.group(2), 0, 3))
                .findFirst()
                .orElseThrow();
        LocalDate start =
                LocalDate.of(Integer.parseInt(parts.group(1)), 1, 4).with(TemporalAdjusters.previousOrSame(first));
        EpiWeek week = WeekCalendar.ISO.weekOf(
                start.plusWeeks(Integer.parseInt(parts.group(3)) - 1L).plusDays(3));
        return new WeekLabel(week.year(), week.week(), WeekCalendar.ISO, false);
    }

    private static WeekLabel label(String year, String week, @Nullable String word, @Nullable WeekCalendar calendar) {
        int number = Integer.parseInt(week);
        return new WeekLabel(Integer.parseInt(year), number, calendar, word == null && number <= 12);
    }

    /** Of a week without its year, such as "W05". */
    public static OptionalInt number(String text) {
        Matcher parts = NUMBER.matcher(text);
        return parts.matches() ? OptionalInt.of(Integer.parseInt(parts.group(1))) : OptionalInt.empty();
    }

    /** The first and the last day of a range, as they were spelt. */
    public static Optional<List<String>> range(String text) {
        Matcher parts = RANGE.matcher(text);
        return text.length() <= LONGEST && parts.matches()
                ? Optional.of(List.of(parts.group(1).strip(), parts.group(2).strip()))
                : Optional.empty();
    }

    /** Statistical offices keep what has no known week in week 99. */
    public boolean isUnknown() {
        return week == 99;
    }
}
