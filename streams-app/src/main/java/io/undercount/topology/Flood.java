package io.undercount.topology;

/** Notices a back-fill, during which a half-loaded series is not worth analysing and could raise passing alerts. */
final class Flood {
    private static final int RECORDS = 100;
    private static final long WITHIN_MS = 200;
    private static final long CALM_MS = 1_000;
    private static final long LONGEST_HOLD_MS = 60_000;

    private long countingSince;
    private int records;
    private long calmAt;

    void count(long now) {
        if (now - countingSince > WITHIN_MS) {
            countingSince = now;
            records = 0;
        }
        if (++records >= RECORDS) {
            calmAt = now + CALM_MS;
        }
    }

    /** Whether a subject that has waited since a time should wait on. */
    boolean holds(long waitingSince, long now) {
        return now < calmAt && now - waitingSince < LONGEST_HOLD_MS;
    }
}
