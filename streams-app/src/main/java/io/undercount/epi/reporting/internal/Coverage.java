package io.undercount.epi.reporting.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Who reported in each period of a series. A count is taken to be in proportion to the <em>size</em> of its source: its sites,
 * or else its coverage, or else its population. The <em>share</em> is the part of the usual source that reported.
 */
public final class Coverage {
    /** Reporting falls short when it has dropped by more than this. */
    public static final double LEAST_FALL = 0.25;

    /** Of a series that does not say. */
    public static final Coverage NONE = new Coverage(new double[0], new double[0], 1, Unit.PEOPLE, 1, "");

    /** The variance of sites' sizes, over the square of their mean. */
    private static final double UNEQUAL_SITES = 0.25;

    /** Where only a share is given, it is taken to be of so many sites. */
    private static final double USUAL_SITES = 40;

    /** A population that is less below its highest has shrunk, and not stopped reporting. */
    private static final double NATURAL_FALL = 0.05;

    /** So many periods in a row that give a value make a habit. */
    private static final int HABIT = 5;

    private static final double Z_95 = 1.96;

    private final double[] sizes;
    private final double[] shares;
    private final double[] usualShares;
    private final Unit unit;
    private final double reference;
    private final double presentSize;

    /** What the shares are taken from, where a series has a choice. */
    private final String basis;

    private enum Unit {
        SITES,
        SHARE,
        PEOPLE
    }

    private Coverage(double[] sizes, double[] shares, double presentSize, Unit unit, int year, String basis) {
        this.basis = basis;
        this.presentSize = presentSize > 0 ? presentSize : 1;
        this.sizes = sizes;
        this.shares = shares;
        this.unit = unit;
        usualShares = highestOfThePast(shares, year);
        // A power of two times the first, so that it seldom changes.
        double first = Arrays.stream(sizes).filter(size -> size > 0).findFirst().orElse(1);
        double growth = Math.max(first, Arrays.stream(sizes).max().orElse(0)) / first;
        reference = Math.scalb(first, Math.getExponent(1.5 * growth));
    }

    /**
     * From the reports' fields, each of which is null or has a known value. A value holds until a later period gives another.
     *
     * @param year the periods in a year
     */
    public static Coverage of(
            double @Nullable [] sites,
            double @Nullable [] sitesExpected,
            double @Nullable [] coverage,
            double @Nullable [] population,
            int year) {
        if (sites != null) {
            double[] sizes = held(sites);
            double[] usual = sitesExpected != null ? held(sitesExpected) : usualOf(sizes, year);
            double[] shares = sitesExpected == null && coverage != null ? held(coverage) : ratios(sizes, usual);
            String basis = sitesExpected != null ? "expected " + usual[0] : coverage != null ? "given" : "usual";
            return new Coverage(sizes, shares, usual[usual.length - 1], Unit.SITES, year, basis);
        }
        if (coverage != null) {
            return new Coverage(held(coverage), held(coverage), 1, Unit.SHARE, year, "");
        }
        if (population == null) {
            return NONE;
        }
        double[] sizes = held(population);
        double[] shares = ratios(sizes, usualOf(sizes, year));
        Arrays.setAll(shares, period -> shares[period] < 1 - NATURAL_FALL ? shares[period] : Double.NaN);
        return new Coverage(sizes, shares, sizes[sizes.length - 1], Unit.PEOPLE, year, "");
    }

    /** Of a sum of regions, whose sizes are shares of all the regions that it has had. */
    public static Coverage ofSum(double[] sizes, double[] shares, int year) {
        return new Coverage(held(sizes), shares, 1, Unit.SHARE, year, "");
    }

    /**
     * The first known value also holds for the periods before it. Where a series gives one for every period, a blank is an omission,
     * and takes the median of the last few, so that one odd period does not last.
     */
    private static double[] held(double[] values) {
        double[] held = new double[values.length];
        double last = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .findFirst()
                .orElse(1);
        for (int period = 0, run = 0; period < held.length; period++) {
            boolean blank = Double.isNaN(values[period]);
            if (blank && run >= HABIT) {
                last = Samples.quantile(Arrays.copyOfRange(values, period - HABIT, period), 0.5);
            }
            last = blank ? last : values[period];
            run = blank ? 0 : run + 1;
            held[period] = last;
        }
        return held;
    }

