package io.undercount.epi.nowcast.internal;

import io.undercount.epi.stats.Samples;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What one publication did to the newest weeks. It is evidence about delays only if it looks like the ones before it.
 *
 * @param before by age in weeks, the counts a week earlier; NaN where there was none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Revision(double[] before, double[] after) {
    /** It is held against so many earlier ones, and with fewer than {@link #LEAST_EARLIER}, only a cut can be told. */
    public static final int EARLIER = 8;

    private static final int LEAST_EARLIER = 3;

    /** Weeks of this age and more seldom change much. */
    private static final int OLD = 4;

    private static final double LEAST_SHARE = 0.03;
    private static final double LEAST_CASES = 20;
    private static final double TIMES_USUAL = 4;

    /** What is not ordinary. */
    public enum Kind {
        /** Many cases were added to old weeks at once. */
        BATCH,
        /** Many were taken from them, as by removing duplicates. */
        CUT,
        /** It brought nothing, though publications usually do. */
        STALE
    }

    /** The share by which the old weeks changed, or for a stale publication, none. */
    public record Event(Kind kind, double share) {}

    /** The earlier ones are asked for only if this one may be an event. */
    public Optional<Event> event(Supplier<List<Revision>> earlier) {
        if (bringsNothing()) {
            List<Revision> others = earlier.get();
            return others.size() >= LEAST_EARLIER && usual(others, other -> other.added(0), 0.25) >= LEAST_CASES
                    ? Optional.of(new Event(Kind.STALE, 0))
                    : Optional.empty();
        }
        double share = shareAddedToOld();
        if (!(Math.abs(share) > LEAST_SHARE) || Math.abs(added(OLD)) < LEAST_CASES) {
            return Optional.empty();
        }
        List<Revision> others = earlier.get().stream()
                .filter(other -> !Double.isNaN(other.shareAddedToOld()))
                .toList();
        boolean unusual = others.size() < LEAST_EARLIER
                ? share < 0
                : share > 0
                        ? share > TIMES_USUAL * usual(others, Revision::shareAddedToOld, 0.75)
                        : share < TIMES_USUAL * usual(others, Revision::shareAddedToOld, 0.25);
        return unusual ? Optional.of(new Event(share > 0 ? Kind.BATCH : Kind.CUT, share)) : Optional.empty();
    }

    private static double usual(List<Revision> all, ToDoubleFunction<Revision> measure, double quantile) {
        return Samples.quantile(all.stream().mapToDouble(measure).toArray(), quantile);
    }

    /** A new week of zero is nothing either. */
    public boolean bringsNothing() {
        return IntStream.range(0, after.length)
                .noneMatch(age -> after[age] != before[age] && (after[age] > 0 || before[age] > 0));
    }

    /** To the weeks from an age on that had a count. */
    private double added(int from) {
        return IntStream.range(from, after.length)
                .mapToDouble(age -> after[age] - before[age])
                .filter(Double::isFinite)
                .sum();
    }

    private double shareAddedToOld() {
        double had = IntStream.range(OLD, after.length)
                .filter(age -> !Double.isNaN(after[age] + before[age]))
                .mapToDouble(age -> before[age])
                .sum();
        return had > 0 ? added(OLD) / had : Double.NaN;
    }
}
