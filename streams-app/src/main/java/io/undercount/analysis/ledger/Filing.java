package io.undercount.analysis.ledger;

import io.undercount.analysis.ledger.internal.Observation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one report states, and where that is kept.
 *
 * @param chunk the part of the subject's series that holds the period, such as a year
 * @param reportedAt in milliseconds, or {@link #UNDATED}
 * @deprecated The analysis has its own, internal class for this.
 */
@Deprecated
@SuppressWarnings("ArrayRecordComponent")
public record Filing(Subject subject, String chunk, int period, byte[] value, long reportedAt) {
    /** Ranks before every time that a report may carry. */
    public static final long UNDATED = Observation.UNDATED;

    public static Filing of(Subject subject, String chunk, int period, byte[] value, @Nullable Instant reportedAt) {
        return of(Observation.of(subject, chunk, period, value, reportedAt));
    }

    /** The class is internal, and may change. */
    public static Filing of(Observation report) {
        return new Filing(report.subject(), report.chunk(), report.period(), report.value(), report.reportedAt());
    }

    public byte[] toBytes() {
        return new Observation(subject, chunk, period, value, reportedAt).toBytes();
    }

    public static Filing fromBytes(Subject subject, byte[] bytes) {
        return of(Observation.fromBytes(subject, bytes));
    }
}
