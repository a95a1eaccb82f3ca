package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.DateOrder;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.connectors.internal.profile.Axis;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's date order and decimal mark. When a cell first depends on one, the table's other cells are asked. */
public final class Conventions {
    private static final List<String> DATES = List.of("date", "week", "reported_at", "entered");
    private static final List<String> NUMBERS = List.of(
            "total",
            "confirmed",
            "new_cases",
            "new_deaths",
            "new_recovered",
            "index",
            "epi_year",
            "tested",
            "population",
            "count",
            "deaths",
            "deaths_confirmed");

    private static final int MAX_DAYS_KEPT = 10_000;

    private final Plan plan;
    private final ReadOptions usual;
    private final List<Remark> notes = new ArrayList<>();
    private final Map<String, LocalDate> days = new HashMap<>();
    private final Map<String, Instant> instants = new HashMap<>();
    private long fractions;
    private boolean askedOrder;
    private boolean askedMark;
    private @Nullable DateOrder order;
    private @Nullable Character decimalMark;

    /** What is {@code given} holds; what is {@code usual} for the layout holds if the cells do not say otherwise. */
    Conventions(Plan plan, ReadOptions given, ReadOptions usual) {
        this.plan = plan;
        this.usual = usual;
        order = given.choice("date-order", DateOrder.class).orElse(null);
        decimalMark = mark(given).orElse(null);
    }

    private static Optional<Character> mark(ReadOptions options) {
        return options.get("decimal").map(name -> name.equals("comma") ? ',' : '.');
    }

    List<Remark> notes() {
        return notes;
    }

    void noteFraction() {
        fractions++;
    }

    /** How many counts have had decimals, since it was last asked. */
    public long takeFractions() {
        long count = fractions;
        fractions = 0;
        return count;
    }

    /** The options that repeat what the cells have shown. */
    public Map<String, String> found() {
        Map<String, String> found = new TreeMap<>();
        if (askedOrder && order != null) {
            found.put("date-order", order.name().toLowerCase(Locale.ROOT));
        }
        if (askedMark && decimalMark != null) {
            found.put("decimal", decimalMark == ',' ? "comma" : "point");
        }
        return found;
    }

    boolean askedOrder() {
        return askedOrder;
    }

    boolean askedMark() {
        return askedMark;
    }

    /** A table has few dates, each many times. */
    LocalDate day(String text, Supplier<LocalDate> parser) {
        return parsed(text, parser, days);
    }

    Instant instant(String text, Supplier<Instant> parser) {
        return parsed(text, parser, instants);
    }

    private static <T> T parsed(String text, Supplier<T> parser, Map<String, T> known) {
        T value = known.get(text);
        if (value == null) {
            value = parser.get();
            if (known.size() < MAX_DAYS_KEPT) {
                known.put(text, value);
            }
        }
        return value;
    }

    DateOrder order() {
        askedOrder = true;
        if (order == null) {
            order = surveyDates();
        }
        return order;
    }

    private DateOrder surveyDates() {
        Set<DateOrder> possible = EnumSet.allOf(DateOrder.class);
        List<String> ambiguous = new ArrayList<>();
        Consumer<String> witness = text -> WeekLabel.range(text).orElse(List.of(text)).stream()
                .flatMap(day -> Stamp.of(day, plan.table().dayZero()).stream())
                .forEach(stamp -> {
                    possible.retainAll(stamp.readings().keySet());
                    if (possible.isEmpty()) {
                        throw ambiguity(
                                0,
                                "its dates have the day first in some rows, and the month first in others",
                                "date-order",
                                List.of("dmy", "mdy"));
                    }
                    if (ambiguous.isEmpty() && stamp.isAmbiguous()) {
                        ambiguous.add(plan.isPrivate() ? "a date" : Text.quoted(text));
                    }
                });
        plan.header().cells().forEach(cell -> witness.accept(Axis.unprefixed(cell)));
        survey(columns(DATES), witness, () -> possible.size() == 1);
        Optional<DateOrder> expected =
                usual.choice("date-order", DateOrder.class).filter(possible::contains);
        if (expected.isEmpty() && possible.size() > 1 && !ambiguous.isEmpty()) {
            throw ambiguity(
                    0,
                    "%s could have the %s, and no other date tells"
                            .formatted(
                                    ambiguous.get(0),
                                    possible.stream().map(DateOrder::toString).collect(Collectors.joining(" or the "))),
                    "date-order",
                    possible.stream()
                            .map(each -> each.name().toLowerCase(Locale.ROOT))
                            .toList());
        }
        if (expected.isEmpty()) {
            notes.add(Remark.of("dates have the " + possible.iterator().next()));
        }
        return expected.orElse(possible.iterator().next());
    }

    /** {@code asking} is the spelling that needs to know, and {@code whole} whether it must be a whole number. */
    char decimalMark(Numeral asking, boolean whole, long line) {
        askedMark = true;
        if (decimalMark == null) {
            decimalMark = surveyNumbers(asking, whole, line);
            notes.add(Remark.of("numbers are written as in " + (decimalMark == ',' ? "1.234,5" : "1,234.5")));
        }
        return decimalMark;
    }

    private char surveyNumbers(Numeral asking, boolean whole, long line) {
        Set<Character> proven = new HashSet<>();
        Set<Character> thousands = new HashSet<>();
        List<Integer> columns = plan.across().isPresent()
                ? plan.columnsAcross()
                : columns(Stream.concat(NUMBERS.stream(), plan.pathogenFields().stream())
                        .toList());
        survey(
                columns,
                text -> Numeral.of(Blanks.withoutMark(text)).ifPresent(numeral -> {
                    proven.add(numeral.decimalMark());
                    // A count has no fraction, and an export with fixed decimals leaves no number without them.
                    if (whole
                            && !numeral.digits().endsWith(".000")
                            && (numeral.doubtfulMark() != 0 || text.matches("\\d{1,3}"))) {
                        thousands.add(asking.doubtfulMark());
                    }
                }),
                () -> proven.contains('.') || proven.contains(','));
        proven.retainAll(Set.of('.', ','));
        if (proven.size() == 1) {
            return proven.iterator().next();
        } else if (proven.isEmpty() && !thousands.isEmpty()) {
            return Numeral.other(asking.doubtfulMark());
        } else if (proven.isEmpty() && !whole && !plan.table().suggestsDecimalComma() && asking.doubtfulMark() == '.') {
            return '.';
        }
        String spelling = asking.digits().replace('.', asking.doubtfulMark());
        return mark(usual)
                .orElseThrow(() -> ambiguity(
                        line,
                        "'" + spelling
                                + "' could have a decimal or a thousands mark, and the other numbers do not tell",
                        "decimal",
                        List.of("point", "comma")));
    }

    private List<Integer> columns(List<String> fields) {
        return fields.stream()
                .map(plan::source)
                .filter(Objects::nonNull)
                .flatMap(source -> source.columns().stream())
                .toList();
    }

    private void survey(List<Integer> columns, Consumer<String> witness, BooleanSupplier settled) {
        Runnable look = () -> columns.forEach(
                column -> plan.profile().columns().get(column).values().forEach(witness));
        look.run();
        if (!settled.getAsBoolean() && !plan.profile().isWhole()) {
            plan.profile().complete();
            look.run();
        }
    }

    private Question ambiguity(long line, String cause, String option, List<String> values) {
        return plan.question(
                line,
                Remark.of(
                        "this is ambiguous: " + cause,
                        "settle it with --%s %s".formatted(option, String.join(" or ", values)),
                        option,
                        values));
    }
}
