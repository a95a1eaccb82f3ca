package io.undercount.connectors.layout;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Collisions;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.infer.Axis;
import io.undercount.connectors.internal.infer.Column;
import io.undercount.connectors.internal.infer.PlaceColumns;
import io.undercount.connectors.internal.infer.Trait;
import io.undercount.schemas.Feed;
import io.undercount.schemas.internal.AgeRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what tells apart the rows that give one period twice, and so whether they are strata, days, revisions or repeats. */
final class StrataSearch {
    private static final int MOST_CHOICES = 3;
    private static final int MOST_CELLS = 1_000_000;

    private final Binding binding;
    private final Collisions.Pair example;
    private final List<List<Row>> groups;
    private final List<Column> columns;

    private StrataSearch(Binding binding, Collisions collisions, Collisions.Pair example) {
        this.binding = binding;
        this.example = example;
        Set<Long> wanted = collisions.groups().stream()
                .flatMap(Set::stream)
                .limit(MOST_CELLS / binding.header().cells().size())
                .collect(Collectors.toSet());
        wanted.addAll(List.of(example.first(), example.second()));
        Map<Long, Row> rows = new LinkedHashMap<>();
        long last = Collections.max(wanted);
        binding.survey((line, cells) -> {
            if (wanted.contains(line)) {
                rows.put(line, new Row(binding, line, cells));
            }
            return line < last;
        });
        groups = collisions.groups().stream()
                .map(lines -> lines.stream()
                        .filter(rows::containsKey)
                        .map(line -> requireNonNull(rows.get(line)))
                        .toList())
                .toList();
        columns = Column.allOf(
                binding.header().cells(),
                binding.table().dayZero(),
                visitor -> rows.forEach((line, row) -> visitor.row(line, row.cells())));
    }

    /** Returns if the rows only repeat one another. Otherwise it throws what to read them with, or to ask. */
    static void explain(Binding binding, Collisions collisions) {
        collisions.example().ifPresent(example -> new StrataSearch(binding, collisions, example).explain());
    }

    private boolean differs(Column column) {
        return groups.stream()
                .anyMatch(rows -> rows.stream()
                                .map(row -> row.cell(column.index()))
                                .distinct()
                                .count()
                        > 1);
    }

    private void explain() {
        Set<Integer> taken = binding.taken();
        List<Column> differing = binding.isPrivate()
                        || binding.options().get("duplicates-advice").isPresent()
                ? List.of()
                : columns.stream()
                        .filter(column -> !taken.contains(column.index()) && differs(column))
                        .toList();
        findDays();
        List<Column> unknown = differing.stream()
                .filter(column -> column.isText() && !isAdditive(column))
                .sorted(Comparator.comparingInt(column -> column.values().size()))
                .toList();
        unknown.forEach(this::keepTotal);
        List<Column> additive = differing.stream().filter(this::isAdditive).toList();
        if (!additive.isEmpty()
                && unknown.stream().noneMatch(column -> column.has(Trait.INDICATOR, Trait.UNIT, Trait.PATHOGEN))) {
            throw summed(additive);
        }
        Optional<Column> published = differing.stream()
                .filter(column -> column.has(Trait.PUBLISHED) && (column.isDates() || column.isWeeks()))
                .findFirst();
        if (published.isPresent() && unknown.isEmpty() && !binding.has("reported_at")) {
            throw new Reread(
                    Map.of("column.reported_at", published.get().reference()),
                    "rows that differ in " + Text.quoted(published.get().name()) + " are taken as revisions");
        }
        refuse(differing, unknown);
    }

    private void refuse(List<Column> differing, List<Column> unknown) {
        if (!differing.isEmpty() && (example.differ() || binding.layout().isGeneric())) {
            throw ask(unknown.isEmpty() ? differing.get(0) : unknown.get(0));
        }
        if (example.differ()) {
            String advice = binding.options().get("duplicates-advice").orElse(waysWithDuplicates());
            throw binding.question(
                    example.second(),
                    Question.doubt(
                            "this is ambiguous: line %d gives another value for %s; %s"
                                    .formatted(example.first(), example.about(), advice),
                            "duplicates",
                            binding.options().get("duplicates-advice").isPresent()
                                    ? List.of("first")
                                    : rulesForDuplicates()));
        }
    }

