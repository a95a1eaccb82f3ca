package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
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
    public static final String COLUMN = "column";

    /** The fields that are added up, apart from those of each pathogen. */
    public static final List<String> COUNTS =
            List.of("total", "confirmed", "tested", "population", "new_cases", "new_deaths", "new_recovered", "index");

    private static final Pattern TOTAL =
            Pattern.compile("(?iu)(grand |sub-?)?total(s|e|es| geral| general)?:?|totais|gesamt|合计|总计");

    private final Plan plan;
    private final long line;
    private final List<String> cells;
    private final Map<String, String> overrides;

    private final @Nullable Set<String> only;

    public Row(Plan plan, long line, List<String> cells) {
        this(plan, line, cells, Map.of(), null);
    }

    private Row(Plan plan, long line, List<String> cells, Map<String, String> overrides, @Nullable Set<String> only) {
        this.plan = plan;
        this.line = line;
        this.cells = cells;
        this.overrides = overrides;
        this.only = only;
    }

    /** The same row, with other texts for some fields. */
    public Row with(Map<String, String> fields) {
        Map<String, String> all = overrides.isEmpty() ? fields : new HashMap<>(overrides);
        if (!overrides.isEmpty()) {
            all.putAll(fields);
        }
        return new Row(plan, line, cells, all, only);
    }

    /** The same row, with these counts and no others. */
    public Row only(Map<String, String> counts) {
        return new Row(plan, line, cells, with(counts).overrides, counts.keySet());
    }

    public boolean gives(String count) {
        return only == null ? plan.has(count) : only.contains(count);
    }

    public List<String> countFields() {
        return Stream.concat(COUNTS.stream(), plan.pathogenFields().stream())
                .filter(field -> gives(field)
                        || (field.equals("population")
                                && plan.has(field)
                                && only != null
                                && !only.isEmpty()
                                && !plan.has("indicator")))
                .toList();
    }

    /** In a wide table, the cell alone. */
    public Optional<String> cellAcross() {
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
        List<String> header = plan.header().cells();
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
        return plan.layout().isInferred()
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
        int width = plan.header().cells().size();
        boolean tooShort = cells.size() < width && plan.table().statesEveryCell();
        if (tooShort
                || (cells.size() > width
                        && plan.table().statesEveryCell()
                        && !cells.subList(width, cells.size()).stream().allMatch(String::isBlank))) {
            throw new BadReportException("the row has " + cells.size() + " cells, and the header " + width);
        }
    }

    public Optional<String> whyNotKept() {
        for (Filter filter : plan.filters()) {
            if (!filter.keeps(cells)) {
                return Optional.of(filter.reason());
            }
        }
        return Optional.empty();
    }

    public String cell(int column) {
        return column < cells.size() ? Text.clean(cells.get(column)) : "";
    }

    private String raw(String field) {
        String override = overrides.get(field);
        Fields.Source source = plan.source(field);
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
    public String text(String field) {
        String text = raw(field);
        if (text.indexOf('\uFFFD') >= 0) {
            plan.table().encodingDoubt().ifPresent(doubt -> {
                throw new Refusal(plan.file() + ":" + line, Refusal.ENCODING, Refusal.NAME_THE_ENCODING);
            });
            throw new BadReportException(field + " is not in the encoding of the rest of the file");
        }
        return text;
    }

    public boolean isUnknown(String field) {
        return Blanks.isMissing(text(field));
    }

    /** Null if it is missing or suppressed. */
    public @Nullable Long count(String field) {
        String text = text(field);
        long simple = Numeral.simple(text);
        if (simple >= 0 || Blanks.isUnknown(text)) {
            return simple >= 0 ? simple : null;
        }
        double value = number(field, true);
        // Some exporters leave a rounding error in the last digit.
        if (Math.abs(value - Math.rint(value)) > 1e-6 || Math.abs(value) > 1e15) {
            plan.conventions().noteFraction();
            throw bad(field, "a whole number");
        }
        return Math.round(value);
    }

    /** Estimates of a population often have decimals. */
    public @Nullable Long rounded(String field) {
        return Blanks.isUnknown(text(field)) ? null : Math.round(number(field, true));
    }

    public @Nullable Double real(String field) {
        return Blanks.isUnknown(text(field)) ? null : number(field, false);
    }

    private double number(String field, boolean whole) {
        Numeral numeral = Numeral.of(Blanks.withoutMark(text(field)))
                .orElseThrow(() -> bad(field, whole ? "a whole number" : "a number"));
        return numeral.value(() -> plan.conventions().decimalMark(numeral, whole, line))
                .doubleValue();
    }

    public int integer(String field) {
        Long value = count(field);
        if (value == null || value != value.intValue()) {
            throw bad(field, "a whole number");
        }
        return value.intValue();
    }

    public <E extends Enum<E>> E choice(String field, Class<E> type) {
        String text = Text.folded(text(field));
        for (E choice : type.getEnumConstants()) {
            if (choice.name().replace("_", "").equals(text)) {
                return choice;
            }
        }
        throw bad(field, Arrays.stream(type.getEnumConstants()).map(Enum::name).collect(Collectors.joining(" or ")));
    }

    public <E extends Enum<E>> E choice(String field, E fallback) {
        return isUnknown(field) ? fallback : choice(field, fallback.getDeclaringClass());
    }

    public boolean flag(String field) {
        return switch (text(field).toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1", "1.0" -> true;
            case "false", "f", "no", "n", "0", "0.0", "" -> false;
            default -> throw bad(field, "true or false");
        };
    }

    public LocalDate date(String field) {
        return plan.conventions().day(text(field), () -> {
            Stamp stamp = stamp(field);
            ZoneId zone = plan.choices().zone();
            return zone != null && UtcMidnights.hasTime(text(field))
                    ? LocalDate.ofInstant(stamp.on(day(field, stamp)), zone)
                    : day(field, stamp);
        });
    }

    /** For a row of which only the places are known. */
    boolean namesAPlace() {
        return !raw("region").isEmpty()
                && !isTotal(raw("region"))
                && !isSubtotal()
                && cells.stream().noneMatch(cell -> cell.indexOf('\uFFFD') >= 0);
    }

    public @Nullable Instant instant(String field) {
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
        return plan.conventions().instant(text(field), () -> {
            Stamp stamp = stamp(field);
            return stamp.on(day(field, stamp));
        });
    }

    private Stamp stamp(String field) {
        return Stamp.of(text(field), plan.table().dayZero()).orElseThrow(() -> bad(field, "a date such as 2020-05-28"));
    }

    private LocalDate day(String field, Stamp stamp) {
        LocalDate day = stamp.day(plan.conventions()::order);
        if (day == null) {
            throw bad(field, "a date with the " + plan.conventions().order());
        }
        return day;
    }

    public BadReportException bad(String field, String expected) {
        String text = text(field);
        if (text.isEmpty()) {
            return new BadReportException(field + " is empty");
        }
        return new BadReportException(
                field + " is " + (plan.isPrivate() ? "" : Text.quoted(text) + ", ") + "not " + expected);
    }
}
