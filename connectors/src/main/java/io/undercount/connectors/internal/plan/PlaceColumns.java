package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Trait;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a table's regions, and their parents. */
public final class PlaceColumns {
    /** From the smallest. */
    static final List<Trait> LEVELS =
            List.of(Trait.TOWN, Trait.COUNTY, Trait.STATE, Trait.PLACE, Trait.REGION, Trait.COUNTRY);

    private static final double NEARLY_AS_MANY = 0.9;

    private final Inference table;

    PlaceColumns(Inference table) {
        this.table = table;
    }

    void find() {
        if (table.has("region")) {
            return;
        }
        List<Column> places = table.free(PlaceColumns::isPlace).stream()
                .sorted(Comparator.<Column>comparingInt(
                                column -> -column.values().size())
                        .thenComparingInt(PlaceColumns::level))
                .toList();
        if (places.stream().allMatch(PlaceColumns::isOneNumber)) {
            // An area that is always 1 is a part of something that another column names.
            List<Column> codes = table.free(column -> column.has(Trait.CODE) && column.isText());
            if (!places.isEmpty() && codes.size() == 1) {
                places.forEach(table::take);
                table.bind("region", codes.get(0));
            } else {
                findElsewhere();
            }
            return;
        }
        Column region = named(places.get(0), places);
        table.bind("region", region);
        if (region.has(Trait.COUNTRY) && !isCode(region)) {
            table.set("places", "countries");
        }
        findParent(region, places);
    }

    private void findParent(Column region, List<Column> places) {
        // A column with one value may be a whole of which the file has only some parts, or parts of several sizes.
        boolean mixed = !table.free(column -> column.has(Trait.TYPE)
                        && LEVELS.stream().anyMatch(column::has)
                        && column.values().size() > 1)
                .isEmpty();
        places.stream()
                .filter(column -> level(column) > level(region)
                        && !(isCode(column)
                                && column.values().size() == region.values().size())
                        && (region.hasBlanks() || (column.values().size() > 1 && !mixed))
                        && !table.has("parent"))
                .min(Comparator.comparingInt(PlaceColumns::level))
                .map(column -> named(column, places))
                .ifPresent(parent -> bindParent(region, parent));
    }

    private void bindParent(Column region, Column parent) {
        table.bind("parent", parent);
        if (region.hasBlanks()) {
            table.set("column.region", region.reference() + "|" + parent.reference());
            table.note(Remark.of("a row without a %s is taken as its whole %s"
                    .formatted(Text.quoted(region.name()), Text.quoted(parent.name()))));
        }
    }

    public static boolean isPlace(Column column) {
        return couldName(column.meaning())
                && !column.values().isEmpty()
                && !column.isDates()
                && (column.isText() || column.meaning().unknownWords() == 0);
    }

    /** By a column's name alone. */
    static boolean couldName(Meaning name) {
        return LEVELS.stream().anyMatch(name::has)
                && !name.has(
                        Trait.TYPE,
                        Trait.GROUPING,
                        Trait.POPULATION,
                        Trait.STRATUM,
                        Trait.CASES,
                        Trait.DEATHS,
                        Trait.CONFIRMED,
                        Trait.RATE,
                        Trait.TOTAL,
                        Trait.NEW);
    }

    /** "Country/Region" is a country, and "Province/State" a state. */
    public static int level(Column column) {
        return column.has(Trait.COUNTRY) && !column.has(Trait.TOWN, Trait.COUNTY, Trait.STATE)
                ? LEVELS.size() - 1
                : IntStream.range(0, LEVELS.size())
                        .filter(i -> column.has(LEVELS.get(i)))
                        .findFirst()
                        .orElse(0);
    }

    private static boolean isCode(Column column) {
        return column.has(Trait.CODE) || column.isNumeric();
    }

    /** Of the columns that tell the same places apart, the one with their names. */
    private static Column named(Column column, List<Column> places) {
        return places.stream()
                .filter(other -> other == column
                        || (!isCode(other)
                                && (level(other) == level(column)
                                        || (isCode(column)
                                                && other.values().size()
                                                        == column.values().size()))
                                && other.values().size()
                                        >= NEARLY_AS_MANY * column.values().size()))
                .min(Comparator.comparing(PlaceColumns::isCode)
                        .thenComparing(other -> other.values().stream().allMatch(value -> value.length() <= 3))
                        .thenComparingInt(Column::index))
                .orElse(column);
    }

    private void findElsewhere() {
        List<Column> texts = table.free(column -> column.isText()
                && !column.isAges()
                && !column.has(
                        Trait.SEX,
                        Trait.AGE,
                        Trait.STRATUM,
                        Trait.INDICATOR,
                        Trait.UNIT,
                        Trait.PATHOGEN,
                        Trait.TYPE,
                        Trait.SEASON,
                        Trait.DAY,
                        Trait.OTHER)
                && !column.mostly(Labels::isSex)
                && !column.mostly(value -> CountName.of(value, table.feed)
                        .filter(name -> name.unknownWords() == 0)
                        .isPresent()));
        if (table.axis().isPresent()
                && texts.size() == 1
                && texts.get(0).meaning().unknownWords() == 0) {
            table.bind("region", texts.get(0));
        } else if (table.axis().isEmpty() && hasAColumnForEach()) {
            table.across(Axis.REGION);
            table.note(Remark.of("each column of counts is taken as a region"));
        } else {
            List<Map<String, String>> choices = new ArrayList<>();
            CountColumns.choices(texts).forEach(name -> choices.add(Map.of("column.region", name)));
            sumOfOthers()
                    .ifPresent(
                            total -> choices.add(Map.of("across.region", table.main(), "ignore", total.reference())));
            choices.add(Map.of("value.region", Remark.NAME));
            table.doubt(new Remark(
                    "the header lacks region",
                    "name its column with --column region=COLUMN, or the one region with --value region=NAME",
                    choices));
        }
    }

    /** Places have proper names, and nearly none of those is a word for what is counted. */
    private boolean hasAColumnForEach() {
        List<Column> counts = table.free(column ->
                column.isNumeric() && Axis.REGION.holds(column, table.dayZero) && !Labels.isTotal(column.name()));
        long measures = counts.stream()
                .filter(column -> Labels.isAges(column.name())
                        || Labels.isSex(column.name())
                        || Character.isLowerCase(column.name().codePointAt(0))
                        || CountName.isMeasure(column.name()))
                .count();
        return counts.size() >= 2
                && 10 * measures <= counts.size()
                && Stream.of("total", "new_cases", "count").noneMatch(table::has);
    }

    private static boolean isOneNumber(Column column) {
        return column.isNumeric()
                && column.values().size() == 1
                && level(column) == LEVELS.indexOf(Trait.PLACE)
                && !column.has(Trait.CODE);
    }

    /** The column whose count is that of the other columns together, in every row. Those may then be regions. */
    private Optional<Column> sumOfOthers() {
        List<Column> counts = table.free(Column::isNumeric);
        List<Column> totals = new ArrayList<>(counts.size() > 2 && table.axis().isEmpty() ? counts : List.of());
        table.profile.scanSample((line, cells) -> {
            ToLongFunction<Column> count = column -> column.index() < cells.size()
                    ? Math.max(0, Numeral.simple(cells.get(column.index()).strip()))
                    : 0;
            long sum = counts.stream().mapToLong(count).sum();
            totals.removeIf(column -> 2 * count.applyAsLong(column) != sum);
            return !totals.isEmpty();
        });
        return totals.stream().findFirst();
    }
}
