package io.undercount.connectors;

import io.undercount.avro.Rejected;
import io.undercount.schemas.Report;
import java.util.function.Consumer;

/** Counts rows on their way to a sink. */
public final class Tally implements ReportSink {
    private final ReportSink sink;
    private final Consumer<Rejected> onReject;
    private long accepted;
    private long rejected;

    public Tally(ReportSink sink, Consumer<Rejected> onReject) {
        this.sink = sink;
        this.onReject = onReject;
    }

    @Override
    public void accept(Report report) {
        sink.accept(report);
        accepted++;
    }

    @Override
    public void reject(Rejected row) {
        onReject.accept(row);
        sink.reject(row);
        rejected++;
    }

    public long accepted() {
        return accepted;
    }

    public long rejected() {
        return rejected;
    }
}
