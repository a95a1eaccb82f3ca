package io.undercount.epi.nowcast;

import static java.util.Objects.requireNonNull;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A chain ladder with Mack's (1993) variance, whose recent publications weigh more.
 *
 * @param horizon a week counts as complete this many weeks on
 * @param publications how many past weekly revisions it learns from
 * @param decay the weight of a revision relative to the next
 */
public record Nowcaster(int horizon, int publications, double decay) {
    private static final int LEAST_REVISIONS = 2;
    private static final double Z_95 = 1.96;

    /** A step that rests on fewer cases than this is drawn towards no growth. */
    private static final double FEW_CASES = 10;

    /** What was known of a series in this week and in earlier ones. */
    @FunctionalInterface
    public interface Triangle {
        /** The count of the week {@code age} weeks before this one, as published {@code weeksAgo}; NaN if none was. */
        double count(int age, int weeksAgo);
    }

    /** A week's complete count; {@code growth} is that over the present count for an average week of its age. */
    public record Nowcast(Estimate count, double growth) {}

    /**
     * How a count grows from one age to the next.
     *
     * @param variance of that growth, for each case
     * @param cases how many cases it was learnt from
     * @param unsure a factor that is in doubt: what was left out of this one, or all of it if it only continues the steps before
     */
    private record Step(double factor, double variance, double cases, double unsure) {}

    /**
     * The nowcasts by the age of their weeks. A week has none without a count, or before its step has been learnt.
     *
     * @param steady whether to take an incomplete week's missing part partly from the week before, as Benktander (1976)
     *     does. That lowers the error, and lags behind a rise.
     */
    public Map<Integer, Nowcast> run(Triangle triangle, boolean steady) {
        return run(triangle, weeksAgo -> true, steady);
    }

    /** The same, with delays learnt only from the revisions that some publications made, by how many weeks ago they were. */
    public Map<Integer, Nowcast> run(Triangle triangle, IntPredicate ordinary, boolean steady) {
        Map<Integer, Nowcast> nowcasts = new HashMap<>();
        @Nullable Step[] steps = steps(triangle, ordinary);
        double growth = 1;
        double unsureGrowth = 1;
        double variance = 0;
        double previous = triangle.count(horizon, 0);
        double previousError = 0;
        double weeklyChange = weeklyChange(triangle);
        for (int age = horizon - 1; age >= 0; age--) {
            Step step = steps[age];
            double count = triangle.count(age, 0);
            if (step != null) {
                variance += step.variance() * growth;
                growth *= step.factor();
                unsureGrowth *= step.unsure();
            }
            if (step == null || Double.isNaN(count)) {
                previous = Double.NaN;
                continue;
            }
            double trust = !steady || Double.isNaN(previous) ? 1 : Math.min(1, 1 / growth);
            double level = trust == 1 ? count * growth : trust * count * growth + (1 - trust) * previous;
            double complete = count + (1 - 1 / growth) * level;
            // Chance alone, in which cases have come by now, gives each a variance of growth - 1.
            double ownError =
                    Math.sqrt(Math.max(variance, growth - 1) + complete * Math.pow(Math.log(unsureGrowth), 2)) / 2;
            previousError = trust * ownError + (1 - trust) * Math.hypot(previousError, weeklyChange);
            previous = complete;
            Estimate range = RootScale.around(complete, Z_95 * previousError);
            nowcasts.put(
                    age,
                    new Nowcast(
                            new Estimate(complete, Math.floor(range.low() + 1e-6), Math.ceil(range.high() - 1e-6)),
                            growth));
        }
        return nowcasts;
    }

    /**
     * A new pathogen has no old weeks to show how long its results go on coming. Past the oldest age with cases, each
     * step is guessed to add half of what the one before it did.
     */
    private @Nullable Step[] steps(Triangle triangle, IntPredicate ordinary) {
        @Nullable Step[] steps = new Step[horizon];
        int oldestWithCases = horizon;
        for (int age = 0; age < horizon; age++) {
            Step step = step(triangle, ordinary, age);
            if (step != null) {
                steps[age] = step;
                oldestWithCases = step.cases() >= FEW_CASES / 2 ? age : oldestWithCases;
            }
        }
        for (int age = oldestWithCases + 1; age < horizon; age++) {
            double before = requireNonNull(steps[age - 1]).factor();
            double guess = 1 + Math.max(0, before - 1) / 2;
            steps[age] = new Step(guess, 0, 0, guess);
        }
        return steps;
    }

    private @Nullable Step step(Triangle triangle, IntPredicate ordinary, int age) {
        double[] weights = new double[publications];
        double[] befores = new double[publications];
        double[] afters = new double[publications];
        int revisions = 0;
        double before = 0;
        double after = 0;
        double weight = 1;
        for (int ago = 0; ago < publications; ago++) {
            befores[revisions] = triangle.count(age + ago + 1, ago + 1);
            afters[revisions] = triangle.count(age + ago + 1, ago);
            if (!Double.isNaN(befores[revisions] + afters[revisions]) && ordinary.test(ago)) {
                before += weight * befores[revisions];
                after += weight * afters[revisions];
                weights[revisions++] = weight;
            }
            weight *= decay;
        }
        if (revisions < LEAST_REVISIONS) {
            return null;
        }
        double added = Math.max(0, 1 - Math.min(before, after) / FEW_CASES);
        double factor = (after + added) / (before + added);
        double squares = 0;
        double weightSquares = 0;
        double scatter = 0;
        for (int i = 0; i < revisions; i++) {
            double error = afters[i] - factor * befores[i];
            squares += weights[i] * (error * error);
            weightSquares += weights[i] * weights[i];
            scatter += Math.pow(weights[i] * error, 2);
        }
        double leverage = weightSquares / Math.pow(Samples.sum(weights), 2);
        // Growth counts only as far as it stands out from its own error, so one odd revision is not expected again.
        double grown = after - before;
        double shown = grown == 0 ? 0 : Math.max(0, 1 - scatter / (1 - leverage) / (grown * grown));
        double kept = 1 + shown * (factor - 1);
        return new Step(kept, squares / (after + added) * (1 + leverage) / (1 - leverage), after, factor / kept);
    }

    /** The usual change from one complete week to the next, on the square-root scale. */
    private double weeklyChange(Triangle triangle) {
        double[] changes = new double[publications];
        for (int i = 0; i < publications; i++) {
            changes[i] = Math.pow(
                    RootScale.of(triangle.count(horizon + i, 0)) - RootScale.of(triangle.count(horizon + i + 1, 0)), 2);
        }
        double[] squares = Samples.known(changes);
        return Math.sqrt(Math.max(2 * RootScale.POISSON_VARIANCE, squares.length == 0 ? 0 : Samples.mean(squares)));
    }
}
