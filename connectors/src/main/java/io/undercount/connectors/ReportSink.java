package io.undercount.connectors;

import io.undercount.avro.Rejected;
import io.undercount.schemas.Report;
import java.util.function.Consumer;

/** Takes what a reader finds, row by row. */
public interface ReportSink {
    void accept(Report report);

    void reject(Rejected row);

    static ReportSink of(Consumer<Report> reports, Consumer<Rejected> rejects) {
        return new ReportSink() {
            @Override
            public void accept(Report report) {
                reports.accept(report);
            }

            @Override
            public void reject(Rejected row) {
                rejects.accept(row);
            }
        };
    }
}
