package io.undercount.analysis.ledger.internal;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one report states, and where that is kept.
 *
 * @param chunk the part of the subject's series that holds the period, such as a year
 * @param reportedAt in milliseconds, or {@link #UNDATED}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Observation(Subject subject, String chunk, int period, byte[] value, long reportedAt) {
    /** Ranks before every time that a report may carry. */
    public static final long UNDATED = -(1L << 42);

    public static Observation of(
            Subject subject, String chunk, int period, byte[] value, @Nullable Instant reportedAt) {
        return new Observation(subject, chunk, period, value, reportedAt == null ? UNDATED : reportedAt.toEpochMilli());
    }

    public byte[] toBytes() {
        return Packer.versioned()
                .text(chunk)
                .number(period)
                .bytes(value)
                .number(reportedAt)
                .toBytes();
    }

    public static Observation fromBytes(Subject subject, byte[] bytes) {
        Unpacker in = Unpacker.versioned(bytes);
        return new Observation(subject, in.text(), in.integer(), in.bytes(), in.number());
    }
}
