package io.undercount.connectors.internal.plan;

import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Trait;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the column that says what each row of a long table counts, and the field of each of its values. */
record IndicatorColumns(Inference table) {
    private static final int MAX_INDICATORS = 200;

    /** Returns whether a column, with that of the pathogen if there is one, says what each row counts. */
    boolean find(String countColumn) {
        List<Column> found = table.free(column -> column.isText()
                && !PlaceColumns.isPlace(column)
                && column.values().size() <= MAX_INDICATORS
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
                                        .filter(IndicatorColumns::namesPathogens)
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
            } else if (field.equals(table.main())) {
                List<String> rivals = fields.rivalsOf(field).stream()
                        .map(rival -> rival.substring(0, rival.length() - suffix.length()))
                        .toList();
                String text = "several indicators could be " + field;
                table.doubt(
                        rivals.stream().allMatch(indicator.values()::contains)
                                ? Remark.of(text, "choose one with --keep", "keep." + indicator.reference(), rivals)
                                : new Remark(
                                        text,
                                        "choose one with --translate",
                                        rivals.stream().map(this::asMain).toList()));
            }
        });
        targets.forEach((name, its) -> table.set(key.apply(name), String.join("|", its)));
        if (fields.chosen().isEmpty()) {
            boolean rates = values.stream().allMatch(value -> Meaning.of(value).isRate());
            table.doubt(new Remark(
                    rates
                            ? "it holds only rates or shares, and counts are needed"
                            : "no value of " + indicator.describe() + " is known as a count",
                    rates ? "" : "say which is with --translate indicator.VALUE=" + table.main(),
                    values.stream()
                            .filter(value -> !Meaning.of(value).isRate())
                            .map(this::asMain)
                            .toList()));
        }
        fields.leading()
                .filter(name -> name.meaning().isRate())
                .ifPresent(name ->
                        table.holdsRates(targets.keySet().stream().findFirst().orElse("rate")));
        new Measures(table).settle(fields.leading());
    }

    /** An indicator in two columns cannot be found from its text, so they are named. */
    private Map<String, String> asMain(String value) {
        Map<String, String> options = new HashMap<>(Map.of("translate.indicator." + value, table.main()));
        table.get("column.indicator")
                .filter(columns -> columns.contains("|"))
                .ifPresent(columns -> options.put("column.indicator", columns));
        return options;
    }
}
