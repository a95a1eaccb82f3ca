package io.undercount.epi.forecast.internal;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A series as the fourth root of its counts over its scale, on which small and large series change alike (Ray et al. 2025). Weeks
 * are counted as in {@link WeeklyCounts}, and what is not known is NaN.
 */
public final class RootCurve {
    static final double OFFSET = 0.5;
    private static final double YEAR = 365.2425 / 7;
    private static final int HOLIDAY_DAYS = 18;

    /** A series of this scale counts half as much among its siblings as one without any noise. */
    private static final double HALF_WEIGHT = 250;

    /** Siblings' roots are rounded to this, so that most reports change no other series' forecast. */
    private static final double STEP = 0.004;

    private final int first;
    private final double[] roots;
    private final double scale;
    private final BitSet unusual;
    private final Map<Integer, Usual> usual = new HashMap<>();

    /** What other years have had at one time of year, each shrunk to nothing where there are few. */
    record Usual(double change, double levelGap, double holiday, int years) {}

    public RootCurve(int first, double[] roots, double scale, BitSet unusual) {
        this.first = first;
        this.roots = roots;
        this.scale = scale;
        this.unusual = unusual;
    }

    public static RootCurve of(WeeklyCounts series) {
        double scale = series.scale();
        return new RootCurve(
                series.first(),
                Arrays.stream(series.counts())
                        .map(count -> rootOf(count, scale))
                        .toArray(),
                scale,
                series.unusual());
    }

    private static double rootOf(double count, double scale) {
        return Math.sqrt(Math.sqrt((count + OFFSET) / scale));
    }

    /** The siblings' common course. It follows their mean change, so it does not jump when one is late. */
    public static RootCurve pooled(List<RootCurve> all) {
        int first = all.stream().mapToInt(RootCurve::first).min().orElse(0);
        int last = all.stream().mapToInt(RootCurve::last).max().orElse(0);
        double[] roots = Samples.unknown(last - first + 1);
        BitSet unusual = new BitSet();
        double usualWeight = 0;
        for (int week = first; week <= last; week++) {
            double weight = 0;
            double level = 0;
            double change = 0;
            double paired = 0;
            double odd = 0;
            for (RootCurve one : all) {
                double share = Double.isNaN(one.at(week)) ? 0 : one.weight();
                weight += share;
                level += share * known(one.at(week));
                paired += Double.isNaN(one.at(week - 1)) ? 0 : share;
                change += share * known(one.at(week) - one.at(week - 1));
                odd += share > 0 && one.unusual.get(week - one.first) ? share : 0;
            }
            usualWeight = Math.max(weight, 0.9 * usualWeight);
            double linked = week == first ? Double.NaN : roots[week - first - 1] + change / paired;
            // The pull towards the level keeps it from drifting as siblings come and go.
            roots[week - first] = 2 * weight < usualWeight
                    ? Double.NaN
                    : Double.isNaN(linked) ? level / weight : 0.9 * linked + 0.1 * level / weight;
            unusual.set(week - first, 2 * odd > weight);
        }
        Arrays.setAll(roots, week -> Math.max(1, Math.rint(roots[week] / STEP)) * STEP);
        return new RootCurve(
                first,
                roots,
                Math.scalb(
                        1.0,
                        Math.getExponent(
                                1.4 * all.stream().mapToDouble(one -> one.scale).sum())),
                unusual);
    }

    /** All that {@link #of(double[])} needs, in small whole numbers. For a pooled curve only. */
    public double[] toArray() {
        return DoubleStream.concat(
                        DoubleStream.of(first, scale),
                        IntStream.range(0, roots.length)
                                .mapToDouble(
                                        week -> known(Math.rint(roots[week] / STEP)) * (unusual.get(week) ? -1 : 1)))
                .toArray();
    }

    public static RootCurve of(double[] values) {
        double[] roots = new double[values.length - 2];
        BitSet unusual = new BitSet();
        for (int week = 0; week < roots.length; week++) {
            roots[week] = values[week + 2] == 0 ? Double.NaN : Math.abs(values[week + 2]) * STEP;
            unusual.set(week, values[week + 2] < 0);
        }
        return new RootCurve((int) values[0], roots, values[1], unusual);
    }

    static double known(double value) {
        return Double.isNaN(value) ? 0 : value;
    }

    int first() {
        return first;
    }

    int last() {
        return first + roots.length - 1;
    }

    double at(int week) {
        return week < first || week > last() ? Double.NaN : roots[week - first];
    }

    private double weight() {
        return scale / (scale + HALF_WEIGHT);
    }

    double rootOf(double count) {
        return rootOf(count, scale);
    }

    double countOf(double root) {
        double square = Math.max(0, root) * root;
        return Math.max(0, square * square * scale - OFFSET);
    }

    /** The variance that chance alone gives a root. */
    double noise(double root) {
        return 1 / (16 * Math.max(root * root * scale, Math.sqrt(OFFSET * scale)));
    }

    /** Of the known roots from one week to another. */
    double mean(int from, int to) {
        double sum = 0;
        int count = 0;
        for (int week = from; week <= to; week++) {
            sum += known(at(week));
            count += Double.isNaN(at(week)) ? 0 : 1;
        }
        return sum / count;
    }

    /** A past week is set against later years too. That is only so when a model is fitted, which sees no open week. */
    Usual usual(int week) {
        return usual.computeIfAbsent(week, this::inOtherYears);
    }

    private Usual inOtherYears(int week) {
        double change = 0;
        double level = 0;
        double holiday = 0;
        int years = 0;
        for (int year = (int) ((first - week) / YEAR); year <= (last() - week) / YEAR; year++) {
            int then = week + (int) Math.round(year * YEAR);
            double step = (at(then + 1) + at(then) - at(then - 1) - at(then - 2)) / 4;
            double around = mean(then - 2, then + 2);
            if (year != 0 && !Double.isNaN(step) && !unusual.get(then - first)) {
                change += step;
                level += around;
                holiday += at(then) - around;
                years++;
            }
        }
        double days = (7.0 * week + 2) % (7 * YEAR);
        boolean nearNewYear = Math.min(days, 7 * YEAR - days) < HOLIDAY_DAYS;
        return new Usual(
                change / (years + 1),
                (years * at(week) - level) / (years + 1),
                nearNewYear ? holiday / (years + 1) : 0,
                years);
    }

    /** The usual change over the weeks after one. */
    double usualChange(int week, int ahead) {
        double change = 0;
        for (int next = week + 1; next <= week + ahead; next++) {
            change += usual(next).change();
        }
        return change;
    }
}
