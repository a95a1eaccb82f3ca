package io.undercount.connectors.layout;

import io.undercount.schemas.Report;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * How a table's rows become reports.
 *
 * @deprecated use {@link io.undercount.connectors.ReportReader}
 */
@Deprecated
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

    /** A report with what only the whole table could tell, once that has been read. */
    default Report completed(Report report) {
        return report;
    }
}
