package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what a table counts: in columns of their own, in one column beside an indicator, or across the table. */
record CountColumns(Inference table) {
    private static final int MAX_CHOICES = 4;

    void find() {
        boolean weekly = table.feed == Feed.SARI;
        if (weekly) {
            table.free(column -> !table.has("measure")
                            && Text.folded(column.name()).equals("measure")
                            && column.mostly(value -> value.matches("(?i)cases|deaths")))
                    .forEach(column -> table.bind("measure", column));
            if (table.axis().isEmpty()
                    && !table.has("age_group")
                    && !table.has("total")
                    && table.free(column -> column.isNumeric()
                                            && Labels.isAges(column.name())
                                            && !CountName.isMeasure(column.name()))
                                    .size()
                            >= 2
                    && table.free(column -> column.isNumeric() && CountName.isMeasure(column.name()))
                            .isEmpty()) {
                table.across(Axis.AGE_GROUP);
            }
        }
        if (table.hasAny("translate.indicator")) {
            findTranslated();
        } else if (table.hasAny("across")) {
            new Measures(table).settle(Optional.empty());
        } else if (table.axis().isPresent()) {
            findAcross(table.axis().get());
        } else {
            findInColumns();
        }
    }

    /** The user has said what an indicator's values are, and perhaps not where they and the counts stand. */
    private void findTranslated() {
        Set<String> translated = table.translated();
        table
                .free(column -> !table.has("indicator")
                        && column.values().stream().map(Text::folded).anyMatch(translated::contains))
                .stream()
                .findFirst()
                .ifPresent(column -> table.bind("indicator", column));
        if (table.axis().isPresent()) {
            table.set("across." + table.axis().get().field(), "count");
        } else if (table.has("indicator") && !table.has("count")) {
            List<Column> counts = countsAmong(numeric());
            if (counts.size() == 1) {
                table.bind("count", counts.get(0));
            } else {
                table.doubt(Remark.of(
                        "the header lacks count",
                        "name the column of counts with --column count=COLUMN",
                        "column.count",
                        choices(counts)));
            }
        }
        new Measures(table).settle(table.column("count").flatMap(column -> CountName.of(column.name(), table.feed)));
    }

    private List<Column> numeric() {
        return table.free(column -> column.isNumeric() && !column.has(Trait.CODE) && !isPeriod(column));
    }

    private List<Column> countsAmong(List<Column> numeric) {
        return numeric.stream()
                .filter(column -> !column.meaning().isRate()
                        && !column.has(Trait.POPULATION, Trait.DERIVED, Trait.INDICATOR)
                        && column.isWhole()
                        && !isCode(column))
                .toList();
    }

    /** A large number that never changes within a place is its code or its population, unless its name says what it counts. */
    private boolean isCode(Column column) {
        return CountName.of(column.name(), table.feed)
                        .filter(name -> !name.field().isEmpty())
                        .isEmpty()
                && column.mostly(value -> Numeral.simple(value) >= 1_000)
                && table.column("region")
                        .filter(region -> table.profile.isFixedBy(column, region))
                        .isPresent();
    }

    private void findAcross(Axis axis) {
        table.free(column -> column.isNumeric() && column.has(Trait.POPULATION) && !table.has("population")).stream()
                .findFirst()
                .ifPresent(column -> table.bind("population", column));
        String key = "across." + axis.field();
        if (new IndicatorColumns(table).find("")) {
            table.set(key, "count");
            return;
        }
        table.set(key, table.main());
        if (table.feed != Feed.SARI
                && table.nameOfFile().has(Trait.DEATHS, Trait.RECOVERED, Trait.TESTS, Trait.ADMISSIONS)) {
            table.doubt(Remark.of(
                    "by its name it does not hold cases",
                    "say what its cells are with --across " + axis.field() + "=FIELD",
                    key,
                    List.of("new_deaths", "new_recovered", "new_cases")));
        }
        new Measures(table).settle(Optional.empty());
    }

    private void findInColumns() {
        List<Column> numeric =
                numeric().stream().filter(column -> !isCode(column)).toList();
        Map<String, Column> byName = new LinkedHashMap<>();
        numeric.forEach(
                column -> byName.put(byName.containsKey(column.name()) ? column.name() + " " : column.name(), column));
        CountFields fields = new CountFields(table, List.copyOf(byName.keySet()));
        Map<String, String> chosen = fields.chosen();
        Optional<Column> only = table.column("count")
                .or(() -> Optional.ofNullable(byName.get(chosen.get(table.main())))
                        .filter(column -> !table.has(table.main())
                                && chosen.keySet().stream().allMatch(Set.of(table.main(), "population")::contains)));
        Optional.ofNullable(byName.get(chosen.remove("population")))
                .filter(column -> !table.has("population"))
                .ifPresent(column -> table.bind("population", column));
        if (only.isPresent() && new IndicatorColumns(table).find(only.get().name())) {
            table.bind("count", only.get());
            return;
        }
        bindColumns(fields, byName);
        if (table.feed == Feed.SARI) {
            new StrataColumns(table).findPathogen(false);
            noteUnread("confirmed_NAME=COLUMN reads one as a pathogen's");
        } else if (table.feed == Feed.HCW) {
            noteUnread("new_cases=COLUMN reads one as the workers' cases");
        }
    }

