package io.undercount.epi.sentinel.internal;

import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;

/** Tells whether a feed began in the middle of a wave, so that the days before it were not zero. */
public final class AbruptStart {
    private static final double LEAST_SHARE_OF_PEAK = 0.2;
    private static final int FIRST_WAVE_DAYS = 120;

    private AbruptStart() {}

    /** Its first counts are held against the first peak of {@code curve}. */
    public static boolean of(Days counts, Days curve) {
        double firstDays = Samples.mean(Samples.known(counts.slice(counts.first(), counts.first() + 3)));
        double peak = Arrays.stream(Samples.known(curve.slice(curve.first(), counts.first() + FIRST_WAVE_DAYS)))
                .max()
                .orElse(0);
        return firstDays >= 2 && firstDays > LEAST_SHARE_OF_PEAK * peak;
    }
}
