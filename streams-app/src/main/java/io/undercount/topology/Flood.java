package io.undercount.topology;

import java.util.concurrent.atomic.AtomicInteger;

/** Notices a back-fill, during which a half-loaded series is not worth analysing and could raise passing alerts. */
final class Flood {
    private static final long WITHIN_MS = 200;
    private static final long CALM_MS = 1_000;
    private static final long LONGEST_HOLD_MS = 300_000;

    private final int least;
    private final AtomicInteger records = new AtomicInteger();
    private volatile long countingSince;
    private volatile long calmAt;
    private volatile long lastAt;

    private Flood(int least) {
        this.least = least;
    }

    /** Notices even one series' history. */
    static Flood ofTask() {
        return new Flood(100);
    }

    /** In a large back-fill the tasks take turns, so each alone sees lulls. */
    static Flood ofInstance() {
        return new Flood(2_000);
    }

    /** Notes a record with some reports in it, or with none. */
    void count(int more, long now) {
        lastAt = now;
        if (now - countingSince > WITHIN_MS) {
            countingSince = now;
            records.set(0);
        }
        if (records.addAndGet(more) >= least) {
            records.set(0);
            countingSince = now;
            calmAt = now + CALM_MS;
        }
    }

    /** Whether a record came just now, so that more are probably queueing. */
    boolean isFlowing(long now) {
        return now - lastAt <= 2;
    }

    /** Whether what has waited since a time should wait on. */
    boolean holds(long waitingSince, long now) {
        return now < calmAt && now - waitingSince < LONGEST_HOLD_MS;
    }
}
