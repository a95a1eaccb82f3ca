package io.undercount.epi.sentinel;

import java.util.ArrayDeque;
import java.util.Deque;

/** Negative daily counts, which correct earlier ones. */
public final class Corrections {
    private Corrections() {}

    /**
     * Takes each negative count back from the nearest days before it, so that the total holds and no day is negative.
     * What they cannot give is taken from the days after.
     */
    public static Days takenBack(Days counts) {
        double[] corrected = counts.values().clone();
        Deque<Integer> positive = new ArrayDeque<>();
        double owed = 0;
        for (int day = 0; day < corrected.length; day++) {
            if (corrected[day] > 0) {
                positive.push(day);
            } else if (corrected[day] < 0) {
                owed -= corrected[day];
                corrected[day] = 0;
            }
            while (owed > 0 && !positive.isEmpty()) {
                int source = positive.element();
                double taken = Math.min(owed, corrected[source]);
                corrected[source] -= taken;
                owed -= taken;
                if (corrected[source] == 0) {
                    positive.pop();
                }
            }
        }
        return new Days(counts.first(), corrected);
    }
}
