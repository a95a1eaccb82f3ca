package io.undercount.epi.sentinel;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A distribution fitted to a wave by maximum likelihood, with days weighted by infections (Wang et al., Eq. 4 to 6).
 * Time runs from the start of the window, and each day counts at its middle. Intervals are by the delta method.
 */
public final class FittedCurve {
    private static final double Z_95 = 1.96;

    /** The shapes. Each has two parameters, chosen so that their estimates are uncorrelated. */
    public enum Shape {
        /** The mean, and the log of the standard deviation. */
        NORMAL,
        /** The same, of the log of time. */
        LOGNORMAL,
        /** The logs of the mean and of the shape. */
        GAMMA;

        ContinuousDistribution with(double location, double spread) {
            return switch (this) {
                case NORMAL -> NormalDistribution.of(location, Math.exp(spread));
                case LOGNORMAL -> LogNormalDistribution.of(location, Math.exp(spread));
                case GAMMA -> GammaDistribution.of(Math.exp(spread), Math.exp(location - spread));
            };
        }
    }

    private record Parameter(double value, double standardError) {}

    private final Shape shape;
    private final Parameter location;
    private final Parameter spread;
    private final double mse;

    private FittedCurve(Shape shape, Wave wave) {
        this.shape = shape;
        double cases = wave.effectiveCases();
        if (shape == Shape.GAMMA) {
            double logMean = Math.log(mean(wave, time -> time));
            double k = gammaShape(logMean - mean(wave, Math::log));
            location = new Parameter(logMean, 1 / Math.sqrt(cases * k));
            spread = new Parameter(Math.log(k), 1 / Math.sqrt(cases * k * (k * Trigamma.value(k) - 1)));
        } else {
            DoubleUnaryOperator scale = shape == Shape.NORMAL ? time -> time : Math::log;
            double mean = mean(wave, scale);
            double variance = mean(wave, time -> Math.pow(scale.applyAsDouble(time) - mean, 2));
            location = new Parameter(mean, Math.sqrt(variance / cases));
            spread = new Parameter(Math.log(variance) / 2, 1 / Math.sqrt(2 * cases));
        }
        ContinuousDistribution fitted = shape.with(location.value(), spread.value());
        double total = wave.total();
        mse = Samples.mean(Samples.known(Days.of(
                        0,
                        wave.infections.length - 1,
                        day -> Math.pow(wave.infections[day] - total * fitted.density(day + 0.5), 2))
                .values()));
    }

    /** All shapes; none if the infections fall on fewer than three days, or nearly all on one. */
    public static List<FittedCurve> allOf(Wave wave) {
        double mean = mean(wave, time -> time);
        if (Arrays.stream(wave.infections).filter(count -> count > 0).count() < 3
                || mean(wave, time -> (time - mean) * (time - mean)) < 0.1) {
            return List.of();
        }
        return Stream.of(Shape.values())
                .map(shape -> new FittedCurve(shape, wave))
                .toList();
    }

    public static Optional<FittedCurve> best(List<FittedCurve> fits) {
        return fits.stream().min(Comparator.comparingDouble(FittedCurve::mse));
    }

    private static double mean(Wave wave, DoubleUnaryOperator ofTime) {
        double sum = 0;
        for (int day = 0; day < wave.infections.length; day++) {
            sum += wave.infections[day] > 0 ? wave.infections[day] * ofTime.applyAsDouble(day + 0.5) : 0;
        }
        return sum / wave.total();
    }

    /** Solves ln k − ψ(k) = gap, by Newton's method from Minka's (2002) start. */
    private static double gammaShape(double gap) {
        double k = (3 - gap + Math.sqrt((gap - 3) * (gap - 3) + 24 * gap)) / (12 * gap);
        // Past this the start is exact to more digits than the digamma function has.
        for (int step = 0; step < 4 && k < 100; step++) {
            k -= (Math.log(k) - Digamma.value(k) - gap) / (1 / k - Trigamma.value(k));
        }
        return k;
    }

    public Shape shape() {
        return shape;
    }

    public double mse() {
        return mse;
    }

    public double mean() {
        return shape.with(location.value(), spread.value()).getMean();
    }

    public double peak() {
        return switch (shape) {
            case NORMAL -> location.value();
            case LOGNORMAL -> Math.exp(location.value() - Math.exp(2 * spread.value()));
            case GAMMA -> Math.exp(location.value()) * Math.max(0, 1 - Math.exp(-spread.value()));
        };
    }

    public Estimate quantile(double probability) {
        return estimate(fit -> fit.inverseCumulativeProbability(probability));
    }

    public Estimate standardDeviation() {
        return positive(fit -> Math.sqrt(fit.getVariance()));
    }

    /** From the 2.5% to the 97.5% quantile. */
    public Estimate span() {
        return positive(fit -> fit.inverseCumulativeProbability(0.975) - fit.inverseCumulativeProbability(0.025));
    }

    private Estimate positive(ToDoubleFunction<ContinuousDistribution> quantity) {
        Estimate log = estimate(fit -> Math.log(quantity.applyAsDouble(fit)));
        return new Estimate(Math.exp(log.value()), Math.exp(log.low()), Math.exp(log.high()));
    }

    private Estimate estimate(ToDoubleFunction<ContinuousDistribution> quantity) {
        double step = 0.01;
        DoubleBinaryOperator moved = (a, b) -> quantity.applyAsDouble(shape.with(
                location.value() + a * location.standardError(), spread.value() + b * spread.standardError()));
        double value = moved.applyAsDouble(0, 0);
        double error = Math.hypot(moved.applyAsDouble(step, 0) - value, moved.applyAsDouble(0, step) - value) / step;
        return new Estimate(value, value - Z_95 * error, value + Z_95 * error);
    }
}