    private void findDays() {
        boolean days = binding.feed() == Feed.SARI
                && binding.options().get("days-summed").isEmpty()
                && !binding.has("epi_week")
                && (binding.options().get("across.week").isPresent()
                        ? binding.across().stream()
                                        .allMatch(column -> Axis.DATE.fits(
                                                columns.get(column).name(),
                                                binding.table().dayZero()))
                                && groups.stream().anyMatch(rows -> rows.size() == 1)
                        : groups.stream()
                                .anyMatch(rows -> rows.stream()
                                                .map(row -> Periods.dayInWeek(binding, row))
                                                .distinct()
                                                .count()
                                        > 1));
        if (days) {
            throw new Reread(Map.of("days-summed", "yes"), "its days are put together into weeks");
        }
    }

    private boolean isAdditive(Column column) {
        boolean labels = !column.isNumeric()
                || (column.meaning().unknownWords() == 0
                        && !column.has(Trait.DERIVED, Trait.CASES, Trait.DEATHS, Trait.RATE, Trait.POPULATION));
        return (labels && column.has(Trait.SEX, Trait.AGE, Trait.STRATUM, Trait.FACILITY))
                || column.mostly(Labels::isSex)
                || (column.isText() && column.mostly(Labels::isAges))
                || isSmallerPlace(column);
    }

    private boolean isSmallerPlace(Column column) {
        Optional<Column> region = Optional.ofNullable(binding.source("region"))
                .flatMap(source -> source.columns().stream().findFirst())
                .map(columns::get);
        return PlaceColumns.isPlace(column)
                && region.map(own -> PlaceColumns.isPlace(own)
                                && PlaceColumns.level(column) < PlaceColumns.level(own)
                                && (own.has(Trait.COUNTRY) || column.has(Trait.TOWN, Trait.COUNTY)))
                        .orElse(true);
    }

    /** Whether the other rows of an unknown column add up is not known, but its total can be trusted. */
    private void keepTotal(Column column) {
        List<String> totals = column.values().stream().filter(Labels::isTotal).toList();
        if (totals.size() == 1
                && binding.options().get("keep." + column.reference()).isEmpty()) {
            throw new Reread(
                    Map.of("keep." + column.reference(), totals.get(0)),
                    "of the rows that differ in %s, only %s is read"
                            .formatted(Text.quoted(column.name()), Text.quoted(totals.get(0))));
        }
    }

    private Reread summed(List<Column> additive) {
        Map<String, String> options = new HashMap<>();
        List<String> notes = new ArrayList<>();
        for (Column column : additive) {
            Optional<String> total = unlabelledTotal(column, additive);
            total.ifPresent(label -> {
                options.put("total." + column.reference(), label);
                notes.add(", where %s in %s is their total".formatted(Text.quoted(label), Text.quoted(column.name())));
            });
            if (total.isEmpty() && column.values().stream().noneMatch(Labels::isTotal)) {
                refuseOverlap(column);
            }
        }
        options.put(
                "also-sum",
                Stream.concat(
                                binding.options().get("also-sum").stream(),
                                additive.stream().map(Column::reference))
                        .collect(Collectors.joining("|")));
        return new Reread(
                options,
                "rows that differ in "
                        + additive.stream()
                                .map(column -> Text.quoted(column.name()))
                                .collect(Collectors.joining(" or "))
                        + " are added up, unless one gives their total" + String.join("", notes));
    }

    private void refuseOverlap(Column column) {
        List<String> ages = column.values().stream()
                .filter(Labels::isAges)
                .sorted(Comparator.comparingDouble(
                        label -> AgeRange.of(label).orElseThrow().from()))
                .toList();
        for (int i = 1; i < ages.size(); i++) {
            if (AgeRange.of(ages.get(i))
                            .orElseThrow()
                            .overlaps(AgeRange.of(ages.get(i - 1)).orElseThrow())
                    && binding.options().get("keep." + column.reference()).isEmpty()) {
                throw binding.question(
                        0,
                        Question.doubt(
                                "the ages %s and %s overlap, so they cannot be added up; list those that do not with --keep"
                                        .formatted(Text.quoted(ages.get(i - 1)), Text.quoted(ages.get(i))),
                                "keep." + column.reference(),
                                List.of("A|B")));
            }
        }
    }

