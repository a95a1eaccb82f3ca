package io.undercount.connectors;

import java.time.Instant;

/** A file that has been read to its end and found sound. Nothing has been sent anywhere yet. */
public final class Reading implements AutoCloseable {
    private final Summary summary;
    private final HeldRows rows;

    Reading(Summary summary, HeldRows rows) {
        this.summary = summary;
        this.rows = rows;
    }

    public Summary summary() {
        return summary;
    }

    /** How many reports the rows came to. */
    public int reports() {
        return rows.reports();
    }

    /** Hands over every report and reject. Reports that the file did not date have no {@code reported_at}. */
    public void replay(ReportSink sink) {
        rows.replay(sink);
    }

    /** The same, with a {@code reported_at} for those reports. */
    public void replay(Instant loadedAt, ReportSink sink) {
        rows.replay(ReportSink.of(
                report -> sink.accept(report.reportedAt() == null ? report.datedAt(loadedAt) : report), sink::reject));
    }

    @Override
    public void close() {
        rows.close();
    }
}
