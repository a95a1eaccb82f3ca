package io.undercount.epi.sari.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Weeks with far fewer than can be ordinary, by their indices.
 *
 * @param usual what they would ordinarily have brought
 * @param drop the standard deviations by which it was low when it was found, which were more than {@code threshold}
 * @param caughtUp what each of the weeks after them has brought of the rest
 */
public record Shortfall(
        int start, int end, double reported, double usual, double drop, double threshold, List<Double> caughtUp) {
    public double lacking() {
        return usual - reported;
    }

    public double cameLate() {
        return caughtUp.stream().mapToDouble(Double::doubleValue).sum();
    }

    public boolean holds(int week) {
        return start <= week && week <= end;
    }

    /** The part of a week's count that belongs to these weeks. */
    public double cameLateIn(int week) {
        return week > end && week - end <= caughtUp.size() ? caughtUp.get(week - end - 1) : 0;
    }

    Shortfall plus(int week, double count, double itsUsual) {
        return new Shortfall(start, week, reported + count, usual + itsUsual, drop, threshold, List.of());
    }

    Shortfall withCatchUp(int week, double count) {
        List<Double> all = new ArrayList<>(caughtUp);
        all.addAll(Collections.nCopies(week - end - 1 - all.size(), 0.0));
        all.add(count);
        return new Shortfall(start, end, reported, usual, drop, threshold, List.copyOf(all));
    }

    public double[] toArray() {
        return DoubleStream.concat(
                        DoubleStream.of(start, end, reported, usual, drop, threshold),
                        caughtUp.stream().mapToDouble(Double::doubleValue))
                .toArray();
    }

    public static Shortfall of(double[] values) {
        return new Shortfall(
                (int) values[0],
                (int) values[1],
                values[2],
                values[3],
                values[4],
                values[5],
                Arrays.stream(values).skip(6).boxed().toList());
    }
}