    /** A label such as 0, a blank or the country's name is a total if its count is the sum of the others nearly everywhere. */
    private Optional<String> unlabelledTotal(Column column, List<Column> additive) {
        Map<String, Integer> hits = new HashMap<>();
        int tried = 0;
        for (List<Row> rows : groups) {
            for (List<Row> slice : rows.stream()
                    .collect(Collectors.groupingBy(row -> additive.stream()
                            .filter(other -> other != column)
                            .map(other -> row.cell(other.index()))
                            .toList()))
                    .values()) {
                double[] counts = slice.stream().mapToDouble(this::countOf).toArray();
                double sum = Arrays.stream(counts).sum();
                if (Arrays.stream(counts).filter(count -> count > 0).count() >= 3) {
                    tried++;
                    IntStream.range(0, counts.length)
                            .filter(i -> 2 * counts[i] >= sum && 2 * counts[i] <= 1.03 * sum)
                            .forEach(i -> hits.merge(slice.get(i).cell(column.index()), 1, Integer::sum));
                }
            }
        }
        int least = (int) Math.ceil(0.8 * tried);
        return hits.entrySet().stream()
                .filter(hit -> hit.getValue() >= least
                        && !Labels.isBothSexes(hit.getKey())
                        && !Labels.isSex(hit.getKey())
                        && !Labels.isUnknown(hit.getKey())
                        && (hit.getValue() >= 3 || hit.getKey().matches("0*"))
                        && (!Labels.isAges(hit.getKey()) || hit.getKey().matches("\\D*0+\\D.*")))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private double countOf(Row row) {
        String text = binding.across().isEmpty()
                ? Stream.of("total", "new_cases", "count", "confirmed")
                        .filter(binding::has)
                        .findFirst()
                        .map(row::text)
                        .orElse("")
                : String.valueOf(binding.across().stream()
                        .mapToLong(column -> Math.max(0, Numeral.simple(Blanks.withoutMark(row.cell(column)))))
                        .sum());
        return Numeral.of(text)
                .map(numeral -> Double.parseDouble(numeral.digits()))
                .orElse(0.0);
    }

    private Question ask(Column column) {
        String name = column.reference();
        List<Map<String, String>> choices = new ArrayList<>();
        String ways;
        if (PlaceColumns.isPlace(column) && !binding.has("parent")) {
            choices.addAll(List.of(Map.of("column.parent", name), Map.of("sum", name)));
            ways = "if it is their parent give --column parent=%s, and if a part of the region, --sum %s"
                    .formatted(name, name);
        } else if (column.isText()) {
            column.values().stream().limit(MOST_CHOICES).forEach(value -> choices.add(Map.of("keep." + name, value)));
            choices.add(Map.of("sum", name));
            ways = "read one with --keep %s=VALUE, or add them up with --sum %s".formatted(name, name);
        } else {
            rulesForDuplicates().forEach(rule -> choices.add(Map.of("duplicates", rule)));
            ways = waysWithDuplicates();
        }
        return binding.question(
                example.second(),
                new Question.Doubt(
                        "this is ambiguous: line %d gives %s for %s, and such rows differ in %s; %s"
                                .formatted(
                                        example.first(),
                                        example.differ() ? "another value" : "the same value",
                                        example.about(),
                                        column.describe(),
                                        ways),
                        choices));
    }

    private List<String> rulesForDuplicates() {
        return binding.has("case_id") ? List.of("first", "last") : List.of("first", "last", "sum");
    }

    private String waysWithDuplicates() {
        return binding.has("case_id")
                ? "say which holds with --duplicates first or last; " + OptionChecks.CASES_OF_ONE_ID
                : "say what holds with --duplicates first, last or sum";
    }
}
