package io.undercount.connectors.cell;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date, or a date and a time, as it was spelt.
 *
 * @param readings the day under each order that gives one
 * @param time the time of day; null if none was given
 */
public record Stamp(
        Map<DateOrder, LocalDate> readings, @Nullable OffsetTime time) {
    private static final int LONGEST = 60;
    private static final Pattern WITH_TIME = Pattern.compile(
            "(?i)(.+?)(?:T|,? )(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)? ?([AP]M)? ?(?:Z|UTC|GMT)? ?([+-]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern YEAR_FIRST =
            Pattern.compile("(\\d{4})(?:[-/.年] ?(\\d{1,2})[-/.月] ?(\\d{1,2})[日.]?|(\\d\\d)(\\d\\d))");
    private static final Pattern NUMERIC = Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)");
    private static final Pattern DAY_AND_NAME = Pattern.compile(
            "(?:\\p{L}+,? )?(\\d{1,2})(?:st|nd|rd|th)?(?: de)?[-/. ]*(\\p{L}{3,})(?: de)?[-/., ]*(\\d{4}|\\d\\d)");
    private static final Pattern NAME_AND_DAY =
            Pattern.compile("(?:\\p{L}+,? )?(\\p{L}{3,})[-/. ]+(\\d{1,2})(?:st|nd|rd|th)?[-/., ]+(\\d{4}|\\d\\d)");
    private static final Pattern SERIAL = Pattern.compile("([2-6]\\d{4}(?:[.,]\\d+)?)(?:e0)?");
    private static final Pattern EPOCH_MILLIS = Pattern.compile("\\d{12,13}");

    /** How months' names begin in English, Portuguese, Spanish, French, Italian and German. */
    private static final List<Pattern> MONTHS = Stream.of(
                    "jan|ene|gen",
                    "fe[bv]",
                    "mar|mrz",
                    "a[bpv]r",
                    "ma[yig]",
                    "jun|juin|giu",
                    "jul|juil|lug",
                    "aug|ago|aou",
                    "se[pt]",
                    "o[ckut]t",
                    "nov",
                    "de[cz]|dic")
            .map(Pattern::compile)
            .toList();

    /** Empty if the text is no date in any order. */
    public static Optional<Stamp> of(String cell, LocalDate dayZero) {
        String text = Text.narrow(cell);
        try {
            return Optional.ofNullable(text.length() > LONGEST ? null : parse(text, dayZero))
                    .filter(stamp -> !stamp.readings.isEmpty());
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static Stamp parse(String text, LocalDate dayZero) {
        Matcher parts = WITH_TIME.matcher(text);
        if (text.indexOf(':') > 0 && parts.matches()) {
            return new Stamp(readings(parts.group(1)), time(parts));
        }
        parts = SERIAL.matcher(text);
        if (parts.matches()) {
            long seconds = Math.round(Double.parseDouble(parts.group(1).replace(',', '.')) * 86_400);
            return at(dayZero.atStartOfDay().plusSeconds(seconds).atOffset(ZoneOffset.UTC));
        }
        return EPOCH_MILLIS.matcher(text).matches()
                ? at(Instant.ofEpochMilli(Long.parseLong(text)).atOffset(ZoneOffset.UTC))
                : new Stamp(readings(text), null);
    }

    private static Stamp at(OffsetDateTime time) {
        return new Stamp(inEveryOrder(time.toLocalDate()), time.toOffsetTime());
    }

    private static OffsetTime time(Matcher parts) {
        int hour = number(parts, 2);
        if (parts.group(6) != null) {
            hour = hour % 12 + (parts.group(6).equalsIgnoreCase("PM") ? 12 : 0);
        }
        int millis = Integer.parseInt((requireNonNullElse(parts.group(5), "") + "000").substring(0, 3));
        return OffsetTime.of(
                hour,
                number(parts, 3),
                parts.group(4) == null ? 0 : number(parts, 4),
                millis * 1_000_000,
                ZoneOffset.of(requireNonNullElse(parts.group(7), "Z")));
    }

    private static Map<DateOrder, LocalDate> readings(String text) {
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            int month = parts.group(2) == null ? 4 : 2;
            return inEveryOrder(LocalDate.of(number(parts, 1), number(parts, month), number(parts, month + 1)));
        }
        if (parts.usePattern(NUMERIC).matches()) {
            return numeric(parts);
        }
        if (parts.usePattern(DAY_AND_NAME).matches()) {
            return inEveryOrder(LocalDate.of(year(parts.group(3)), month(parts.group(2)), number(parts, 1)));
        }
        return parts.usePattern(NAME_AND_DAY).matches()
                ? inEveryOrder(LocalDate.of(year(parts.group(3)), month(parts.group(1)), number(parts, 2)))
                : Map.of();
    }

    /** Nobody puts the month first with full stops, and a short year comes first only with hyphens. */
    private static Map<DateOrder, LocalDate> numeric(Matcher parts) {
        Map<DateOrder, LocalDate> readings = new EnumMap<>(DateOrder.class);
        add(readings, DateOrder.DMY, year(parts.group(4)), number(parts, 3), number(parts, 1));
        if (!parts.group(2).equals(".")) {
            add(readings, DateOrder.MDY, year(parts.group(4)), number(parts, 1), number(parts, 3));
        }
        if (parts.group(2).equals("-")
                && parts.group(1).length() == 2
                && parts.group(4).length() == 2) {
            add(readings, DateOrder.YMD, year(parts.group(1)), number(parts, 3), number(parts, 4));
        }
        return readings;
    }

    private static void add(Map<DateOrder, LocalDate> readings, DateOrder order, int year, int month, int day) {
        if (month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day)) {
            readings.put(order, LocalDate.of(year, month, day));
        }
    }

    private static Map<DateOrder, LocalDate> inEveryOrder(LocalDate day) {
        return Map.of(DateOrder.DMY, day, DateOrder.MDY, day, DateOrder.YMD, day);
    }

    /** Two digits are read as POSIX reads them. */
    private static int year(String digits) {
        int year = Integer.parseInt(digits);
        return digits.length() == 4 ? year : year + (year < 69 ? 2000 : 1900);
    }

    private static int month(String name) {
        String folded = Text.folded(name);
        return 1
                + IntStream.range(0, 12)
                        .filter(i -> MONTHS.get(i).matcher(folded).lookingAt())
                        .findFirst()
                        .orElse(-1);
    }

    private static int number(Matcher parts, int group) {
        return Integer.parseInt(parts.group(group));
    }

    /** Whether it is the same day in every order. */
    public boolean isPlain() {
        LocalDate day = readings.get(DateOrder.YMD);
        return day != null && day.equals(readings.get(DateOrder.DMY)) && day.equals(readings.get(DateOrder.MDY));
    }

    /** Whether it can be two days. */
    public boolean isAmbiguous() {
        return readings.values().stream().distinct().count() > 1;
    }

    /** The day as written, whatever its offset; null if the file's order gives none. */
    public @Nullable LocalDate day(Supplier<DateOrder> filesOrder) {
        return readings.get(isPlain() ? DateOrder.YMD : filesOrder.get());
    }

    /** A date stands for its first moment, and a time without an offset is in UTC. */
    public Instant on(LocalDate day) {
        return (time == null ? day.atStartOfDay().atOffset(ZoneOffset.UTC) : day.atTime(time)).toInstant();
    }
}
