package io.undercount.connectors.layout;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row of a table, read field by field. A cell that cannot be read raises a {@link BadReportException}. */
public final class Row {
    /** Among the overrides: the number of the column, in a table that has one for each period or region. */
    static final String COLUMN = "column";

    private static final Pattern TOTAL =
            Pattern.compile("(?iu)(grand |sub-?)?total(s|e|es| geral| general)?:?|totais|gesamt|合计|总计");

    private final Binding binding;
    private final long line;
    private final List<String> cells;
    private final Map<String, String> overrides;

    private final @Nullable Set<String> only;

    public Row(Binding binding, long line, List<String> cells) {
        this(binding, line, cells, Map.of(), null);
    }

    private Row(
            Binding binding, long line, List<String> cells, Map<String, String> overrides, @Nullable Set<String> only) {
        this.binding = binding;
        this.line = line;
        this.cells = cells;
        this.overrides = overrides;
        this.only = only;
    }

    /** The same row, with other texts for some fields. */
    Row with(Map<String, String> fields) {
        Map<String, String> all = overrides.isEmpty() ? fields : new HashMap<>(overrides);
        if (!overrides.isEmpty()) {
            all.putAll(fields);
        }
        return new Row(binding, line, cells, all, only);
    }

    /** The same row, with these counts and no others. */
    Row only(Map<String, String> counts) {
        return new Row(binding, line, cells, with(counts).overrides, counts.keySet());
    }

    boolean gives(String count) {
        return only == null ? binding.has(count) : only.contains(count);
    }

    List<String> countFields() {
        return Stream.concat(ReportCounts.FIELDS.stream(), binding.pathogenFields().stream())
                .filter(field -> gives(field)
                        || (field.equals("population")
                                && binding.has(field)
                                && only != null
                                && !only.isEmpty()
                                && !binding.has("indicator")))
                .toList();
    }

    /** In a wide table, the cell alone. */
    Optional<String> cellAcross() {
        return Optional.ofNullable(overrides.get(COLUMN)).map(column -> cell(Integer.parseInt(column) - 1));
    }

    public long line() {
        return line;
    }

    /** The line, and the column too if the row holds many reports. */
    public String place() {
        return line + (overrides.containsKey(COLUMN) ? ":" + overrides.get(COLUMN) : "");
    }

    public List<String> cells() {
        return cells;
    }

    /** Comments, totals and a header that comes again are no data. */
    public Optional<String> whyNoData() {
        String first = cell(0);
        if (isComment(first)) {
            return Optional.of("comments");
        }
        List<String> header = binding.header().cells();
        if (first.equals(header.get(0))
                && IntStream.range(0, header.size()).allMatch(i -> cell(i).equals(header.get(i)))) {
            return Optional.of("repeated headers");
        }
        boolean total = isTotal(raw("region"))
                || isTotal(raw("date"))
                || isTotal(raw("epi_year"))
                || isTotal(raw("epi_week"))
                || isTotal(raw("week"))
                || isSubtotal();
        return total || (isTotal(first) && raw("region").isEmpty()) ? Optional.of("totals") : Optional.empty();
    }

    /** A spreadsheet calls the sum of the districts of East "East Total", in the column of the districts or in that of East. */
    private boolean isSubtotal() {
        String parent = raw("parent");
        String region = raw("region");
        String label = region.isEmpty() ? parent : region;
        int rest = label.length() - "Total ".length();
        if (parent.isEmpty() || rest < 1) {
            return false;
        }
        String whole = label.regionMatches(true, rest, " Total", 0, 6)
                ? label.substring(0, rest)
                : label.regionMatches(true, 0, "Total ", 0, 6) ? label.substring(6) : null;
        return whole != null && (label.equals(parent) || whole.equalsIgnoreCase(parent));
    }

    private boolean isComment(String first) {
        if (first.startsWith("#") || first.startsWith("```")) {
            return cells.stream().skip(1).allMatch(cell -> cell.isBlank() || cell.startsWith("#"))
                    || first.matches("#[ #].*");
        }
        return binding.layout().isInferred()
                && cells.stream().skip(1).allMatch(String::isBlank)
                && first.matches(".*\\p{L}.* .* .*|.*: .*");
    }

    private static boolean isTotal(String text) {
        // The pattern is slow, and most texts can be ruled out by their first and third letters.
        return text.length() > 1
                && "tTgGsS合总".indexOf(text.charAt(0)) >= 0
                && (text.length() == 2 || "tTaAsSbB".indexOf(text.charAt(2)) >= 0)
                && TOTAL.matcher(text).matches();
    }

    public void checkWidth() {
        int width = binding.header().cells().size();
        boolean tooShort = cells.size() < width && binding.table().statesEveryCell();
        if (tooShort
                || (cells.size() > width
                        && binding.table().statesEveryCell()
                        && !cells.subList(width, cells.size()).stream().allMatch(String::isBlank))) {
            throw new BadReportException("the row has " + cells.size() + " cells, and the header " + width);
        }
    }

