package io.undercount.epi.sari.internal;

import java.util.function.Supplier;

/**
 * A {@link Monitor}'s states at the starts of quarters. One holds for as long as the input before its week stays the
 * same. Any may be left out, which costs only time.
 */
public interface MonitorCheckpoints {
    MonitorCheckpoints NONE = new MonitorCheckpoints() {
        @Override
        public int latestUpTo(int week) {
            return -1;
        }

        @Override
        public double[] get(int week) {
            throw new IllegalArgumentException("there is no checkpoint in week " + week);
        }

        @Override
        public void put(int week, Supplier<double[]> state) {}
    };

    /** The week of the latest one that is not after a week; -1 if there is none. */
    int latestUpTo(int week);

    double[] get(int week);

    void put(int week, Supplier<double[]> state);
}