    /** A period's own size, or the highest that two in a row have reached in the past year. One alone may be mistyped. */
    private static double[] usualOf(double[] sizes, int year) {
        double[] twice = new double[sizes.length];
        Arrays.setAll(twice, period -> Math.min(sizes[period], sizes[Math.max(0, period - 1)]));
        double[] usual = highestOfThePast(twice, year);
        Arrays.setAll(usual, period -> Math.max(usual[period], sizes[period]));
        return usual;
    }

    private static double[] ratios(double[] parts, double[] wholes) {
        double[] ratios = new double[parts.length];
        Arrays.setAll(ratios, period -> wholes[period] > 0 ? parts[period] / wholes[period] : Double.NaN);
        return ratios;
    }

    /** Of each period and the {@code span} before it. A share that is not given is a whole one. */
    private static double[] highestOfThePast(double[] values, int span) {
        double[] highest = new double[values.length];
        IntToDoubleFunction value = period -> Double.isNaN(values[period]) ? 1 : values[period];
        for (int period = 0, at = 0; period < values.length; period++) {
            int from = period;
            if (at < period - span) {
                at = period - span;
                from = at;
            }
            for (int other = from; other <= period; other++) {
                at = value.applyAsDouble(other) >= value.applyAsDouble(at) ? other : at;
            }
            highest[period] = value.applyAsDouble(at);
        }
        return highest;
    }

    /** The size of a period's source as a multiple of a fixed one, which is about the largest. */
    public double exposure(int period) {
        return sizes.length == 0 ? 1 : sizes[period] / reference;
    }

    /** NaN if the series does not say. */
    public double share(int period) {
        return sizes.length == 0 ? Double.NaN : shares[period];
    }

    /** The highest share of the past year. */
    public double usualShare(int period) {
        return sizes.length == 0 ? 1 : Math.min(1, usualShares[period]);
    }

    public boolean hasFallen(int period) {
        return share(period) < (1 - LEAST_FALL) * usualShare(period);
    }

    /** The exposure of the whole source as it is now. */
    public double presentSource() {
        return presentSize / reference;
    }

    /**
     * Sites differ in size, so a count does not follow their number exactly. This times the change in one over the exposure
     * is the variance that a change of source leaves in the log of the count.
     */
    public double levelVariance() {
        return switch (unit) {
            case SITES -> UNEQUAL_SITES / reference;
            case SHARE -> UNEQUAL_SITES / (USUAL_SITES * reference);
            case PEOPLE -> 0;
        };
    }

    /** Differs when the exposures or the shares of periods that have not changed may have. */
    public String describe() {
        return sizes.length == 0 ? "" : unit + " " + basis + " " + sizes[0] + " " + shares[0] + " " + reference;
    }

    /** What the whole source had, if a share of it above zero reported a count. */
    public Estimate whole(Estimate count, int period, double share) {
        if (!(share < 1)) {
            return count;
        }
        double value = count.value() / share;
        Estimate whole = bySize(count.value(), period, share)
                .plus(errorOf(byChance(count.value(), share), share))
                .plus(errorOf(count, share));
        return new Estimate(value, Math.max(count.low(), Math.floor(whole.low())), Math.ceil(whole.high()));
    }

    /** The error of {@link #whole} for a count that is known. */
    public ErrorBudget errorOfWhole(double count, int period, double share) {
        return !(share < 1)
                ? new ErrorBudget()
                : new ErrorBudget()
                        .add(ErrorSource.SITES, bySize(count, period, share), 1)
                        .add(ErrorSource.SAMPLING, byChance(count, share), 1 / share);
    }

    private Estimate bySize(double count, int period, double share) {
        double sites = unit == Unit.SITES ? Math.max(1, sizes[period]) : USUAL_SITES * share;
        double spread = Math.exp(Z_95 * Math.sqrt(UNEQUAL_SITES * (1 - share) / sites));
        return new Estimate(count / share, count / share / spread, count / share * spread);
    }

    private static Estimate byChance(double count, double share) {
        return RootScale.around(count, Z_95 * Math.sqrt(RootScale.POISSON_VARIANCE * (1 - share)));
    }

    private static Estimate errorOf(Estimate count, double share) {
        return new Estimate(0, (count.low() - count.value()) / share, (count.high() - count.value()) / share);
    }
}
