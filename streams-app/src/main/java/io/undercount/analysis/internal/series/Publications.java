package io.undercount.analysis.internal.series;

import io.undercount.analysis.ledger.internal.Observation;
import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** The distinct times at which a series is known to have been published, in order. */
public final class Publications {
    static final long WEEK_MS = Duration.ofDays(7).toMillis();

    private final long[] times;

    private Publications(long[] times) {
        this.times = times;
    }

    static Publications of(LongStream times) {
        long[] all = times.toArray();
        return new Publications(distinct(all, all.length));
    }

    /** Of the first {@code count} times, which it reorders. Undated reports have none. */
    static long[] distinct(long[] times, int count) {
        Arrays.sort(times, 0, count);
        int distinct = 0;
        for (int i = 0; i < count; i++) {
            if (times[i] != Observation.UNDATED && (distinct == 0 || times[i] != times[distinct - 1])) {
                times[distinct++] = times[i];
            }
        }
        return Arrays.copyOf(times, distinct);
    }

    public LongStream times() {
        return LongStream.of(times);
    }

    public Publications upTo(long time) {
        return of(times().filter(each -> each <= time));
    }

    int count() {
        return times.length;
    }

    long last() {
        return times[times.length - 1];
    }

    /**
     * The time that stands for so many weeks before the last. Weekly publications slip by a day or two, so the nearest one
     * is taken. A week without any tells nothing of how counts grow, and the next would seem to grow by two weeks' worth.
     */
    OptionalLong weeksAgo(int weeks) {
        long time = last() - weeks * WEEK_MS;
        int next = -Arrays.binarySearch(times, time) - 1;
        if (next < 0) {
            return OptionalLong.of(time);
        }
        long sinceLast = next == 0 ? Long.MAX_VALUE : time - times[next - 1];
        if (times[next] - time < Math.min(WEEK_MS / 2, sinceLast)) {
            return OptionalLong.of(times[next]);
        }
        return sinceLast <= WEEK_MS / 2 ? OptionalLong.of(time) : OptionalLong.empty();
    }
}
