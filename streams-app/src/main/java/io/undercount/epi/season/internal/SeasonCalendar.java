package io.undercount.epi.season.internal;

import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a series into years of one season each. Unless they are fixed, each starts in the week that has been quietest in the
 * years before it, so later weeks move no season that has been judged.
 */
public final class SeasonCalendar {
    static final int YEAR = 52;
    private static final int SHORTEST = 39;
    private static final int QUARTER = 13;
    private static final int YEARS_SEEN = 10;

    private final WeekAxis axis;
    private final double[] counts;
    private final BitSet unusual;
    private final @Nullable SeasonWeeks fixed;

    /** The weeks that hold the first two ordinary years. No season is judged before their end, so all starts up to there can rest on them. */
    private final int hindsight;

    /** A season's year, by indices. The first may start before the axis, and the last ends with it. {@code name} is such as 2024/25. */
    public record Year(int start, int end, String name) {}

    SeasonCalendar(WeekAxis axis, double[] counts, BitSet unusual, @Nullable SeasonWeeks fixed) {
        this.axis = axis;
        this.counts = counts;
        this.unusual = unusual;
        this.fixed = fixed;
        hindsight = IntStream.range(0, counts.length)
                .filter(week -> !Double.isNaN(counts[week]) && !unusual.get(week))
                .skip(2 * YEAR)
                .findFirst()
                .orElse(counts.length);
    }

    /** None if the series is too short to show where they start. */
    List<Year> years() {
        List<Year> years = new ArrayList<>();
        if (fixed == null && counts.length < YEAR) {
            return years;
        }
        int end = nextStart(1);
        if (end >= counts.length && fixed != null) {
            int back = Math.floorMod(Math.min(YEAR, axis.week(0)) - fixed.first(), YEAR);
            return List.of(new Year(
                    -back, counts.length - 1, name(axis.year(0) - (back >= axis.week(0) ? 1 : 0), fixed.first())));
        }
        end = Math.min(end, counts.length - 1);
        years.add(new Year(end - YEAR, end - 1, name(axis.year(end) - 1, axis.week(end))));
        years.addAll(yearsFrom(end));
        return years;
    }

    /** From a start that is known. */
    List<Year> yearsFrom(int first) {
        List<Year> years = new ArrayList<>();
        for (int start = first, end; start < counts.length; start = end) {
            end = nextStart(start + SHORTEST);
            years.add(new Year(start, end - 1, name(axis.year(start), axis.week(start))));
        }
        return years;
    }

    /** Whether a start rests on no later week. */
    boolean isSettled(int start) {
        return start > hindsight;
    }

    /** The size of the axis if there is none on it. */
    private int nextStart(int from) {
        if (from >= counts.length) {
            return counts.length;
        }
        int week = fixed != null ? fixed.first() : quietestWeek(Math.max(from, hindsight));
        int start = from;
        while (start < counts.length && axis.week(start) != week) {
            start++;
        }
        return start;
    }

    private String name(int year, int week) {
        boolean straddles = fixed != null ? fixed.last() < fixed.first() : week > QUARTER && week < YEAR - QUARTER / 2;
        return straddles
                ? String.format(Locale.ROOT, "%d/%02d", year, (year + 1) % 100)
                : String.valueOf(fixed == null && week > QUARTER ? year + 1 : year);
    }

    /** The middle of the quietest half year. Each year counts alike, and unusual weeks hardly at all. */
    private int quietestWeek(int before) {
        double[] sums = new double[YEAR];
        double[] weights = new double[YEAR];
        for (int end = before; end > Math.max(0, before - YEARS_SEEN * YEAR); end -= YEAR) {
            int from = Math.max(0, end - YEAR);
            double mean = Samples.mean(Samples.known(Arrays.copyOfRange(counts, from, Math.min(before, from + YEAR))));
            for (int index = from; index < end && mean > 0; index++) {
                if (!Double.isNaN(counts[index])) {
                    int week = Math.min(YEAR, axis.week(index)) - 1;
                    double weight = unusual.get(index) ? 0.01 : 1;
                    sums[week] += weight * Math.sqrt(counts[index] / mean);
                    weights[week] += weight;
                }
            }
        }
        double[] levels = new double[YEAR];
        for (int week = 0; week < YEAR; week++) {
            double level = weights[week] > 0 ? sums[week] / weights[week] : 0;
            for (int lag = 1 - QUARTER; lag < QUARTER; lag++) {
                levels[(week + lag + YEAR) % YEAR] += (QUARTER - Math.abs(lag)) * level;
            }
        }
        return 1
                + IntStream.range(0, YEAR)
                        .reduce((best, week) -> levels[week] < levels[best] ? week : best)
                        .orElseThrow();
    }
}
