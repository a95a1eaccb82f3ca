package io.undercount.epi.sentinel;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A value for each of some consecutive days, which are numbered. Earlier days are zero, and later ones not known. */
@SuppressWarnings("ArrayRecordComponent")
public record Days(int first, double[] values) {

    public static Days of(int first, int last, IntToDoubleFunction value) {
        double[] values = new double[Math.max(0, last - first + 1)];
        Arrays.setAll(values, i -> value.applyAsDouble(first + i));
        return new Days(first, values);
    }

    public int last() {
        return first + values.length - 1;
    }

    public double at(int day) {
        if (day < first) {
            return 0;
        }
        return day > last() ? Double.NaN : values[day - first];
    }

    /** Both days are included. */
    public double[] slice(int from, int to) {
        return of(from, to, this::at).values;
    }

    /** The running sum of the known values. */
    public Days cumulative() {
        return new Days(first, Samples.runningSums(values));
    }
}
