package io.undercount.epi.sari;

import io.undercount.epi.stats.Fences;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Adaptive Normalization (Ogasawara et al. 2010) as Paixão et al. run it: a count is an anomaly if its distance from the
 * trailing mean lies outside the fences, both forwards and backwards in time. At either end, the pass that reaches it
 * decides.
 */
public record AdaptiveNormalization(int window, double fence) {

    /** All counts must be known. A series shorter than the window has no anomaly. */
    public BitSet anomalies(double[] counts) {
        int size = counts.length;
        BitSet anomalies = new BitSet();
        if (size < window) {
            return anomalies;
        }
        double[] reversed = new double[size];
        Arrays.setAll(reversed, i -> counts[size - 1 - i]);
        BitSet forwards = pass(counts);
        BitSet backwards = pass(reversed);
        for (int i = 0; i < size; i++) {
            boolean hasForwards = i >= window - 1;
            boolean hasBackwards = i <= size - window;
            if ((hasForwards && hasBackwards)
                    ? forwards.get(i) && backwards.get(size - 1 - i)
                    : forwards.get(i) || backwards.get(size - 1 - i)) {
                anomalies.set(i);
            }
        }
        return anomalies;
    }

    private BitSet pass(double[] counts) {
        double[] means = Samples.trailingMeans(counts, window);
        double[] noise = new double[means.length];
        Arrays.setAll(noise, i -> counts[i + window - 1] - means[i]);
        Fences fences = Fences.of(noise, fence);
        BitSet flagged = new BitSet();
        for (int i = 0; i < noise.length; i++) {
            if (fences.excludes(noise[i])) {
                flagged.set(i + window - 1);
            }
        }
        return flagged;
    }
}
