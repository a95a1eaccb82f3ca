package io.undercount.epi.ascertainment.internal;

import io.undercount.epi.infections.internal.Measurement;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds where the cases have clearly fallen against a signal that does not depend on who is tested. The samples of the last
 * eight weeks are held against those of the sixteen before, or else against the one before them.
 */
public final class SignalFalls {
    private static final int EARLIER_DAYS = 2 * Falls.RECENT_DAYS;
    private static final int LONGEST_REACH = 366;
    private static final int LONGEST_DAYS = 26 * 7;
    private static final double CHANCE_Z = 3;

    private final List<Ratio> ratios = new ArrayList<>();
    private final double noise;
    private final double leastFall;

    /** The logarithm of the cases over a sample, and its variance by chance. */
    private record Ratio(int day, double value, double variance) {}

    /**
     * From the day of the sample that showed it to that of the last in which it held.
     *
     * @param ratio the cases for each unit of the signal, over what they were before: the latest while it is active, and afterwards the lowest
     * @param shown the day of that ratio
     * @param beforeFrom the day of the first sample that it is held against
     */
    public record Fall(int start, int end, boolean active, double ratio, int shown, int beforeFrom, int beforeTo) {}

    /** The measurements are of one source and in order. The cases are by their day of infection. */
    public SignalFalls(Days cases, List<Measurement> measurements, double leastFall) {
        this.leastFall = leastFall;
        noise = measurements.isEmpty() ? 0 : measurements.get(0).source().noise;
        for (Measurement each : measurements) {
            double sum = 0;
            double weights = 0;
            for (int back = 0; back < each.delays().length; back++) {
                double count = each.day() - back < cases.first() ? Double.NaN : cases.at(each.day() - back);
                sum += Double.isNaN(count) ? 0 : each.delays()[back] * count;
                weights += Double.isNaN(count) ? 0 : each.delays()[back];
            }
            // While a wave grows or ebbs, a part of the days would give another level than all.
            if (weights >= 0.9 * Samples.sum(each.delays())) {
                double weekly = 7 * sum / weights + 0.5;
                ratios.add(
                        new Ratio(each.day(), Math.log(weekly / each.value()), 1 / weekly + Math.pow(each.error(), 2)));
            }
        }
    }

    private List<Ratio> between(int from, int to) {
        return ratios.stream()
                .filter(each -> each.day() >= from && each.day() <= to)
                .toList();
    }

    private List<Ratio> recent(int day) {
        return between(day - Falls.RECENT_DAYS + 1, day);
    }

    /** Empty if there is none since a day. */
    private List<Ratio> earlier(int day, int since) {
        int end = day - Falls.RECENT_DAYS;
        List<Ratio> near = between(Math.max(since, end - EARLIER_DAYS + 1), end);
        List<Ratio> far = between(Math.max(since, day - LONGEST_REACH), end);
        return near.isEmpty() && !far.isEmpty() ? far.subList(far.size() - 1, far.size()) : near;
    }

    private static double mean(List<Ratio> some) {
        return some.stream().mapToDouble(Ratio::value).average().orElse(Double.NaN);
    }

    /** Of a mean. Samples of one week share their errors, and those that stray more than is usual count for less. */
    private double variance(List<Ratio> some) {
        double steps = IntStream.range(1, some.size())
                .mapToDouble(i -> Math.pow(some.get(i).value() - some.get(i - 1).value(), 2) / 2)
                .average()
                .orElse(0);
        double usual = noise * noise
                + some.stream().mapToDouble(Ratio::variance).average().orElse(0);
        return Math.max(steps, usual)
                / some.stream()
                        .mapToInt(each -> Math.floorDiv(each.day(), 7))
                        .distinct()
                        .count();
    }

    public List<Fall> all() {
        List<Fall> falls = new ArrayList<>();
        for (int i = 0; i < ratios.size(); i++) {
            int start = ratios.get(i).day();
            List<Ratio> before = earlier(
                    start,
                    falls.isEmpty()
                            ? Integer.MIN_VALUE
                            : falls.get(falls.size() - 1).start() - Falls.RECENT_DAYS / 2);
            IntToDoubleFunction ratio = day -> Math.exp(mean(recent(day)) - mean(before));
            if (ratio.applyAsDouble(start) <= 1 - leastFall
                    && Math.log(ratio.applyAsDouble(start))
                            < -CHANCE_Z * Math.sqrt(variance(recent(start)) + variance(before))) {
                int lowest = start;
                // Half the fall is enough to keep an alert, so that it does not come and go.
                while (i + 1 < ratios.size()
                        && ratios.get(i + 1).day() - start < LONGEST_DAYS
                        && ratio.applyAsDouble(ratios.get(i + 1).day()) <= 1 - leastFall / 2) {
                    int day = ratios.get(++i).day();
                    lowest = ratio.applyAsDouble(day) < ratio.applyAsDouble(lowest) ? day : lowest;
                }
                boolean active = i == ratios.size() - 1;
                int shown = active ? ratios.get(i).day() : lowest;
                falls.add(new Fall(
                        start,
                        ratios.get(i).day(),
                        active,
                        ratio.applyAsDouble(shown),
                        shown,
                        before.get(0).day(),
                        before.get(before.size() - 1).day()));
            }
        }
        return falls;
    }
}
