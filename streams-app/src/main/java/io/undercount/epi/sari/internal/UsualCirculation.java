package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.Episode;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How many cases a pathogen brings without any episode. The expectation already holds these, so only what comes on top
 * of them can explain an excess.
 */
public final class UsualCirculation {
    private static final int YEARS = 5;
    private static final int WEEKS_AROUND = 3;
    private static final int LEAST_WEEKS = 3;
    private static final int WEEKS_BEFORE = 8;

    private UsualCirculation() {}

    /** Each of an episode's weeks above the usual; zero where the cases are not known. {@code inEpisode} has all episodes. */
    public static double[] rise(IntToDoubleFunction cases, Episode episode, BitSet inEpisode) {
        IntToDoubleFunction ordinary = week -> inEpisode.get(week) ? Double.NaN : cases.applyAsDouble(week);
        double[] rise = new double[episode.end() - episode.start() + 1];
        for (int i = 0; i < rise.length; i++) {
            double count = cases.applyAsDouble(episode.start() + i);
            rise[i] = Double.isNaN(count)
                    ? 0
                    : count
                            - inEarlierYears(ordinary, episode.start() + i)
                                    .orElseGet(() -> before(ordinary, episode.start()));
        }
        return rise;
    }

    private static OptionalDouble inEarlierYears(IntToDoubleFunction ordinary, int week) {
        double sum = 0;
        int weeks = 0;
        for (int years = 1; years <= YEARS; years++) {
            int same = week - (int) Math.round(years * 365.25 / 7);
            for (int then = Math.max(0, same - WEEKS_AROUND); then <= same + WEEKS_AROUND; then++) {
                double cases = ordinary.applyAsDouble(then);
                if (!Double.isNaN(cases)) {
                    sum += cases;
                    weeks++;
                }
            }
        }
        return weeks < LEAST_WEEKS ? OptionalDouble.empty() : OptionalDouble.of(sum / weeks);
    }

    /** A pathogen that has not been reported in the last year is taken to be new. */
    private static double before(IntToDoubleFunction ordinary, int start) {
        return IntStream.rangeClosed(1, Math.min(start, History.YEAR))
                .mapToDouble(back -> ordinary.applyAsDouble(start - back))
                .filter(cases -> !Double.isNaN(cases))
                .limit(WEEKS_BEFORE)
                .average()
                .orElse(0);
    }
}
