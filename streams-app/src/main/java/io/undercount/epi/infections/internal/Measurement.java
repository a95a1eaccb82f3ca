package io.undercount.epi.infections.internal;

import io.undercount.epi.stats.Samples;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * Something that follows from the infections of the days before it.
 *
 * @param value deaths, people who are positive or who have been infected, or virus in any unit
 * @param error the standard deviation of its logarithm, as its own interval gives it
 * @param delays the weight of each day's infections, from its own day back. A serosurvey has none.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Measurement(Source source, int day, double value, double error, double[] delays) {
    /** Antibodies show about two weeks after infection. */
    public static final int DAYS_TO_ANTIBODIES = 14;

    /** Tests are most often positive on the fifth day, and seldom after the twenty-fifth (Hellewell et al. 2021). */
    private static final double POSITIVITY_SHAPE = 2.5;

    /** The kinds of measurement. */
    public enum Source {
        DEATHS(0.3),
        WASTEWATER(0.3),
        PREVALENCE(0.15),
        SEROPREVALENCE(0.2);

        /** What strays in the logarithm of one measurement, beyond its sampling error. */
        public final double noise;

        Source(double noise) {
            this.noise = noise;
        }
    }

    /** The chance of a positive test on each day after infection, for one who is positive for so many days in all. */
    public static double[] positivity(double days) {
        GammaDistribution shape = GammaDistribution.of(POSITIVITY_SHAPE, days / POSITIVITY_SHAPE);
        return IntStream.rangeClosed(0, (int) shape.inverseCumulativeProbability(0.999))
                .mapToDouble(day -> days * shape.probability(day - 0.5, day + 0.5))
                .toArray();
    }

    /** The day around which its infections lie; for a serosurvey, the last one. */
    public int centre() {
        if (source == Source.SEROPREVALENCE) {
            return day - DAYS_TO_ANTIBODIES;
        }
        double days = 0;
        for (int back = 0; back < delays.length; back++) {
            days += back * delays[back];
        }
        return day - (int) Math.round(days / Samples.sum(delays));
    }
}
