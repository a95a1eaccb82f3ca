package io.undercount.connectors.internal.infer;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Question;
import io.undercount.schemas.Feed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds what a table counts: in columns of their own, in one column beside an indicator, or across the table. */
record CountColumns(Inference table) {
    private static final int MOST_CHOICES = 4;
    private static final int MOST_INDICATORS = 200;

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
        if (table.hasAny("across") || table.hasAny("translate.indicator")) {
            settle(Optional.empty());
        } else if (table.axis().isPresent()) {
            findAcross(table.axis().get());
        } else {
            findInColumns();
        }
    }

    private String main() {
        return table.feed == Feed.SARI ? "total" : "new_cases";
    }

    private void findAcross(Axis axis) {
        table.free(column -> column.isNumeric() && column.has(Trait.POPULATION) && !table.has("population")).stream()
                .findFirst()
                .ifPresent(column -> table.bind("population", column));
        String key = "across." + axis.field();
        if (findIndicator("")) {
            table.set(key, "count");
            return;
        }
        table.set(key, main());
        if (table.feed != Feed.SARI && ofFile().has(Trait.DEATHS, Trait.RECOVERED, Trait.TESTS, Trait.ADMISSIONS)) {
            table.doubt(Question.doubt(
                    "by its name it does not hold cases; say what its cells are with --across " + axis.field()
                            + "=FIELD",
                    key,
                    List.of("new_deaths", "new_recovered", "new_cases")));
        }
        settle(Optional.empty());
    }

    private Meaning ofFile() {
        return Meaning.of(table.file.replaceFirst("(?s).*[/\\\\]", ""));
    }

    private void findInColumns() {
        List<Column> numeric = table.free(column -> column.isNumeric() && !column.has(Trait.CODE) && !isPeriod(column));
        Map<String, Column> byName = new LinkedHashMap<>();
        numeric.forEach(
                column -> byName.put(byName.containsKey(column.name()) ? column.name() + " " : column.name(), column));
        CountFields fields = new CountFields(table, List.copyOf(byName.keySet()));
        Map<String, String> chosen = fields.chosen();
        Optional<Column> only = table.column("count")
                .or(() -> Optional.ofNullable(byName.get(chosen.get(main())))
                        .filter(column -> !table.has(main())
                                && chosen.keySet().stream().allMatch(Set.of(main(), "population")::contains)));
        Optional.ofNullable(byName.get(chosen.remove("population")))
                .filter(column -> !table.has("population"))
                .ifPresent(column -> table.bind("population", column));
        if (only.isPresent() && findIndicator(only.get().name())) {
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
        if (!unread.isEmpty() && table.get("only-named-counts").isEmpty()) {
            table.note("these columns of counts are not read: %s%s; --column %s"
                    .formatted(
                            String.join(", ", unread.subList(0, Math.min(unread.size(), MOST_CHOICES))),
                            unread.size() > MOST_CHOICES ? " and " + (unread.size() - MOST_CHOICES) + " more" : "",
                            remedy));
        }
    }

    private void bindColumns(CountFields fields, Map<String, Column> byName) {
        Map<String, String> chosen = fields.chosen();
        boolean named = table.has(main());
        chosen.keySet()
                .removeIf(field -> table.has(field)
                        || (named
                                && (table.feed != Feed.SARI
                                        || table.get("only-named-counts").isPresent())));
        chosen.forEach((field, name) -> {
            List<String> rivals = fields.rivalsOf(field).stream()
                    .map(rival -> requireNonNull(byName.get(rival)).reference())
                    .toList();
            if (rivals.size() > 1 && !field.equals(main()) && (named || chosen.containsKey(main()))) {
                table.note("%s are not read, since each could be %s; --column %s=COLUMN chooses one"
                        .formatted(rivals, field, field));
            } else {
                table.bind(field, requireNonNull(byName.get(name)));
                if (rivals.size() > 1) {
                    table.doubt(Question.doubt(
                            "several columns could be " + field + "; name one with --column " + field + "=COLUMN",
                            "column." + field,
                            rivals));
                }
            }
        });
        if (chosen.isEmpty()
                && Stream.of(main(), "confirmed", "new_deaths", CountName.DEATHS)
                        .noneMatch(table::has)) {
            askForCounts(List.copyOf(byName.values()));
        }
        settle(table.column(main())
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
        return columns.size() > MOST_CHOICES
                ? List.of("COLUMN")
                : columns.stream().map(Column::reference).toList();
    }

    private void askForCounts(List<Column> numeric) {
        List<Column> counts = numeric.stream()
                .filter(column -> !column.meaning().isRate()
                        && !column.has(Trait.POPULATION, Trait.DERIVED, Trait.INDICATOR)
                        && column.isWhole())
                .toList();
        String flag = "--column " + main() + "=COLUMN";
        if (!counts.isEmpty()) {
            table.doubt(Question.doubt(
                    "the header lacks " + main() + "; name the column of counts with " + flag,
                    "column." + main(),
                    choices(counts)));
        } else if (numeric.stream().anyMatch(column -> column.meaning().isRate() || !column.isWhole())) {
            table.doubt(new Question.Doubt("it holds only rates or shares, and counts are needed", List.of()));
        } else {
            table.doubt(Question.doubt(
                    "the header lacks " + main() + "; if each row is one case, give --value " + main() + "=1",
                    "value." + main(),
                    List.of("1")));
        }
    }

    /** Returns whether a column, with that of the pathogen if there is one, says what each row counts. */
    private boolean findIndicator(String countColumn) {
        List<Column> found = table.free(column -> column.isText()
                && !PlaceColumns.isPlace(column)
                && column.values().size() <= MOST_INDICATORS
                && (column.has(Trait.INDICATOR, Trait.PATHOGEN)
                        || column.values().size() > 1)
                && table.valuesOf(column).stream()
                        .anyMatch(value -> Meaning.of(value).isRate()
                                || CountName.of(value, table.feed)
                                        .filter(name -> !name.field().isEmpty()
                                                && (name.unknownWords() == 0 || column.has(Trait.INDICATOR)))
                                        .isPresent()));
        List<Column> parts = table.column("indicator")
                .map(List::of)
                .orElseGet(() -> Stream.concat(
                                found.stream()
                                        .filter(CountColumns::namesPathogens)
                                        .min(Comparator.comparingInt(
                                                column -> column.values().size()))
                                        .stream(),
                                found.stream()
                                        .filter(column -> !namesPathogens(column))
                                        .min(Comparator.comparing(column -> !column.has(Trait.INDICATOR)))
                                        .stream())
                        .toList());
        if (parts.isEmpty()) {
            return false;
        }
        List<String> values = parts.size() == 1
                ? table.valuesOf(parts.get(0))
                : table.valuesOf(parts.get(0)).stream()
                        .flatMap(first -> table.valuesOf(parts.get(1)).stream().map(second -> first + " " + second))
                        .toList();
        table.bind("indicator", parts.get(0));
        parts.forEach(table::take);
        table.set("column.indicator", parts.stream().map(Column::reference).collect(Collectors.joining("|")));
        translate(parts.get(parts.size() - 1), values, countColumn);
        return true;
    }

    private static boolean namesPathogens(Column column) {
        return column.values().stream()
                        .map(Meaning::of)
                        .anyMatch(meaning -> meaning.has(Trait.COVID, Trait.INFLUENZA, Trait.RSV))
                && column.values().stream()
                        .map(Meaning::of)
                        .noneMatch(meaning -> meaning.isRate()
                                || meaning.has(
                                        Trait.CASES, Trait.DEATHS, Trait.TESTS, Trait.CONFIRMED, Trait.ADMISSIONS));
    }

    private void translate(Column indicator, List<String> values, String countColumn) {
        // The column's name may say what the indicator leaves out, as "deaths" does beside a cause.
        String suffix =
                Meaning.of(countColumn).has(Trait.DEATHS, Trait.RATE, Trait.CUMULATIVE) ? " " + countColumn : "";
        CountFields fields = new CountFields(
                table, values.stream().map(value -> value + suffix).toList());
        Map<String, List<String>> targets = new TreeMap<>();
        UnaryOperator<String> key = name -> "translate.indicator." + name.substring(0, name.length() - suffix.length());
        fields.chosen().forEach((field, name) -> {
            if (fields.rivalsOf(field).size() == 1
                    || (field.equals("total") && table.get("total-is").isPresent())) {
                targets.computeIfAbsent(name, none -> new ArrayList<>()).add(field);
            } else if (field.equals(main())) {
                table.doubt(Question.doubt(
                        "several indicators could be " + field + "; choose one with --keep",
                        "keep." + indicator.reference(),
                        fields.rivalsOf(field).stream()
                                .map(rival -> rival.substring(0, rival.length() - suffix.length()))
                                .toList()));
            }
        });
        targets.forEach((name, its) -> table.set(key.apply(name), String.join("|", its)));
        if (fields.chosen().isEmpty()) {
            boolean rates = values.stream().allMatch(value -> Meaning.of(value).isRate());
            table.doubt(new Question.Doubt(
                    rates
                            ? "it holds only rates or shares, and counts are needed"
                            : "no value of " + indicator.describe()
                                    + " is known as a count; say which is with --translate indicator.VALUE=" + main(),
                    values.stream()
                            .filter(value -> !Meaning.of(value).isRate())
                            .limit(MOST_CHOICES)
                            .map(value -> Map.of("translate.indicator." + value, main()))
                            .toList()));
        }
        fields.leading()
                .filter(name -> name.meaning().isRate())
                .ifPresent(name ->
                        table.set("rates", targets.keySet().stream().findFirst().orElse("rate")));
        settle(fields.leading());
    }

    /** Whether the counts are cases or deaths, and whether they are running totals. */
    private void settle(Optional<CountName> name) {
        if (table.feed == Feed.SARI && !table.has("measure")) {
            findMeasure(name);
        }
        if (!table.has("span")) {
            if (name.filter(CountName::isCumulative).isPresent()) {
                table.set("value.span", "cumulative");
                table.note("by their name, its counts are running totals; --value span=days says that they are not");
            } else if (name.filter(known -> known.meaning().has(Trait.NEW)).isEmpty()) {
                table.set(
                        "span-doubt",
                        name.filter(known -> known.meaning().has(Trait.TOTAL) && table.feed != Feed.SARI)
                                        .isPresent()
                                ? "strong"
                                : "weak");
            }
        }
    }

    private void findMeasure(Optional<CountName> name) {
        Meaning own = name.map(CountName::meaning).orElse(Meaning.of(""));
        if (own.has(Trait.DEATHS)
                || (ofFile().has(Trait.DEATHS)
                        && !ofFile().has(Trait.CASES)
                        && !own.has(Trait.ADMISSIONS, Trait.TESTS)
                        && !table.has(CountName.DEATHS))) {
            table.set("value.measure", "deaths");
            if (!own.has(Trait.DEATHS)) {
                table.note("by the file's name, it counts deaths; --value measure=cases says that it does not");
            }
        } else if (name.filter(known -> !known.field().isEmpty()).isPresent() || table.has(CountName.DEATHS)) {
            table.set("value.measure", "cases");
        } else {
            table.doubt(Question.doubt(
                    "the header lacks measure; say what is counted with --value measure=cases or deaths",
                    "value.measure",
                    List.of("cases", "deaths")));
        }
    }
}
