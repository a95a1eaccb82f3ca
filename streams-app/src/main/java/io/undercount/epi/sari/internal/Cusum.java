package io.undercount.epi.sari.internal;

/** Page's (1954) cumulative sum, which finds departures that are too small for an alarm, and too lasting for chance. */
final class Cusum {
    /** One wild week cannot decide alone. */
    private static final double MOST_A_WEEK = 4;

    private final double limit;
    private double sum;
    private int since;

    /** A week adds what its departure exceeds the ninth decile by. */
    Cusum(double limit) {
        this.limit = limit;
    }

    void add(int week, double departure) {
        since = sum == 0 ? week : since;
        // Held near the limit, so that it falls soon after the departures have ended.
        sum = Math.min(1.5 * limit, Math.max(0, sum + Math.min(MOST_A_WEEK, departure) - SeasonalSpread.NINTH_DECILE));
    }

    double sum() {
        return sum;
    }

    boolean isOver() {
        return sum > limit;
    }

    /** The week in which the sum last left zero. */
    int since() {
        return since;
    }

    void reset() {
        sum = 0;
    }

    void save(FoldState state) {
        state.put(sum, since);
    }

    void restore(FoldState state) {
        sum = state.real();
        since = state.integer();
    }
}
