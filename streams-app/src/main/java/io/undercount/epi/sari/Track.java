package io.undercount.epi.sari;

import io.undercount.epi.stats.RootScale;
import java.util.BitSet;

/**
 * A series' departures from its season so far, each with the level that went before it. A surprise is a departure less
 * the part of that level which tends to last. The part is estimated anew each week, so running sums of the powers of both
 * are kept, from which the surprises' moments follow for any part.
 */
final class Track {
    /** How much of last week's surprise counts towards this week's score. */
    static final double LAST_WEEK = 0.8;

    private static final double LEVEL_MEMORY = 0.6;
    private static final int SPREAD_WEEKS = 156;

    private final double[] levels;
    private final double[] departures;
    private final BitSet afterGap = new BitSet();
    private final Powers squares;
    private final Powers pairSquares;
    private final Powers pairFourths;
    private int size;

    /** What the next week is expected to bring, and how far off that has tended to be. */
    record Forecast(double departure, double lastSurprise, double spread, double twoWeekSpread) {}

    Track(int capacity) {
        levels = new double[capacity + 1];
        departures = new double[capacity];
        squares = new Powers(capacity, 1, 2, 1);
        pairSquares = new Powers(capacity, 1, 2, 1);
        pairFourths = new Powers(capacity, 1, 4, 6, 4, 1);
        skip();
    }

    void add(double departure) {
        boolean alone = afterGap.get(size);
        double pair = alone ? departure : departure + LAST_WEEK * departures[size - 1];
        double pairLevel = alone ? levels[size] : levels[size] + LAST_WEEK * levels[size - 1];
        squares.add(size, departure, levels[size]);
        pairSquares.add(size, pair, pairLevel);
        pairFourths.add(size, pair, pairLevel);
        departures[size] = departure;
        levels[size + 1] = LEVEL_MEMORY * levels[size] + (1 - LEVEL_MEMORY) * departure;
        size++;
    }

    void skip() {
        afterGap.set(size);
    }

    int weeks() {
        return size;
    }

    /** Needs a week. */
    Forecast forecast() {
        int from = Math.max(0, size - SPREAD_WEEKS);
        int weeks = size - from;
        // By least squares, held between 0 and 1.
        double lasting = Math.max(0, Math.min(1, squares.term(1, from, size) / (squares.term(2, from, size) + 1e-9)));
        // The window's first week has none before it.
        double first = Math.pow(surprise(from, lasting), 2);
        // For normal noise both give the variance. The fourth moment gives more where the tails are heavy.
        double pairVariance = Math.max(
                (first + pairSquares.sum(lasting, from + 1, size)) / weeks,
                Math.sqrt((first * first + pairFourths.sum(lasting, from + 1, size)) / weeks / 3));
        return new Forecast(
                lasting * levels[size],
                afterGap.get(size) ? 0 : surprise(size - 1, lasting),
                Math.sqrt(Math.max(RootScale.POISSON_VARIANCE, squares.sum(lasting, from, size) / weeks)),
                Math.sqrt(Math.max(RootScale.POISSON_VARIANCE * (1 + LAST_WEEK * LAST_WEEK), pairVariance)));
    }

    private double surprise(int week, double lasting) {
        return departures[week] - lasting * levels[week];
    }

    /** Running sums that give Σ (a − p·b)ⁿ over any weeks and for any p, by the binomial theorem. */
    private static final class Powers {
        private final double[] binomials;
        private final double[][] sums;

        Powers(int capacity, double... binomials) {
            this.binomials = binomials;
            sums = new double[binomials.length][capacity + 1];
        }

        void add(int week, double a, double b) {
            for (int k = 0; k < sums.length; k++) {
                double product = 1;
                for (int factor = 1; factor < sums.length; factor++) {
                    product *= factor <= k ? b : a;
                }
                sums[k][week + 1] = sums[k][week] + product;
            }
        }

        /** Σ aⁿ⁻ᵏ bᵏ. */
        double term(int k, int from, int to) {
            return sums[k][to] - sums[k][from];
        }

        double sum(double p, int from, int to) {
            double sum = 0;
            for (int k = sums.length - 1; k >= 0; k--) {
                sum = binomials[k] * term(k, from, to) - p * sum;
            }
            return Math.max(0, sum);
        }
    }
}
