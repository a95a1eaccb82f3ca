package io.undercount.epi.sari.internal;

/** What the tests made of a week. */
public enum Alarm {
    NONE,
    /** Its score is above the threshold, but the week itself is not high, or not higher than the weeks before. */
    PASSING,
    /** By its score. */
    SUDDEN_RISE,
    /** By the cumulative sum of its departure and earlier ones. */
    SLOW_RISE;

    public boolean isRaised() {
        return this == SUDDEN_RISE || this == SLOW_RISE;
    }
}
