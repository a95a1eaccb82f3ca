package io.undercount.epi.sari;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A stretch of weeks that are not ordinary, by their indices, both included.
 *
 * @param open whether it was still going on in the series' last week
 */
public record Episode(int start, int end, boolean open) {

    /** The episode as it stood in one of its weeks. */
    public Episode upTo(int week) {
        return new Episode(start, week, true);
    }

    public IntStream weeks() {
        return IntStream.rangeClosed(start, end);
    }

    public double[] slice(double[] values) {
        return Arrays.copyOfRange(values, start, end + 1);
    }
}
