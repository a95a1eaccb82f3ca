package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cuts a row into the parts that each give one report: a cell of a wide table, an indicator's count, or a measure. */
final class Unfolding implements Shape {
    private static final Map<String, String> OF_DEATHS = Map.of("deaths", "total", "deaths_confirmed", "confirmed");

    private final Plan plan;
    private final Counts counts;
    private final PathogenRows pathogens;
    private final Plan.@Nullable Across across;
    private final Map<String, List<String>> indicators;

    Unfolding(Plan plan, Counts counts) {
        this.plan = plan;
        this.counts = counts;
        pathogens = new PathogenRows(plan);
        across = plan.across().orElse(null);
        indicators = plan.indicators();
    }

    @Override
    public List<Row> split(Row row) {
        if (across == null && !plan.has("indicator") && !plan.has("deaths") && !plan.has("deaths_confirmed")) {
            return List.of(pathogens.named(row));
        }
        Stream<Row> cells =
                across == null ? Stream.of(row) : plan.columnsAcross().stream().map(column -> cellOf(row, column));
        return cells.flatMap(each -> plan.has("indicator") ? Stream.of(indicated(each)) : measures(each))
                .toList();
    }

    private Row cellOf(Row row, int column) {
        Plan.Across wide = requireNonNull(across);
        String name = plan.header().cells().get(column);
        return row.with(Map.of(
                wide.axis().field(),
                wide.axis() == Axis.REGION ? name : Axis.unprefixed(name),
                wide.field(),
                row.cell(column),
                Row.COLUMN,
                String.valueOf(column + 1)));
    }

    private String indicatorOf(Row row) {
        return requireNonNull(plan.source("indicator")).columns().stream()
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
            if (plan.has(from)) {
                deaths.put(to, row.text(from));
            }
        });
        Stream<Row> cases = plan.feed() != Feed.SARI
                        || plan.has("total")
                        || plan.has("confirmed")
                        || !plan.pathogenFields().isEmpty()
                ? Stream.of(pathogens.named(row))
                : Stream.empty();
        return deaths.isEmpty()
                ? Stream.of(row)
                : Stream.concat(
                        cases, Stream.of(row.with(Map.of("measure", "deaths")).only(deaths)));
    }

    @Override
    public Optional<String> whySkipped(Row row) {
        if (plan.has("indicator") && row.countFields().isEmpty()) {
            return Optional.of("the indicator " + Text.quoted(indicatorOf(row)) + " is not read");
        }
        if (plan.layout().isInferred() && row.text("region").isEmpty()) {
            return Optional.of("its place is not known");
        }
        return ((across != null && across.axis() == Axis.REGION)
                                || plan.layout().isInferred())
                        && Labels.isTotal(row.text("region"))
                ? Optional.of("totals")
                : counts.whySkipped(row);
    }

    @Override
    public void read(Row row, Consumer<Report> out) {
        counts.read(row, out);
    }

    @Override
    public Optional<Amendment> judgePeriods() {
        return counts.judgePeriods();
    }

    @Override
    public List<Remark> judgeCounts() {
        return counts.judgeCounts();
    }

    @Override
    public Report completed(Report report) {
        return counts.completed(report);
    }
}
