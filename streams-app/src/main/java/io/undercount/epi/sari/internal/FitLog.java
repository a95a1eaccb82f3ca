package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * The costly numbers that a {@link Monitor} has worked out, in the order in which it needed them. A later week never changes
 * an earlier one's fit, so the next run reads them back for as many quarters as its weeks are the same, and fits only the rest.
 * The results are the same with any earlier log, or with none. A log does not change once its run has ended.
 */
public final class FitLog {
    public static final FitLog EMPTY = new FitLog(new long[0], new int[0], new double[0], 0);

    /** For each quarter of the series, of which the last may be short: a digest of all weeks up to its end, and how many numbers they needed. */
    private final long[] digests;

    private final int[] ends;
    private final int recalled;
    private double[] numbers;
    private int next;

    private FitLog(long[] digests, int[] ends, double[] numbers, int recalled) {
        this.digests = digests;
        this.ends = ends;
        this.numbers = numbers;
        this.recalled = recalled;
    }

    /** Starts the log of a new run, with what still holds of this one. */
    FitLog resumed(WeekAxis axis, double[] totals, List<LevelChange> changes, BitSet ignored, MonitorRules rules) {
        long digest = mix(mix(mix(0, rules.threshold()), rules.quietDeparture()), rules.leastCases());
        digest = mix(digest, rules.quietWeeks());
        for (LevelChange change : changes) {
            digest = mix(mix(digest, change.week()), change.factor());
        }
        long[] now = new long[(totals.length + History.QUARTER - 1) / History.QUARTER];
        for (int week = 0; week < totals.length; week++) {
            digest = mix(mix(digest, ignored.get(week) ? -axis.week(week) : axis.week(week)), totals[week]);
            now[week / History.QUARTER] = digest;
        }
        int mismatch = Arrays.mismatch(now, digests);
        int same = mismatch < 0 ? now.length : mismatch;
        return new FitLog(now, new int[now.length], numbers.clone(), same == 0 ? 0 : ends[same - 1]);
    }

    /** Vigna's SplitMix64 step, in which each bit of the input moves all bits of the output. */
    private static long mix(long digest, double value) {
        long mixed = (digest + 0x9E3779B97F4A7C15L) ^ Double.doubleToLongBits(value);
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }

    /** The {@code count} numbers that some work gives. It must read no week after the one in hand, and not use this log. */
    double[] numbers(int count, Supplier<double[]> work) {
        if (next >= recalled) {
            numbers = next + count > numbers.length ? Arrays.copyOf(numbers, 2 * (next + count)) : numbers;
            System.arraycopy(work.get(), 0, numbers, next, count);
        }
        next += count;
        return Arrays.copyOfRange(numbers, next - count, next);
    }

    double number(DoubleSupplier work) {
        return next < recalled ? numbers[next++] : numbers(1, () -> new double[] {work.getAsDouble()})[0];
    }

    /** The run has judged this week. */
    void passed(int week) {
        ends[week / History.QUARTER] = next;
    }

    long digestThrough(int week) {
        return digests[week / History.QUARTER];
    }

    void end() {
        numbers = Arrays.copyOf(numbers, next);
    }

    /** The share of its numbers that the run did not have to work out. */
    public double shareRecalled() {
        return next == 0 ? 0 : (double) recalled / next;
    }

    /** About what it takes of the heap. */
    public int bytes() {
        return Double.BYTES * numbers.length + (Long.BYTES + Integer.BYTES) * digests.length;
    }
}
