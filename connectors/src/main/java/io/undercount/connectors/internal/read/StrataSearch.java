package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Collisions;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.OptionChecks;
import io.undercount.connectors.internal.plan.PlaceColumns;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import io.undercount.schemas.internal.AgeRange;
import java.util.ArrayList;
import java.util.Arrays;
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
    private static final int MAX_CHOICES = 10;
    private static final int MAX_CELLS = 1_000_000;

    private final Plan plan;
    private final Collisions.Pair example;
    private final List<List<Row>> groups;
    private final List<Column> columns;

    private StrataSearch(Plan plan, Collisions collisions, Collisions.Pair example) {
        this.plan = plan;
        this.example = example;
        Set<Long> wanted = collisions.groups().stream()
                .flatMap(Set::stream)
                .limit(MAX_CELLS / plan.header().cells().size())
                .collect(Collectors.toSet());
        wanted.addAll(List.of(example.first(), example.second()));
        Map<Long, Row> rows = new LinkedHashMap<>();
        plan.profile().rowsAt(wanted).forEach((line, cells) -> rows.put(line, new Row(plan, line, cells)));
        groups = collisions.groups().stream()
                .map(lines -> lines.stream()
                        .filter(rows::containsKey)
                        .map(line -> requireNonNull(rows.get(line)))
                        .toList())
                .toList();
        columns = Column.allOf(plan.header().cells(), plan.table().dayZero());
        rows.values().forEach(row -> columns.forEach(column -> column.add(row.cells())));
    }

    /** Empty if the rows only repeat one another. It throws if the user must be asked. */
    static Optional<Amendment> explain(Plan plan, Collisions collisions) {
        boolean onlyRepeats = plan.taken().size() == plan.header().cells().size() && plan.feed() != Feed.SARI;
        return collisions
                .example()
                .filter(example -> example.differ() || !onlyRepeats)
                .flatMap(example -> new StrataSearch(plan, collisions, example).explain());
    }

    private boolean differs(Column column) {
        return groups.stream()
                .anyMatch(rows -> rows.stream()
                                .map(row -> row.cell(column.index()))
                                .distinct()
                                .count()
                        > 1);
    }

    private Optional<Amendment> explain() {
        Set<Integer> taken = plan.taken();
        List<Column> differing =
                plan.isPrivate() || plan.layout().duplicatesAdvice().isPresent()
                        ? List.of()
                        : columns.stream()
                                .filter(column -> !taken.contains(column.index()) && differs(column))
                                .toList();
        if (areDays()) {
            return Optional.of(Amendment.of("periods", "days", Remark.of("its days are put together into weeks")));
        }
        List<Column> unknown = differing.stream()
                .filter(column -> column.isText() && !isAdditive(column))
                .sorted(Comparator.comparingInt(column -> column.values().size()))
                .toList();
        Optional<Amendment> total =
                unknown.stream().flatMap(column -> keepTotal(column).stream()).findFirst();
        if (total.isPresent()) {
            return total;
        }
        List<Column> additive = differing.stream().filter(this::isAdditive).toList();
        if (!additive.isEmpty()
                && unknown.stream().noneMatch(column -> column.has(Trait.INDICATOR, Trait.UNIT, Trait.PATHOGEN))) {
            return Optional.of(summed(additive));
        }
        Optional<Column> published = differing.stream()
                .filter(column -> column.has(Trait.PUBLISHED) && (column.isDates() || column.isWeeks()))
                .findFirst();
        if (published.isPresent() && unknown.isEmpty() && !plan.has("reported_at")) {
            return Optional.of(Amendment.of(
                    "column.reported_at",
                    published.get().reference(),
                    Remark.of(
                            "rows that differ in " + Text.quoted(published.get().name()) + " are taken as revisions")));
        }
        refuse(differing, unknown);
        return Optional.empty();
    }

    private void refuse(List<Column> differing, List<Column> unknown) {
        if (!differing.isEmpty() && (example.differ() || plan.layout().isGeneric())) {
            throw ask(unknown.isEmpty() ? differing.get(0) : unknown.get(0));
        }
        if (example.differ()) {
            String advice = plan.layout().duplicatesAdvice().orElse(waysWithDuplicates());
            throw plan.question(
                    example.second(),
                    Remark.of(
                            "this is ambiguous: line %d gives another value for %s"
                                    .formatted(example.first(), example.about()),
                            advice,
                            "duplicates",
                            plan.layout().duplicatesAdvice().isPresent() ? List.of("first") : rulesForDuplicates()));
        }
    }

    private boolean areDays() {
        return plan.feed() == Feed.SARI
                && plan.choices().periods() == null
                && !plan.has("epi_week")
                && (plan.across().filter(wide -> wide.axis() == Axis.WEEK).isPresent()
                        ? plan.columnsAcross().stream()
                                        .allMatch(column -> Axis.DATE.fits(
                                                columns.get(column).name(),
                                                plan.table().dayZero()))
                                && groups.stream().anyMatch(rows -> rows.size() == 1)
                        : groups.stream()
                                .anyMatch(rows -> rows.stream()
                                                .map(row -> Periods.dayInWeek(plan, row))
                                                .distinct()
                                                .count()
                                        > 1));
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
        Optional<Column> region = Optional.ofNullable(plan.source("region"))
                .flatMap(source -> source.columns().stream().findFirst())
                .map(columns::get);
        return PlaceColumns.isPlace(column)
                && region.map(own -> PlaceColumns.isPlace(own)
                                && PlaceColumns.level(column) < PlaceColumns.level(own)
                                && (own.has(Trait.COUNTRY) || column.has(Trait.TOWN, Trait.COUNTY)))
                        .orElse(true);
    }

    /** Whether the other rows of an unknown column add up is not known, but its total can be trusted. */
    private Optional<Amendment> keepTotal(Column column) {
        List<String> totals = column.values().stream().filter(Labels::isTotal).toList();
        return totals.size() != 1 || isFiltered(column)
                ? Optional.empty()
                : Optional.of(Amendment.of(
                        "keep." + column.reference(),
                        totals.get(0),
                        Remark.of("of the rows that differ in %s, only %s is read"
                                .formatted(Text.quoted(column.name()), Text.quoted(totals.get(0))))));
    }

    private boolean isFiltered(Column column) {
        return plan.filters().stream().anyMatch(filter -> filter.column() == column.index());
    }

    private Amendment summed(List<Column> additive) {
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
        options.put("sum", additive.stream().map(Column::reference).collect(Collectors.joining("|")));
        return new Amendment(
                options,
                Remark.of("rows that differ in "
                        + additive.stream()
                                .map(column -> Text.quoted(column.name()))
                                .collect(Collectors.joining(" or "))
                        + " are added up, unless one gives their total" + String.join("", notes)));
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
                    && !isFiltered(column)) {
                throw plan.question(
                        0,
                        Remark.of(
                                "the ages %s and %s overlap, so they cannot be added up"
                                        .formatted(Text.quoted(ages.get(i - 1)), Text.quoted(ages.get(i))),
                                "list those that do not with --keep",
                                "keep." + column.reference(),
                                String.join("|", apart(column, ages))));
            }
        }
    }

    /** As many of some age groups as do not overlap, with the labels that are no ages. */
    private static List<String> apart(Column column, List<String> ages) {
        List<String> kept = new ArrayList<>();
        ages.stream()
                .sorted(Comparator.comparingDouble(
                        label -> AgeRange.of(label).orElseThrow().to()))
                .forEach(label -> {
                    if (kept.stream()
                            .noneMatch(other -> AgeRange.of(other)
                                    .orElseThrow()
                                    .overlaps(AgeRange.of(label).orElseThrow()))) {
                        kept.add(label);
                    }
                });
        column.values().stream().filter(label -> !ages.contains(label)).forEach(kept::add);
        return kept;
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
        String text = plan.across().isEmpty()
                ? Stream.of("total", "new_cases", "count", "confirmed")
                        .filter(plan::has)
                        .findFirst()
                        .map(row::text)
                        .orElse("")
                : String.valueOf(plan.columnsAcross().stream()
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
        if (PlaceColumns.isPlace(column) && !plan.has("parent")) {
            choices.addAll(List.of(Map.of("column.parent", name), Map.of("sum", name)));
            ways = "if it is their parent give --column parent=%s, and if a part of the region, --sum %s"
                    .formatted(name, name);
        } else if (column.isText()) {
            column.values().stream().limit(MAX_CHOICES).forEach(value -> choices.add(Map.of("keep." + name, value)));
            choices.add(Map.of("sum", name));
            ways = "read one with --keep %s=VALUE, or add them up with --sum %s".formatted(name, name);
        } else {
            rulesForDuplicates().forEach(rule -> choices.add(Map.of("duplicates", rule)));
            ways = waysWithDuplicates();
        }
        return plan.question(
                example.second(),
                new Remark(
                        "this is ambiguous: line %d gives %s for %s, and such rows differ in %s"
                                .formatted(
                                        example.first(),
                                        example.differ() ? "another value" : "the same value",
                                        example.about(),
                                        column.describe()),
                        ways,
                        choices));
    }

    private List<String> rulesForDuplicates() {
        return plan.has("case_id") ? List.of("first", "last") : List.of("first", "last", "sum");
    }

    private String waysWithDuplicates() {
        return plan.has("case_id")
                ? "say which holds with --duplicates first or last; " + OptionChecks.CASES_OF_ONE_ID
                : "say what holds with --duplicates first, last or sum";
    }
}
