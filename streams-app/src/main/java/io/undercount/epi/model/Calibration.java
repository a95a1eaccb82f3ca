package io.undercount.epi.model;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a network to its trusted region: random runs, then refinement of the best, and then a search of all that fit about
 * as well, out to the least and the greatest value of each quantity and parameter. Each piece of work has its own seed,
 * so the number of threads does not change the answer.
 */
public final class Calibration {
    private static final int SAMPLE_SIZE = 250;
    private static final int ISLANDS = 8;
    private static final int POPULATION = 40;
    private static final int REFINING = 300;
    private static final int WANDERING = 100;
    private static final int STRETCHING = 120;

    private final Network network;
    private final Plan plan;
    private final LongAdder done = new LongAdder();
    private volatile boolean cancelled;

    /**
     * How to search.
     *
     * @param tolerance a fit is about as good as the best if its RMSE is at most this share higher
     */
    public record Plan(int runs, double tolerance, long seed) {}

    /** The best trial, and others that fit about as well, among them the extremes. */
    public record Fit(Trial best, List<Trial> acceptable) {
        public Estimate of(ToDoubleFunction<Trial> figure) {
            DoubleSummaryStatistics range =
                    acceptable.stream().mapToDouble(figure).summaryStatistics();
            return new Estimate(figure.applyAsDouble(best), range.getMin(), range.getMax());
        }
    }

    public Calibration(Network network, Plan plan) {
        this.network = network;
        this.plan = plan;
    }

    /** The runs so far. */
    public long runs() {
        return done.sum();
    }

    /** From 0 to 1. */
    public double progress() {
        return runs()
                / (plan.runs() + (double) POPULATION * (ISLANDS * (REFINING + WANDERING) + aims().size() * STRETCHING));
    }

    /** Throws a {@link CancellationException} if the thread is interrupted. */
    public Fit run(int threads) {
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            return pool.submit(this::search).get();
        } catch (InterruptedException e) {
            cancelled = true;
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        } finally {
            pool.shutdown();
        }
    }

    private Fit search() {
        Comparator<Trial> byFit = Comparator.comparingDouble(Trial::misfit);
        int samples = Math.max(plan.runs(), ISLANDS * POPULATION);
        List<Trial> drawn = inParallel(
                        "sample",
                        (samples + SAMPLE_SIZE - 1) / SAMPLE_SIZE,
                        (explorer, i) -> explorer.sample(Math.min(SAMPLE_SIZE, samples - i * SAMPLE_SIZE)).stream()
                                .sorted(byFit)
                                .limit(samples > 100_000 ? POPULATION : SAMPLE_SIZE)
                                .toList())
                .stream()
                .sorted(byFit)
                .toList();
        if (Explorer.freeOf(network).length == 0) {
            return new Fit(drawn.get(0), List.of(drawn.get(0)));
        }
        List<Trial> refined = inParallel(
                "refine",
                ISLANDS,
                (explorer, island) -> explorer.minimise(every(drawn, island, ISLANDS), REFINING, Trial::misfit));
        Trial best = Collections.min(refined, byFit);
        double worst = worstAcceptable(best.misfit());
        List<Trial> good =
                refined.stream().filter(trial -> trial.misfit() <= worst).toList();
        List<Trial> acceptable = new ArrayList<>(inParallel(
                "wander",
                ISLANDS,
                (explorer, island) -> explorer.wander(every(good, island, ISLANDS), WANDERING, worst)));
        List<ToDoubleFunction<Trial>> aims = aims();
        acceptable.addAll(inParallel("stretch", aims.size(), (explorer, i) -> {
            ToDoubleFunction<Trial> cost =
                    trial -> trial.misfit() <= worst ? aims.get(i).applyAsDouble(trial) : Double.POSITIVE_INFINITY;
            List<Trial> nearest =
                    acceptable.stream().sorted(Comparator.comparingDouble(cost)).toList();
            return explorer.minimise(every(nearest, 0, 3), STRETCHING, cost).subList(0, 1);
        }));
        acceptable.add(best);
        return new Fit(Collections.min(acceptable, byFit), List.copyOf(acceptable));
    }

    /** However close the best fit is, counts have at least Poisson noise. */
    private double worstAcceptable(double best) {
        double noise = Samples.mean(
                Samples.known(network.regions().get(network.trusted()).reported()));
        return Math.sqrt(best * best + (Math.pow(1 + plan.tolerance(), 2) - 1) * Math.max(best * best, noise));
    }

    /** Each quantity and each free parameter, to be made least and to be made greatest. */
    private List<ToDoubleFunction<Trial>> aims() {
        return Stream.<ToDoubleFunction<Trial>>concat(
                        Stream.of(Quantity.values()).skip(1).map(quantity -> trial -> trial.get(quantity)),
                        IntStream.range(0, Explorer.freeOf(network).length).mapToObj(i -> trial -> trial.place()[i]))
                .flatMap(aim -> Stream.<ToDoubleFunction<Trial>>of(aim, trial -> -aim.applyAsDouble(trial)))
                .toList();
    }

    /** A population of every {@code stride}th trial, round and round. */
    private static List<Trial> every(List<Trial> trials, int first, int stride) {
        return IntStream.range(0, POPULATION)
                .mapToObj(i -> trials.get((first + i * stride) % trials.size()))
                .toList();
    }

    private List<Trial> inParallel(String phase, int pieces, BiFunction<Explorer, Integer, List<Trial>> work) {
        List<ForkJoinTask<List<Trial>>> tasks = IntStream.range(0, pieces)
                .mapToObj(i -> ForkJoinTask.adapt(() ->
                        work.apply(new Explorer(network, Seeds.random(plan.seed() + phase + i), this::count), i)))
                .toList();
        return ForkJoinTask.invokeAll(tasks).stream()
                .flatMap(task -> task.join().stream())
                .toList();
    }

    private void count(int runs) {
        if (cancelled) {
            throw new CancellationException();
        }
        done.add(runs);
    }
}
