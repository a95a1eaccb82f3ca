package io.undercount.connectors.internal.profile;

import io.undercount.connectors.cell.DateOrder;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.WeekLabel;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column's name, and a sample of its distinct values. */
public final class Column {
    private static final int MAX_VALUES_IN_ALL = 300_000;
    private static final int MAX_VALUES = 10_000;
    private static final int MAX_TESTED = 300;
    private static final int LONGEST_VALUE = 200;
    private static final double MOST = 0.8;
    private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d{6}");

    private final int index;
    private final String name;
    private final String reference;
    private final Meaning meaning;
    private final LocalDate dayZero;
    private final int capacity;
    private final Set<String> values = new LinkedHashSet<>();
    private @Nullable Boolean numeric;
    private @Nullable List<DateOrder> orderOfWeeks;

    private Column(int index, String name, String reference, LocalDate dayZero, int capacity) {
        this.capacity = capacity;
        this.index = index;
        this.name = name;
        this.reference = reference;
        this.dayZero = dayZero;
        meaning = Meaning.of(name);
    }

    /** The columns of a table, without values as yet. */
    public static List<Column> allOf(List<String> header, LocalDate dayZero) {
        Map<String, Long> uses = header.stream().collect(Collectors.groupingBy(Text::folded, Collectors.counting()));
        List<Column> columns = new ArrayList<>();
        for (String name : header) {
            boolean plain = !Text.folded(name).isEmpty()
                    && uses.getOrDefault(Text.folded(name), 0L) == 1
                    && !name.matches("#.*|.*[|=].*");
            columns.add(new Column(
                    columns.size(),
                    name,
                    plain ? name : "#" + (columns.size() + 1),
                    dayZero,
                    Math.min(MAX_VALUES, MAX_VALUES_IN_ALL / header.size())));
        }
        return columns;
    }

    /** Notes its cell in a row. */
    public void add(List<String> cells) {
        if (values.size() < capacity
                && index < cells.size()
                && cells.get(index).length() <= LONGEST_VALUE
                && values.add(Text.clean(cells.get(index)))) {
            numeric = null;
            orderOfWeeks = null;
        }
    }

    public int index() {
        return index;
    }

    public String name() {
        return name;
    }

    /** What an option calls it: its name, or its number if the name would not do. */
    public String reference() {
        return reference;
    }

    public Meaning meaning() {
        return meaning;
    }

    /** Whether its name has any of these. */
    public boolean has(Trait... traits) {
        return meaning.has(traits);
    }

    /** Without the empty one. */
    public List<String> values() {
        return values.stream().filter(value -> !value.isEmpty()).toList();
    }

    public boolean hasBlanks() {
        return values.contains("");
    }

    /** Whether nearly all its values pass a test, and it has any. */
    public boolean mostly(Predicate<String> test) {
        List<String> known = values.stream()
                .filter(value -> !Blanks.isMissing(value) && !Labels.isTotal(value) && !Labels.isUnknown(value))
                .limit(MAX_TESTED)
                .toList();
        long passed = known.stream().filter(test).count();
        // In a short table, one bad cell is more than a fifth.
        return passed > 0 && (passed >= MOST * known.size() || (passed >= 2 && passed == known.size() - 1));
    }

    public boolean isNumeric() {
        if (numeric == null) {
            numeric = mostly(value -> isNumber(value) || Blanks.isSuppressed(value))
                    && values.stream().anyMatch(Column::isNumber)
                    && !isAges()
                    && !isCompactDates()
                    && !isSerialDates();
        }
        return numeric;
    }

    /** Whether its numbers could be counts. */
    public boolean isWhole() {
        return mostly(value -> Numeral.of(Blanks.withoutMark(value))
                .filter(number -> number.doubtfulMark() == 0 && Double.parseDouble(number.digits()) % 1 != 0)
                .isEmpty());
    }

    static boolean isNumber(String text) {
        return Numeral.simple(text) >= 0 || Numeral.of(Blanks.withoutMark(text)).isPresent();
    }

    /** Whether it holds words, rather than numbers, periods or nothing. */
    public boolean isText() {
        return !isNumeric()
                && !isDates()
                && !isWeeks()
                && values.stream().anyMatch(value -> !Blanks.isUnknown(value) || value.equals("NA"));
    }

