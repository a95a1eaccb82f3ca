package io.undercount.analysis.ledger;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one report states, and where that is kept.
 *
 * @param chunk the part of the subject's series that holds the period, such as a year
 * @param reportedAt in milliseconds, or {@link #UNDATED}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Filing(Subject subject, String chunk, int period, byte[] value, long reportedAt) {
    /** Ranks before every time that a report may carry. */
    public static final long UNDATED = -(1L << 42);

    public static Filing of(Subject subject, String chunk, int period, byte[] value, @Nullable Instant reportedAt) {
        return new Filing(subject, chunk, period, value, reportedAt == null ? UNDATED : reportedAt.toEpochMilli());
    }

    public byte[] toBytes() {
        return Packer.versioned()
                .text(chunk)
                .number(period)
                .bytes(value)
                .number(reportedAt)
                .toBytes();
    }

    public static Filing fromBytes(Subject subject, byte[] bytes) {
        Unpacker in = Unpacker.versioned(bytes);
        return new Filing(subject, in.text(), in.integer(), in.bytes(), in.number());
    }
}