    /** A pathogen that is left out would make its cases look missed, and the public's cases may pass for the workers'. */
    private void noteUnread(String remedy) {
        List<String> unread = table
                .free(column -> column.isNumeric()
                        && column.isWhole()
                        && !isPeriod(column)
                        && !column.meaning().isRate()
                        && !column.has(Trait.CODE, Trait.DERIVED, Trait.OTHER, Trait.POPULATION)
                        && !column.name().isEmpty())
                .stream()
                .map(column -> Text.quoted(column.name()))
                .toList();
        if (!unread.isEmpty() && !table.layout.has(Layout.Habit.ONLY_NAMED_COUNTS)) {
            table.note(new Remark(
                    "these columns of counts are not read: %s%s"
                            .formatted(
                                    String.join(", ", unread.subList(0, Math.min(unread.size(), MAX_CHOICES))),
                                    unread.size() > MAX_CHOICES
                                            ? " and " + (unread.size() - MAX_CHOICES) + " more"
                                            : ""),
                    "--column " + remedy,
                    List.of()));
        }
    }

    private void bindColumns(CountFields fields, Map<String, Column> byName) {
        Map<String, String> chosen = fields.chosen();
        boolean named = table.has(table.main());
        chosen.keySet()
                .removeIf(field -> table.has(field)
                        || (named && (table.feed != Feed.SARI || table.layout.has(Layout.Habit.ONLY_NAMED_COUNTS))));
        chosen.forEach((field, name) -> {
            List<String> rivals = fields.rivalsOf(field).stream()
                    .map(rival -> requireNonNull(byName.get(rival)).reference())
                    .toList();
            if (rivals.size() > 1 && !field.equals(table.main()) && (named || chosen.containsKey(table.main()))) {
                table.note(Remark.of(
                        "%s are not read, since each could be %s".formatted(rivals, field),
                        "--column " + field + "=COLUMN chooses one",
                        "column." + field,
                        rivals));
            } else {
                table.bind(field, requireNonNull(byName.get(name)));
                if (rivals.size() > 1) {
                    table.doubt(Remark.of(
                            "several columns could be " + field,
                            "name one with --column " + field + "=COLUMN",
                            "column." + field,
                            rivals));
                }
            }
        });
        if (chosen.isEmpty()
                && Stream.of(table.main(), "confirmed", "new_deaths", CountName.DEATHS)
                        .noneMatch(table::has)) {
            askForCounts(List.copyOf(byName.values()));
        }
        new Measures(table)
                .settle(table.column(table.main())
                        .flatMap(column -> CountName.of(column.name(), table.feed))
                        .or(fields::leading));
    }

    private static boolean isPeriod(Column column) {
        return column.has(
                        Trait.WEEK, Trait.YEAR, Trait.MONTH, Trait.DATE, Trait.DAY, Trait.PERIOD, Trait.AGE, Trait.SEX)
                && !CountName.isMeasure(column.name().replaceAll("(?i)num(ber)?", ""));
    }

    /** A few of many would suggest that one of those is right, so the user is then left to name it. */
    static List<String> choices(List<Column> columns) {
        return columns.size() > MAX_CHOICES
                ? List.of(Remark.COLUMN)
                : columns.stream().map(Column::reference).toList();
    }

    private void askForCounts(List<Column> numeric) {
        List<Column> counts = countsAmong(numeric);
        if (!counts.isEmpty()) {
            table.doubt(Remark.of(
                    "the header lacks " + table.main(),
                    "name the column of counts with --column " + table.main() + "=COLUMN",
                    "column." + table.main(),
                    choices(counts)));
        } else if (numeric.stream()
                .anyMatch(column -> column.has(Trait.MEAN) && !column.meaning().isRate())) {
            table.doubt(Remark.of("it holds only means, and counts are needed"));
        } else if (numeric.stream()
                .anyMatch(column -> column.meaning().isRate() || column.has(Trait.DERIVED) || !column.isWhole())) {
            table.doubt(Remark.of("it holds only rates or shares, and counts are needed"));
        } else {
            table.doubt(Remark.of(
                    "the header lacks " + table.main(),
                    "if each row is one case, give --value " + table.main() + "=1",
                    "value." + table.main(),
                    "1"));
        }
    }
}