    /** Digits alone are a date under a name that says so, or if they behave like dates. */
    public boolean isDates() {
        boolean named = has(Trait.DATE, Trait.DAY, Trait.WEEK, Trait.PERIOD, Trait.PUBLISHED)
                && !has(Trait.CASES, Trait.CONFIRMED, Trait.DEATHS, Trait.TESTS, Trait.NEW, Trait.TOTAL);
        return isCompactDates()
                || isSerialDates()
                || mostly(value -> Stamp.of(value, dayZero).isPresent() && (named || !isNumber(value)));
    }

    /** Several counts are never all of the form 20210305. */
    public boolean isCompactDates() {
        return values.size() >= 3
                && values.stream()
                        .limit(MAX_TESTED)
                        .allMatch(value -> Blanks.isMissing(value)
                                || (COMPACT_DATE.matcher(value).matches()
                                        && Stamp.of(value, dayZero).isPresent()))
                && mostly(COMPACT_DATE.asMatchPredicate());
    }

    /** A spreadsheet's dates are numbers near 44,000 that lie a day or a week apart. */
    private boolean isSerialDates() {
        if (has(Trait.CODE)
                || (!has(Trait.DATE)
                        && has(
                                Trait.CASES,
                                Trait.CONFIRMED,
                                Trait.DEATHS,
                                Trait.TESTS,
                                Trait.TOTAL,
                                Trait.VALUE,
                                Trait.POPULATION))) {
            return false;
        }
        long[] days = values.stream()
                .limit(MAX_TESTED)
                .mapToLong(Numeral::simple)
                .filter(day -> day >= 0)
                .sorted()
                .toArray();
        return days.length >= 4
                && days[0] > 36_000
                && days[days.length - 1] < 55_000
                && LongStream.of(1, 7)
                        .anyMatch(step -> IntStream.range(1, days.length)
                                        .filter(i -> days[i] - days[i - 1] == step)
                                        .count()
                                >= MOST * (days.length - 1));
    }

    /** Whether its values, in the order in which they first come, mostly go up or down by one, as weeks do. */
    public boolean advances() {
        int[] numbers = values().stream()
                .flatMapToInt(value -> WeekLabel.number(value).stream())
                .toArray();
        long steps = IntStream.range(1, numbers.length)
                .filter(i -> Math.abs(numbers[i] - numbers[i - 1]) == 1)
                .count();
        return 2 * steps >= numbers.length - 1;
    }

    public boolean isWeeks() {
        boolean named = has(Trait.WEEK, Trait.PERIOD, Trait.DATE, Trait.MONTH, Trait.PUBLISHED)
                && !has(Trait.CASES, Trait.CONFIRMED, Trait.DEATHS, Trait.TESTS, Trait.TOTAL);
        return !has(Trait.SEASON)
                && mostly(value -> (WeekLabel.of(value).isPresent() && (named || !isNumber(value)))
                        || WeekLabel.range(value)
                                .filter(days -> Stamp.of(days.get(1), dayZero).isPresent())
                                .isPresent());
    }

    public boolean isAges() {
        return has(Trait.AGE)
                && values.stream().anyMatch(Labels::isAges)
                && !has(Trait.DERIVED)
                && values.stream().filter(Labels::isAges).count() * 3 >= values().size();
    }

    /** The weekday of all its dates, if they share one. */
    public Optional<DayOfWeek> weekday() {
        return orderOfWeeks().flatMap(order -> weekdays(order).iterator().next());
    }

    /** The first order of day and month in which all its dates are of one weekday. */
    public Optional<DateOrder> orderOfWeeks() {
        if (orderOfWeeks == null) {
            orderOfWeeks = Stream.of(DateOrder.values())
                    .filter(order -> {
                        Set<Optional<DayOfWeek>> days = weekdays(order);
                        return days.size() == 1 && days.iterator().next().isPresent();
                    })
                    .limit(1)
                    .toList();
        }
        return orderOfWeeks.stream().findFirst();
    }

    private Set<Optional<DayOfWeek>> weekdays(DateOrder order) {
        return values.stream()
                .flatMap(value -> Stamp.of(value, dayZero).stream())
                .map(stamp -> Optional.ofNullable(stamp.readings().get(order)).map(LocalDate::getDayOfWeek))
                .collect(Collectors.toSet());
    }

    /** Its name and a few of its values, for a message. */
    public String describe() {
        return Text.quoted(name)
                + values().stream()
                        .limit(3)
                        .map(Text::quoted)
                        .collect(Collectors.joining(", ", " (", values().size() > 3 ? ", …)" : ")"));
    }
}
