package io.undercount.connectors.layout;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.RowOutcomes;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.read.Passes;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Report;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * A layout laid over a table's header.
 *
 * @deprecated use {@link io.undercount.connectors.ReportReader}
 */
@Deprecated
public final class Binding {
    final Plan plan;

    Binding(Plan plan) {
        this.plan = plan;
    }

    /** The same table, to be read for its aggregate rows if it has no others. */
    public Optional<Binding> aggregatesOnly() {
        return Optional.of(plan.layout().aggregates())
                .filter(keep -> !keep.isEmpty())
                .map(keep -> new Binding(plan.with(new Amendment(keep, null))));
    }

    /** Visits the rows below the header that are not empty. */
    public void scan(Table.Visitor visitor) throws IOException {
        plan.profile().scan(visitor);
    }

    /** For the reader alone. */
    public <T extends RowOutcomes> T read(Instant now, BiFunction<Binding, Boolean, T> outcomes) throws IOException {
        return new Passes<T>(now, (each, settled) -> outcomes.apply(new Binding(each), settled)).read(plan);
    }

    /** A new one for each reading. */
    public Shape shape(Instant now) {
        var shape = io.undercount.connectors.internal.read.Shape.of(plan, now);
        return new Shape() {
            @Override
            public List<Row> split(Row row) {
                return shape.split(row.row).stream().map(Row::new).toList();
            }

            @Override
            public Optional<String> whySkipped(Row row) {
                return shape.whySkipped(row.row);
            }

            @Override
            public void read(Row row, Consumer<Report> out) {
                shape.read(row.row, out);
            }

            @Override
            public void finish(Consumer<Report> out) {
                shape.finish(out);
            }

            @Override
            public Report completed(Report report) {
                return shape.completed(report);
            }
        };
    }

    public boolean isPrivate() {
        return plan.isPrivate();
    }

    public String describe() {
        return plan.describe();
    }

    public List<String> inferences() {
        return plan.notes().stream().map(Remark::toString).toList();
    }

    public Layout layout() {
        return new Layout(plan.layout().name(), plan.layout().mapping());
    }

    public Table table() {
        return plan.table();
    }

    public ReadOptions options() {
        return plan.options();
    }
}
