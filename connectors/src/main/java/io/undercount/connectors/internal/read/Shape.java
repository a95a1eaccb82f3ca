package io.undercount.connectors.internal.read;

import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.schemas.Report;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** How a table's rows become reports. */
public interface Shape {
    /** The parts of a row that are accepted or rejected by themselves. */
    default List<Row> split(Row row) {
        return List.of(row);
    }

    default Optional<String> whySkipped(Row row) {
        return Optional.empty();
    }

    void read(Row row, Consumer<Report> out);

    /** After the last row. */
    default void finish(Consumer<Report> out) {}

    /** What the rows have shown of their periods. It throws if they cannot be read. */
    default Optional<Amendment> judgePeriods() {
        return Optional.empty();
    }

    /** What the rows have shown of their counts. It throws if there were none. */
    default List<Remark> judgeCounts() {
        return List.of();
    }

    /** A new one for each reading. */
    static Shape of(Plan plan, Instant now) {
        return switch (plan.layout().rows()) {
            case PATIENTS -> new Patients(now, plan.choices().needsFever());
            case WORKERS -> new Workers(new Counts(plan));
            case COUNTS -> new Unfolding(plan, new Counts(plan));
        };
    }

    /** A report with what only the whole table could tell, once that has been read. */
    default Report completed(Report report) {
        return report;
    }
}
