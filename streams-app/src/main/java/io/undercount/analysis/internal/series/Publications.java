package io.undercount.analysis.internal.series;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.internal.Observation;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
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
        int place = Arrays.binarySearch(times, time);
        return new Publications(Arrays.copyOf(times, place < 0 ? -place - 1 : place + 1));
    }

    Publications without(List<Long> others) {
        return others.isEmpty() ? this : of(times().filter(time -> !others.contains(time)));
    }

    /** By the indices that the weeks have in a series. */
    public NavigableMap<Integer, Long> lastOfEachWeek(WeeklySeries series) {
        NavigableMap<Integer, Long> last = new TreeMap<>();
        times().forEach(time -> last.put(series.indexOf(Timeliness.dayOf(time)), time));
        return last;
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
