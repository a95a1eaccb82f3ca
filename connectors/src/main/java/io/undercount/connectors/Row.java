package io.undercount.connectors;

import io.undercount.schemas.BadReportException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One row of a table, read cell by cell. A cell that cannot be read raises a {@link BadReportException}. */
final class Row {
    /** How R, pandas and databases write a missing number. In a name, these are names. */
    private static final Set<String> UNKNOWN = Set.of("", "na", "n/a", "nan", "null");

    private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,18}(\\.0{1,2})?");
    private static final Pattern SCIENTIFIC = Pattern.compile("[+-]?\\d(\\.\\d{1,17})?[eE]\\+?\\d{1,2}");
    private static final DateTimeFormatter DATE_TIME = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendPattern("[XXX][XX][X]")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT)
            .withZone(ZoneOffset.UTC);

    private final Map<String, Integer> columns;
    private final List<String> cells;

    Row(Map<String, Integer> columns, List<String> cells) {
        this.columns = columns;
        this.cells = cells;
    }

    /** Empty if the table lacks the column. */
    String text(String column) {
        Integer index = columns.get(column);
        return index == null ? "" : cells.get(index).strip();
    }

    @Nullable
    String optionalText(String column) {
        String text = text(column);
        return text.isEmpty() ? null : text;
    }

    private boolean isUnknown(String column) {
        return UNKNOWN.contains(text(column).toLowerCase(Locale.ROOT));
    }

    @Nullable
    Long count(String column) {
        if (isUnknown(column)) {
            return null;
        }
        String text = text(column);
        if (!WHOLE.matcher(text).matches() && !SCIENTIFIC.matcher(text).matches()) {
            throw bad(column, "a whole number");
        }
        try {
            return new BigDecimal(text).longValueExact();
        } catch (ArithmeticException e) {
            throw bad(column, "a whole number");
        }
    }

    int integer(String column) {
        Long value = count(column);
        if (value == null || value != value.intValue()) {
            throw bad(column, "a whole number");
        }
        return value.intValue();
    }

    <E extends Enum<E>> E choice(String column, Class<E> type) {
        for (E choice : type.getEnumConstants()) {
            if (choice.name().equalsIgnoreCase(text(column))) {
                return choice;
            }
        }
        throw bad(column, Arrays.stream(type.getEnumConstants()).map(Enum::name).collect(Collectors.joining(" or ")));
    }

    <E extends Enum<E>> E choice(String column, E fallback) {
        return text(column).isEmpty() ? fallback : choice(column, fallback.getDeclaringClass());
    }

    LocalDate date(String column) {
        try {
            return LocalDate.parse(text(column));
        } catch (DateTimeException e) {
            throw bad(column, "a date such as 2020-05-28");
        }
    }

    boolean flag(String column) {
        return switch (text(column).toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0", "" -> false;
            default -> throw bad(column, "true or false");
        };
    }

    /** A date stands for its first moment, and a time without an offset is in UTC. */
    Instant instant(String column, Instant fallback) {
        if (isUnknown(column)) {
            return fallback;
        }
        String text = text(column);
        try {
            return text.length() <= 10
                    ? LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant()
                    : DATE_TIME.parse(text.replace(' ', 'T'), Instant::from).truncatedTo(ChronoUnit.MILLIS);
        } catch (DateTimeException e) {
            throw bad(column, "a date or time such as 2020-05-28 or 2020-05-28T14:00:00Z");
        }
    }

    private BadReportException bad(String column, String expected) {
        String text = text(column);
        if (text.isEmpty()) {
            return new BadReportException(column + " is empty");
        }
        String shown = text.length() > 40 ? text.substring(0, 40) + "…" : text;
        return new BadReportException(column + " is '" + shown + "', not " + expected);
    }
}
