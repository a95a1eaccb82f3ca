package io.undercount.epi.season.internal;

/** The counts above which a week is epidemic, and of medium, high and very high intensity. None is below the one before. */
public record Thresholds(double epidemic, double medium, double high, double veryHigh) {
    public static final int BASELINE = 0;
    public static final int LOW = 1;
    public static final int MEDIUM = 2;
    public static final int HIGH = 3;
    public static final int VERY_HIGH = 4;

    public int levelOf(double count) {
        return count > veryHigh
                ? VERY_HIGH
                : count > high ? HIGH : count > medium ? MEDIUM : count > epidemic ? LOW : BASELINE;
    }

    /** What a count must be above to have a level. */
    public double of(int level) {
        return level <= LOW ? epidemic : level == MEDIUM ? medium : level == HIGH ? high : veryHigh;
    }
}
