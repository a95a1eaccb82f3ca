package io.undercount.topology.internal.ingest;

import java.util.concurrent.atomic.AtomicInteger;

/** Notices a back-fill, during which a half-loaded series is not worth analysing and could raise passing alerts. */
public final class BackfillDetector {
    private static final long WITHIN_MS = 200;

    /** A back-fill is over once it has paused for as long as it had lasted, within these bounds. */
    private static final long SHORTEST_PAUSE_MS = 200;

    private static final long LONGEST_PAUSE_MS = 1_000;
    private static final long LONGEST_HOLD_MS = 300_000;

    private final int least;
    private final AtomicInteger records = new AtomicInteger();
    private volatile long countingSince;
    private volatile long begunAt;
    private volatile long calmAt;

    private BackfillDetector(int least) {
        this.least = least;
    }

    /** Notices even one series' history. */
    public static BackfillDetector ofTask() {
        return new BackfillDetector(100);
    }

    /** In a large back-fill the tasks take turns, so each alone sees lulls. */
    public static BackfillDetector ofInstance() {
        return new BackfillDetector(2_000);
    }

    /** Notes a record with some reports in it, or with none. */
    public void count(int more, long now) {
        if (now - countingSince > WITHIN_MS) {
            countingSince = now;
            records.set(0);
        }
        if (records.addAndGet(more) >= least) {
            records.set(0);
            countingSince = now;
            begunAt = now > calmAt + LONGEST_PAUSE_MS ? now : begunAt;
            calmAt = now + Math.max(SHORTEST_PAUSE_MS, Math.min(LONGEST_PAUSE_MS, now - begunAt));
        }
    }

    /** Whether what has waited since a time should wait on. */
    public boolean holds(long waitingSince, long now) {
        return now < calmAt && now - waitingSince < LONGEST_HOLD_MS;
    }
}
