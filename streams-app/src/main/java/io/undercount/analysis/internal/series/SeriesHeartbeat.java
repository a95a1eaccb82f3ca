package io.undercount.analysis.internal.series;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Measure;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * When a series last brought a new period. Days are numbered from 1970.
 *
 * @param lastDay the end of its newest period
 * @param newsDay the day on which that period was first reported; null if the report had no date
 * @param cadence the usual days from one piece of news to the next
 */
public record SeriesHeartbeat(
        String region,
        @Nullable Measure measure,
        int lastDay,
        @Nullable Long newsDay,
        int cadence) {
    /** A series with fewer periods has no habit to break. */
    public static final int LEAST_PERIODS = 3;

    public static final int RECENT_PERIODS = 30;

    /** Tells a feed's subject of one series, given its periods and the last day of each. */
    public static <T extends Comparable<T>> void send(
            Feed feed,
            String region,
            @Nullable Measure measure,
            List<Period<T>> periods,
            ToIntFunction<Period<T>> lastDay,
            Findings findings) {
        if (periods.size() < LEAST_PERIODS) {
            return;
        }
        List<Period<T>> recent = periods.subList(Math.max(0, periods.size() - RECENT_PERIODS), periods.size());
        Period<T> newest = recent.get(recent.size() - 1);
        long reported = newest.firstReported();
        int cadence = Math.max(
                usualGap(recent.stream().mapToLong(lastDay::applyAsInt)),
                usualGap(recent.stream()
                        .mapToLong(Period::firstReported)
                        .filter(time -> time != Observation.UNDATED)
                        .map(SeriesHeartbeat::day)));
        byte[] value = Packer.versioned()
                .number(lastDay.applyAsInt(newest))
                .optionalNumber(reported == Observation.UNDATED ? null : day(reported))
                .number(cadence)
                .toBytes();
        findings.add(new Contribution(subjectOf(feed), Keys.of(region, measure), value));
    }

    private static long day(long millis) {
        return Timeliness.dayOf(millis).toEpochDay();
    }

    private static int usualGap(LongStream days) {
        long[] sorted = days.sorted().distinct().toArray();
        double[] gaps = IntStream.range(1, sorted.length)
                .mapToDouble(i -> (double) (sorted[i] - sorted[i - 1]))
                .toArray();
        return gaps.length < 2 ? 0 : (int) Samples.quantile(gaps, 0.5);
    }

    public static Subject subjectOf(Feed feed) {
        return new Subject(Subject.Kind.FEED, feed.toString());
    }

    public static SeriesHeartbeat of(String name, byte[] value) {
        List<String> parts = Keys.parts(name);
        Unpacker in = Unpacker.versioned(value);
        Measure measure = parts.get(1).isEmpty() ? null : Measure.valueOf(parts.get(1));
        return new SeriesHeartbeat(parts.get(0), measure, in.integer(), in.optionalNumber(), in.integer());
    }
}