    public Optional<String> whyNotKept() {
        for (Filter filter : binding.filters()) {
            if (!filter.values().contains(Text.folded(cell(filter.column())))) {
                return Optional.of(filter.reason());
            }
        }
        return Optional.empty();
    }

    String cell(int column) {
        return column < cells.size() ? Text.clean(cells.get(column)) : "";
    }

    private String raw(String field) {
        String override = overrides.get(field);
        Binding.Source source = binding.source(field);
        if (override != null || source == null) {
            return requireNonNullElse(override, "");
        }
        for (int column : source.columns()) {
            String text = cell(column);
            if (!text.isEmpty()) {
                return source.translations().isEmpty()
                        ? text
                        : source.translations().getOrDefault(Text.folded(text), text);
            }
        }
        return source.value();
    }

    /** Empty if the table lacks the field. */
    String text(String field) {
        String text = raw(field);
        if (text.indexOf('\uFFFD') >= 0) {
            binding.table().encodingDoubt().ifPresent(doubt -> {
                throw new UnreadableInputException(binding.file() + ":" + line, doubt);
            });
            throw new BadReportException(field + " is not in the encoding of the rest of the file");
        }
        return text;
    }

    boolean isUnknown(String field) {
        return Blanks.isMissing(text(field));
    }

    /** Null if it is missing or suppressed. */
    @Nullable
    Long count(String field) {
        String text = text(field);
        long simple = Numeral.simple(text);
        if (simple >= 0 || Blanks.isUnknown(text)) {
            return simple >= 0 ? simple : null;
        }
        double value = number(field, true);
        // Some exporters leave a rounding error in the last digit.
        if (Math.abs(value - Math.rint(value)) > 1e-6 || Math.abs(value) > 1e15) {
            throw bad(field, "a whole number");
        }
        return Math.round(value);
    }

    /** Estimates of a population often have decimals. */
    @Nullable
    Long rounded(String field) {
        return Blanks.isUnknown(text(field)) ? null : Math.round(number(field, true));
    }

    @Nullable
    Double real(String field) {
        return Blanks.isUnknown(text(field)) ? null : number(field, false);
    }

    private double number(String field, boolean whole) {
        Numeral numeral = Numeral.of(Blanks.withoutMark(text(field)))
                .orElseThrow(() -> bad(field, whole ? "a whole number" : "a number"));
        return numeral.value(() -> binding.conventions().decimalMark(numeral, whole, line))
                .doubleValue();
    }

    int integer(String field) {
        Long value = count(field);
        if (value == null || value != value.intValue()) {
            throw bad(field, "a whole number");
        }
        return value.intValue();
    }

    <E extends Enum<E>> E choice(String field, Class<E> type) {
        String text = Text.folded(text(field));
        for (E choice : type.getEnumConstants()) {
            if (choice.name().replace("_", "").equals(text)) {
                return choice;
            }
        }
        throw bad(field, Arrays.stream(type.getEnumConstants()).map(Enum::name).collect(Collectors.joining(" or ")));
    }

    <E extends Enum<E>> E choice(String field, E fallback) {
        return isUnknown(field) ? fallback : choice(field, fallback.getDeclaringClass());
    }

    boolean flag(String field) {
        return switch (text(field).toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1", "1.0" -> true;
            case "false", "f", "no", "n", "0", "0.0", "" -> false;
            default -> throw bad(field, "true or false");
        };
    }

    LocalDate date(String field) {
        return binding.conventions().day(text(field), () -> day(field, stamp(field)));
    }

    @Nullable
    Instant instant(String field) {
        if (isUnknown(field)) {
            return null;
        }
        // Some publishers number their issues by the week in which they came out.
        Optional<WeekLabel> issue = text(field).length() == 6
                ? WeekLabel.of(text(field)).filter(label -> label.week() >= 1 && label.week() <= 53)
                : Optional.empty();
        if (issue.isPresent()) {
            return WeekCalendar.EPI
                    .lastDayOf(new EpiWeek(issue.get().year(), issue.get().week()))
                    .atStartOfDay(ZoneOffset.UTC)
                    .toInstant();
        }
        return binding.conventions().instant(text(field), () -> {
            Stamp stamp = stamp(field);
            return stamp.on(day(field, stamp));
        });
    }

    private Stamp stamp(String field) {
        return Stamp.of(text(field), binding.table().dayZero())
                .orElseThrow(() -> bad(field, "a date such as 2020-05-28"));
    }

    private LocalDate day(String field, Stamp stamp) {
        LocalDate day = stamp.day(binding.conventions()::order);
        if (day == null) {
            throw bad(field, "a date with the " + binding.conventions().order());
        }
        return day;
    }

    BadReportException bad(String field, String expected) {
        String text = text(field);
        if (text.isEmpty()) {
            return new BadReportException(field + " is empty");
        }
        return new BadReportException(
                field + " is " + (binding.isPrivate() ? "" : Text.quoted(text) + ", ") + "not " + expected);
    }
}
