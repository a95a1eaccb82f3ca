package io.undercount.epi.sari.internal;

/** What the tests made of a week. */
public enum Alarm {
    NONE,
    /** Its score is above the threshold, but the week is not clearly above its expectation, or has too few cases. */
    NOT_HIGH,
    /** Its score is above the threshold and it is high, but not clearly higher than the weeks before. */
    NOT_RISING,
    /** By its score. */
    SUDDEN_RISE,
    /** By the cumulative sum of its departure and earlier ones. */
    SLOW_RISE;

    public boolean isRaised() {
        return this == SUDDEN_RISE || this == SLOW_RISE;
    }
}
