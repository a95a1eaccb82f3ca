package io.undercount.epi.model;

/**
 * The Meyer wavelet with ν(x) = x, stretched in time by {@code scale} and kept at unit energy. The second branch has
 * 3|ω|/4π, where Krantz et al. print 3|ω|/2π.
 */
public record MeyerWavelet(double scale) {
    private static final double THIRD = 2 * Math.PI / 3;
    private static final int SLICES = 3_000;

    /** |ψ(ω)|. */
    public double response(double frequency) {
        return Math.sqrt(scale) * unscaled(Math.abs(scale * frequency));
    }

    /** The inverse Fourier transform, by the midpoint rule. */
    public double at(double time) {
        double width = 3 * THIRD / SLICES;
        double sum = 0;
        for (int i = 0; i < SLICES; i++) {
            double frequency = THIRD + (i + 0.5) * width;
            sum += unscaled(frequency) * Math.cos(frequency * (time / scale + 0.5));
        }
        return 2 * sum * width / Math.sqrt(2 * Math.PI * scale);
    }

    private static double unscaled(double frequency) {
        if (frequency <= THIRD || frequency >= 4 * THIRD) {
            return 0;
        }
        double shape = frequency <= 2 * THIRD
                ? Math.sin(Math.PI / 2 * (frequency / THIRD - 1))
                : Math.cos(Math.PI / 2 * (frequency / (2 * THIRD) - 1));
        return shape / Math.sqrt(2 * Math.PI);
    }
}
