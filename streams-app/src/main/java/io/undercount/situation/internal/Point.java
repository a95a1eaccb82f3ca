package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.Figures;
import io.undercount.avro.SariWeek;
import io.undercount.schemas.EpiWeek;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One week of a curve. What is not known is NaN.
 *
 * @param share of a pathogen: its positivity, or its share of the week's count if the series has no tests
 * @param judged what is held against the expectation: the count or its nowcast, without any catch-up
 * @param complete the count with late reports and silent sites added; not known if it falls short by an unknown amount
 * @param surelyUsual the count up to which the week is not high, even if the regions of a sum vary independently
 */
public record Point(
        EpiWeek week,
        double count,
        Estimate expected,
        Estimate nowcast,
        boolean provisional,
        double population,
        double share,
        double judged,
        Estimate complete,
        double surelyUsual) {

    /** A value with its 95% interval. */
    public record Estimate(double value, double low, double high) {
        public static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, Double.NaN);

        static Estimate of(@Nullable Double value, @Nullable Double low, @Nullable Double high) {
            return value == null ? NONE : new Estimate(value, known(low), known(high));
        }

        public boolean isKnown() {
            return !Double.isNaN(value);
        }

        /** Neighbours rise and fall together, so the ends are added. That is the widest that the interval can be. */
        Estimate plus(Estimate other) {
            return new Estimate(value + other.value, low + other.low, high + other.high);
        }
    }

    /** Of one series, of which everyone has reported. */
    public Point(
            EpiWeek week,
            double count,
            Estimate expected,
            Estimate nowcast,
            boolean provisional,
            double population,
            double share) {
        this(
                week,
                count,
                expected,
                nowcast,
                provisional,
                population,
                share,
                nowcast.isKnown() ? nowcast.value() : count,
                nowcast.isKnown() || provisional ? nowcast : new Estimate(count, count, count),
                expected.high());
    }

    static double known(@Nullable Number value) {
        return value == null ? Double.NaN : value.doubleValue();
    }

    public static Point unknown(EpiWeek week) {
        return counted(week, Double.NaN, false);
    }

    static Point counted(EpiWeek week, double count, boolean provisional) {
        return new Point(week, count, Estimate.NONE, Estimate.NONE, provisional, Double.NaN, Double.NaN);
    }

    /** Of a series' rows, in order. A week keeps the last population if it has no cases, or if its nowcast fills regions in. */
    static List<Point> allOf(List<SariWeek> rows) {
        List<Point> points = new ArrayList<>();
        double population = Double.NaN;
        for (SariWeek row : rows) {
            double total = known(row.getTotal());
            boolean filledIn = requireNonNullElse(row.getChildrenMissing(), 0) > 0 && row.getNowcast() != null;
            if (total > 0 && (!filledIn || Double.isNaN(population))) {
                population = 1e5 * (filledIn ? known(row.getNowcast()) : total) / known(row.getPer100k());
            }
            points.add(new Point(
                    EpiWeek.parse(row.getWeek()),
                    total,
                    Estimate.of(row.getExpected(), row.getExpectedLow(), row.getExpectedHigh()),
                    Estimate.of(row.getNowcast(), row.getNowcastLow(), row.getNowcastHigh()),
                    row.getProvisional(),
                    population,
                    Double.NaN,
                    row.getExcess() != null && row.getExpected() != null
                            ? Figures.rounded(row.getExpected() + row.getExcess())
                            : known(row.getNowcast() != null ? (Number) row.getNowcast() : row.getTotal()),
                    Estimate.of(row.getComplete(), row.getCompleteLow(), row.getCompleteHigh()),
                    known(row.getExpectedHigh())));
        }
        return points;
    }

    /** The same week, of one pathogen's confirmed count. */
    Point confirmed(double confirmed, double share) {
        double whole = provisional || !complete.isKnown()
                ? Double.NaN
                : count > 0 ? confirmed * complete.value() / count : confirmed;
        return new Point(
                week,
                confirmed,
                Estimate.NONE,
                Estimate.NONE,
                provisional,
                population,
                share,
                confirmed,
                new Estimate(whole, whole, whole),
                Double.NaN);
    }

    Point plus(Point other) {
        return new Point(
                week,
                count + other.count,
                expected.plus(other.expected),
                nowcast.isKnown() || other.nowcast.isKnown() ? completed().plus(other.completed()) : Estimate.NONE,
                provisional || other.provisional,
                population + other.population,
                Double.NaN,
                judged + other.judged,
                complete.plus(other.complete),
                expected.value
                        + other.expected.value
                        + Math.hypot(surelyUsual - expected.value, other.surelyUsual - other.expected.value));
    }

    private Estimate completed() {
        return nowcast.isKnown() ? nowcast : new Estimate(count, count, count);
    }

    public boolean isKnown() {
        return !Double.isNaN(count);
    }

    /** The nowcast where there is one, and else the count. */
    public double best() {
        return completed().value();
    }

    /** Whether reports are lacking, and how many is not known. */
    public boolean isLowerBound() {
        return isKnown() && !complete.isKnown();
    }

    public double per100k() {
        return 1e5 * best() / population;
    }

    /** The complete count, or else the best that there is. */
    Estimate whole() {
        return complete.isKnown() ? complete : completed();
    }

    double wholeVariance() {
        return Math.pow((whole().high() - whole().low()) / (2 * 1.96), 2);
    }

    boolean isBelowRange() {
        return judged() < expected.low();
    }
}
