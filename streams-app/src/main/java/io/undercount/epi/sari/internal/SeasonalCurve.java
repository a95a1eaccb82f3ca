package io.undercount.epi.sari.internal;

import java.util.Arrays;

/**
 * Serfling's (1963) curve with a log link: the square root of a count is exp(level + trend + two harmonics). The link
 * keeps it positive and lets the season grow with the level, while errors on the square-root scale give a count of 0 no
 * more pull than it deserves.
 */
final class SeasonalCurve {
    static final int LEVEL = 0;
    static final int TREND = 1;
    static final int FIRST_HARMONIC = 2;
    static final int TERMS = 6;
    static final double WEEKS_A_YEAR = 52.18;

    /** Past the last ordinary week, a trend is followed for a year and then held. */
    private static final int LONGEST_EXTRAPOLATION = History.YEAR;

    private static final double[][] HARMONICS = harmonics();

    private final double[] coefficients;
    private final int anchor;
    private final double[] season = new double[HARMONICS[0].length];

    /** The level is that of the week {@code anchor}. */
    SeasonalCurve(double[] coefficients, int anchor) {
        this.coefficients = coefficients;
        this.anchor = anchor;
    }

    /** Each is worked out when it is first needed. */
    private double season(int weekOfYear) {
        if (season[weekOfYear] == 0) {
            double sum = coefficients[LEVEL];
            for (int term = FIRST_HARMONIC; term < TERMS; term++) {
                sum += coefficients[term] * HARMONICS[term][weekOfYear];
            }
            season[weekOfYear] = Math.exp(sum);
        }
        return season[weekOfYear];
    }

    /** Without trend or season, at the median. */
    static SeasonalCurve flat(Sample sample) {
        double[] coefficients = new double[TERMS];
        coefficients[LEVEL] = Math.log(Quantiles.of(sample.roots(), 0.5));
        return new SeasonalCurve(coefficients, sample.last());
    }

    private static double[][] harmonics() {
        double[][] table = new double[TERMS][54];
        for (int week = 0; week < table[0].length; week++) {
            double angle = 2 * Math.PI * (week - 1) / WEEKS_A_YEAR;
            table[FIRST_HARMONIC][week] = Math.cos(angle);
            table[FIRST_HARMONIC + 1][week] = Math.sin(angle);
            table[FIRST_HARMONIC + 2][week] = Math.cos(2 * angle);
            table[FIRST_HARMONIC + 3][week] = Math.sin(2 * angle);
        }
        return table;
    }

    /** The sum over the weeks of the year of some values times a harmonic. */
    static double weighted(double[] values, int term) {
        double sum = 0;
        for (int week = 0; week < values.length; week++) {
            sum += values[week] * HARMONICS[term][week];
        }
        return sum;
    }

    /** The same, times two harmonics. */
    static double weighted(double[] values, int term, int other) {
        double sum = 0;
        for (int week = 0; week < values.length; week++) {
            sum += values[week] * HARMONICS[term][week] * HARMONICS[other][week];
        }
        return sum;
    }

    double root(int week, int weekOfYear) {
        return season(weekOfYear) * Math.exp(coefficients[TREND] * yearsOn(week));
    }

    /** Of the weeks from {@code first} on, before {@code end}. */
    double[] roots(History history, int first, int end) {
        double[] roots = new double[end - first];
        double weekly = Math.exp(coefficients[TREND] / WEEKS_A_YEAR);
        double trend = Math.exp(coefficients[TREND] * yearsOn(first));
        for (int week = first; week < end; week++) {
            roots[week - first] = season(history.weekOfYear(week)) * trend;
            trend *= week - anchor < LONGEST_EXTRAPOLATION ? weekly : 1;
        }
        return roots;
    }

    double[] roots(Sample sample) {
        double[] roots = new double[sample.size()];
        double weekly = Math.exp(coefficients[TREND] / WEEKS_A_YEAR);
        double trend = 1;
        for (int i = 0; i < roots.length; i++) {
            int week = sample.weeks()[i];
            // Most weeks follow the one before, which saves an exponential each.
            boolean follows = i > 0 && week == sample.weeks()[i - 1] + 1 && week - anchor <= LONGEST_EXTRAPOLATION;
            trend = follows ? trend * weekly : Math.exp(coefficients[TREND] * yearsOn(week));
            roots[i] = season(sample.weeksOfYear()[i]) * trend;
        }
        return roots;
    }

    double yearsOn(int week) {
        return Math.min(week - anchor, LONGEST_EXTRAPOLATION) * (1 / WEEKS_A_YEAR);
    }

    void save(FoldState state) {
        state.put(coefficients).put(anchor);
    }

    static SeasonalCurve restore(FoldState state) {
        return new SeasonalCurve(state.reals(TERMS), state.integer());
    }

    double coefficient(int term) {
        return coefficients[term];
    }

    /** The same curve, anchored at another week, with its counts multiplied by a factor. */
    SeasonalCurve moved(int week, double factor) {
        double[] moved = coefficients.clone();
        moved[LEVEL] += coefficients[TREND] * yearsOn(week) + Math.log(factor) / 2;
        return new SeasonalCurve(moved, week);
    }

    /** The same curve with a steeper trend, in the log of the root for each year. */
    SeasonalCurve tilted(double more) {
        double[] step = new double[TERMS];
        step[TREND] = more;
        return plus(step);
    }

    SeasonalCurve plus(double[] step) {
        double[] sum = new double[TERMS];
        Arrays.setAll(sum, term -> coefficients[term] + step[term]);
        return new SeasonalCurve(sum, anchor);
    }
}
