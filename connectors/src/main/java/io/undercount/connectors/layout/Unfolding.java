package io.undercount.connectors.layout;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.infer.Axis;
import io.undercount.connectors.internal.infer.Column;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cuts a row into the parts that each give one report: a cell of a wide table, an indicator's count, or a measure. */
final class Unfolding implements Shape {
    private static final int ROWS_SAMPLED = 1_000;
    private static final int MOST_NOTES = 5;
    private static final Map<String, String> OF_DEATHS = Map.of("deaths", "total", "deaths_confirmed", "confirmed");

    private final Binding binding;
    private final Counts counts;
    private final PathogenRows pathogens;
    private final Map<String, String> across;
    private final Map<String, List<String>> indicators = new HashMap<>();

    Unfolding(Binding binding, Counts counts) {
        this.binding = binding;
        this.counts = counts;
        pathogens = new PathogenRows(binding);
        across = binding.options().family("across");
        binding.options()
                .family("translate.indicator")
                .forEach((name, fields) -> indicators.put(Text.folded(name), ReadOptions.alternatives(fields)));
    }

    /** None if the table is not wide. */
    static List<Integer> columnsAcross(Binding binding, Consumer<String> notes) {
        Optional<Axis> axis = Stream.of(Axis.values())
                .filter(each -> binding.options().get("across." + each.field()).isPresent())
                .findFirst();
        if (axis.isEmpty()) {
            return List.of();
        }
        Set<Integer> taken = binding.taken();
        List<Column> all = binding.columns(ROWS_SAMPLED);
        List<Integer> columns = all.stream()
                .filter(column -> !taken.contains(column.index())
                        && axis.get().holds(column, binding.table().dayZero()))
                .map(Column::index)
                .toList();
        if (columns.isEmpty()) {
            throw binding.refusal("no column of the header is a " + axis.get().field());
        }
        if (!binding.layout().isGeneric()
                && binding.given().family("across").isEmpty()
                && binding.file().matches("(?is).*(death|recovered)[^/\\\\]*")) {
            throw binding.question(
                    0,
                    Question.doubt(
                            "by its name it holds deaths or recoveries; say what its cells are with --across date=new_deaths or new_recovered",
                            "across.date",
                            List.of("new_deaths", "new_recovered")));
        }
        all.stream()
                .filter(column -> column.index() > columns.get(0)
                        && !taken.contains(column.index())
                        && !columns.contains(column.index()))
                .filter(column -> !column.isText() && column.name().matches("(?s).*\\d.*"))
                .limit(MOST_NOTES)
                .forEach(column -> notes.accept("the column %s is not read, as it is no %s"
                        .formatted(Text.quoted(column.name()), axis.get().field())));
        return columns;
    }

    @Override
    public List<Row> split(Row row) {
        if (across.isEmpty()
                && !binding.has("indicator")
                && !binding.has("deaths")
                && !binding.has("deaths_confirmed")) {
            return List.of(pathogens.named(row));
        }
        Stream<Row> cells =
                across.isEmpty() ? Stream.of(row) : binding.across().stream().map(column -> cellOf(row, column));
        return cells.flatMap(each -> binding.has("indicator") ? Stream.of(indicated(each)) : measures(each))
                .toList();
    }

    private Row cellOf(Row row, int column) {
        Map.Entry<String, String> axis = across.entrySet().iterator().next();
        String name = binding.header().cells().get(column);
        return row.with(Map.of(
                axis.getKey(),
                axis.getKey().equals("region") ? name : Axis.unprefixed(name),
                axis.getValue(),
                row.cell(column),
                Row.COLUMN,
                String.valueOf(column + 1)));
    }

    private String indicatorOf(Row row) {
        return requireNonNull(binding.source("indicator")).columns().stream()
                .map(row::cell)
                .collect(Collectors.joining(" "));
    }

    private Row indicated(Row row) {
        Map<String, String> cells = new HashMap<>();
        indicators
                .getOrDefault(Text.folded(indicatorOf(row)), List.of())
                .forEach(field -> cells.put(OF_DEATHS.getOrDefault(field, field), row.text("count")));
        boolean deaths = indicators.getOrDefault(Text.folded(indicatorOf(row)), List.of()).stream()
                .anyMatch(OF_DEATHS::containsKey);
        return (deaths ? row.with(Map.of("measure", "deaths")) : row).only(cells);
    }

    private Stream<Row> measures(Row row) {
        Map<String, String> deaths = new HashMap<>();
        OF_DEATHS.forEach((from, to) -> {
            if (binding.has(from)) {
                deaths.put(to, row.text(from));
            }
        });
        Stream<Row> cases = binding.feed() != Feed.SARI
                        || binding.has("total")
                        || binding.has("confirmed")
                        || !binding.pathogenFields().isEmpty()
                ? Stream.of(pathogens.named(row))
                : Stream.empty();
        return deaths.isEmpty()
                ? Stream.of(row)
                : Stream.concat(
                        cases, Stream.of(row.with(Map.of("measure", "deaths")).only(deaths)));
    }

    @Override
    public Optional<String> whySkipped(Row row) {
        if (binding.has("indicator") && row.countFields().isEmpty()) {
            return Optional.of("the indicator " + Text.quoted(indicatorOf(row)) + " is not read");
        }
        if (binding.layout().isInferred() && row.text("region").isEmpty()) {
            return Optional.of("its place is not known");
        }
        return (across.containsKey("region") || binding.layout().isInferred()) && Labels.isTotal(row.text("region"))
                ? Optional.of("totals")
                : counts.whySkipped(row);
    }

    @Override
    public void read(Row row, Consumer<Report> out) {
        counts.read(row, out);
    }

    @Override
    public void finish(Consumer<Report> out) {
        counts.finish(out);
    }

    @Override
    public Report completed(Report report) {
        return counts.completed(report);
    }
}
