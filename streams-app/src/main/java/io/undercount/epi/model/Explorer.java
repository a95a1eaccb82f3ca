package io.undercount.epi.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Moves through the free parameters' ranges by differential evolution (Storn and Price, 1997). It serves one thread. */
final class Explorer {
    private static final Quantity[] QUANTITIES = Quantity.values();
    private static final double CROSSOVER = 0.9;

    /** Cases after the lockdown rest on assumed contacts, so too few of them only tips the balance between equal fits. */
    private static final double LATE_WEIGHT = 0.05;

    private final Network network;
    private final Semir model;
    private final int[] free;
    private final double[] fixed;
    private final UniformRandomProvider random;
    private final IntConsumer onRuns;

    Explorer(Network network, UniformRandomProvider random, IntConsumer onRuns) {
        this.network = network;
        this.random = random;
        this.onRuns = onRuns;
        model = new Semir(network);
        free = freeOf(network);
        fixed = network.lowestValues();
    }

    /** The places of the free parameters. */
    static int[] freeOf(Network network) {
        return IntStream.range(0, network.parameters().size())
                .filter(i -> network.parameters().get(i).isFree())
                .toArray();
    }

    List<Trial> sample(int runs) {
        List<Trial> trials = Stream.generate(
                        () -> run(random.doubles(free.length).toArray()))
                .limit(runs)
                .toList();
        onRuns.accept(runs);
        return trials;
    }

    private Trial run(double[] place) {
        double[] values = fixed.clone();
        for (int i = 0; i < free.length; i++) {
            values[free[i]] = network.parameters().get(free[i]).at(place[i]);
        }
        model.run(values);
        double[] quantities = new double[QUANTITIES.length];
        for (int i = 0; i < quantities.length; i++) {
            quantities[i] = QUANTITIES[i].of(network, model, values);
        }
        int seenBy = network.lockdown() + (int) Network.Shared.EXPOSURE_TO_DIAGNOSIS_DAYS.in(values);
        double shortfall =
                model.shortfall(Math.min(seenBy, network.days())) + LATE_WEIGHT * model.shortfall(network.days());
        double misfit = quantities[0] * (1 + shortfall);
        return new Trial(place, values, quantities, Double.isNaN(misfit) ? Double.POSITIVE_INFINITY : misfit);
    }

    /** Returns the population after it has sought the least cost, with its best member first. */
    List<Trial> minimise(List<Trial> start, int generations, ToDoubleFunction<Trial> cost) {
        Trial[] population = start.toArray(Trial[]::new);
        for (int generation = 0; generation < generations; generation++) {
            Arrays.sort(population, Comparator.comparingDouble(cost));
            for (int i = 0; i < population.length; i++) {
                Trial leader = population[random.nextInt(1 + population.length / 5)];
                Trial child = run(mutant(population, population[i].place(), leader.place()));
                if (cost.applyAsDouble(child) <= cost.applyAsDouble(population[i])) {
                    population[i] = child;
                }
            }
            onRuns.accept(population.length);
        }
        return Stream.of(population).sorted(Comparator.comparingDouble(cost)).toList();
    }

    private double[] mutant(Trial[] population, double[] parent, double[] leader) {
        double[] plus = population[random.nextInt(population.length)].place();
        double[] minus = population[random.nextInt(population.length)].place();
        double weight = random.nextDouble(0.4, 0.9);
        boolean whole = random.nextBoolean();
        double[] place = parent.clone();
        for (int i = 0; i < place.length; i++) {
            if (whole || random.nextDouble() < CROSSOVER) {
                double moved = parent[i] + weight * (leader[i] - parent[i] + plus[i] - minus[i]);
                place[i] = moved < 0 || moved > 1 ? (parent[i] + (moved < 0 ? 0 : 1)) / 2 : moved;
            }
        }
        return place;
    }

    /** Returns the population after a random walk among the trials that fit (ter Braak, 2006). */
    List<Trial> wander(List<Trial> start, int generations, double worstMisfit) {
        Trial[] population = start.toArray(Trial[]::new);
        for (int generation = 0; generation < generations; generation++) {
            for (int i = 0; i < population.length; i++) {
                double[] plus = population[random.nextInt(population.length)].place();
                double[] minus = population[random.nextInt(population.length)].place();
                double weight = random.nextDouble(0.6);
                double jitter = 0.02 * StrictMath.pow(0.001, random.nextDouble());
                double[] place = population[i].place().clone();
                for (int j = 0; j < place.length; j++) {
                    double moved =
                            Math.abs(place[j] + weight * (plus[j] - minus[j]) + jitter * random.nextDouble(-1, 1));
                    place[j] = moved > 1 ? 2 - moved : moved;
                }
                Trial next = run(place);
                population[i] = next.misfit() <= worstMisfit ? next : population[i];
            }
            onRuns.accept(population.length);
        }
        return List.of(population);
    }
}
