package io.undercount.epi.model;

/** dI/dt = β S I, with S + I = N (Krantz et al.). */
public record SiModel(double population, double initial, double beta) {
    public SiModel {
        if (!(initial > 0 && initial <= population && Double.isFinite(population))) {
            throw new IllegalArgumentException("the initial infections must be above 0, and at most the population");
        }
        if (!(beta > 0 && Double.isFinite(beta))) {
            throw new IllegalArgumentException("beta must be above 0");
        }
    }

    /** The closed form: the logistic curve. */
    public double infectedAt(double time) {
        return population / (1 + (population / initial - 1) * Math.exp(-beta * population * time));
    }
}
