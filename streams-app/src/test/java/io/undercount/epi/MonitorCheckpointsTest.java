package io.undercount.epi;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.sari.internal.DetectionResults;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.sari.internal.MonitorCheckpoints;
import io.undercount.epi.sari.internal.MonitorInput;
import io.undercount.epi.sari.internal.MonitorRules;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that is resumed from any checkpoint must equal a run from nothing, to the last bit. */
class MonitorCheckpointsTest {
    private static final MonitorRules RULES = MonitorRules.of(3, 5, 3, 0.9);

    private static final class Kept implements MonitorCheckpoints {
        private final NavigableMap<Integer, double[]> states = new TreeMap<>();
        private int written;

        @Override
        public int latestUpTo(int week) {
            return requireNonNullElse(states.floorKey(week), -1);
        }

        @Override
        public double[] get(int week) {
            return states.get(week);
        }

        @Override
        public void put(int week, Supplier<double[]> state) {
            states.put(week, state.get());
            written++;
        }
    }

    /** One week in 40 has a nowcast, as in a sum of regions with gaps, and at times fewer sites report. */
    private record Input(double[] totals, List<LevelChange> changes, BitSet ignored) implements MonitorInput.Reporting {
        @Override
        public double exposure(int week) {
            return week / 30 % 7 == 5 ? 0.6 : 1;
        }

        @Override
        public double levelVariance() {
            return 0.01;
        }

        @Override
        public Optional<Estimate> nowcast(int week) {
            return week % 40 == 39 && totals[week] > 0
                    ? Optional.of(new Estimate(1.5 * totals[week], totals[week], 2 * totals[week]))
                    : Optional.empty();
        }

        @Override
        public int settledThrough() {
            return Integer.MAX_VALUE;
        }

        DetectionResults run(MonitorCheckpoints checkpoints) {
            int last = totals.length - 1;
            double[] completed = new double[totals.length];
            Arrays.setAll(completed, week -> totals[week] * (week % 40 == 39 ? 1.5 : 1));
            return new DetectionResults(
                    new MonitorInput(
                            new WeekAxis(2010, 1, 2010 + last / 52, last % 52 + 1, year -> 52),
                            completed,
                            this,
                            changes,
                            ignored,
                            RULES,
                            null),
                    checkpoints);
        }

        Input with(double[] others) {
            return new Input(others, changes, ignored);
        }
    }

    /** With a trend, a step, a pandemic and gaps, so that every kind of fit is made. */
    private static Input simulated(UniformRandomProvider random) {
        double trend = random.nextDouble(-0.003, 0.003);
        int step = random.nextInt(20, 500);
        double factor = Math.exp(random.nextDouble(-2, 3));
        int peak = random.nextInt(520);
        double[] totals = new double[520];
        Arrays.setAll(
                totals,
                week -> random.nextInt(30) == 0
                        ? Double.NaN
                        : Draws.poisson(
                                200 * Math.exp(trend * week + 0.3 * Math.cos(week / 8.3)) * (week < step ? 1 : factor)
                                        + 2_000 * Math.exp(-Math.pow((week - peak) / 20.0, 2)),
                                random));
        BitSet ignored = new BitSet();
        ignored.set(peak / 2, peak / 2 + random.nextInt(9));
        return new Input(
                totals,
                random.nextInt(3) > 0
                        ? List.of()
                        : List.of(new LevelChange(step, random.nextBoolean() ? factor : Double.NaN)),
                ignored);
    }

    private static List<Object> allOf(DetectionResults results, int weeks) {
        List<Object> all = new ArrayList<>(results.newLevels());
        all.addAll(results.episodes());
        all.addAll(results.shortfalls());
        for (int week = 0; week < weeks; week++) {
            Expectation fit = results.expectation(week);
            if (fit != null) {
                all.addAll(List.of(
                        fit.at(week), fit.weeks(), results.alarm(week), results.score(week), results.departure(week)));
                all.add(week % 13 == 0 ? fit.around(100, new int[] {week}) : week);
            }
        }
        return all;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void givesTheSameAfterAnyChange(int seed) {
        UniformRandomProvider random = Seeds.random("fit log " + seed);
        Input input = simulated(random);
        Kept kept = new Kept();
        for (int change = 0; change < 25; change++) {
            int weeks = input.totals().length;
            assertThat(allOf(input.run(kept), weeks)).isEqualTo(allOf(input.run(MonitorCheckpoints.NONE), weeks));
            double[] totals = Arrays.copyOf(input.totals(), weeks + random.nextInt(3));
            int week = random.nextInt(weeks);
            totals[week] = random.nextInt(5) == 0 ? Double.NaN : random.nextInt(3_000);
            input = input.with(totals);
            kept.states.keySet().removeIf(start -> start > week || random.nextInt(10) == 0);
        }
    }

    @Test
    void fitsOnlyTheQuartersFromTheFirstChange() {
        Input input = simulated(Seeds.random("fit log"));
        Kept kept = new Kept();
        input.run(kept);
        assertThat(kept.written).isGreaterThan(30);

        kept.written = 0;
        input.with(Arrays.copyOf(input.totals(), 521)).run(kept);
        assertThat(kept.written).isOne();
    }
}
