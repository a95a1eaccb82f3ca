package io.undercount.epi.sentinel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A day whose count is bookkeeping rather than epidemic: a backlog dump, or, if negative, a large correction.
 *
 * @param usual the highest of the recent counts before it
 */
public record Irregularity(int day, double count, double usual) {
    private static final int RECENT_COUNTS = 7;
    private static final int RECENT_DAYS = 28;
    private static final int LONGEST_BATCH = 7;

    /**
     * What is irregular.
     *
     * @param dumpFactor a dump is this many times the highest recent count
     * @param leastCases and at least this many cases above it
     * @param correctionShare a large correction takes this share of the total so far and a fifth of {@code leastCases};
     *     or {@code leastCases} and more than the last week brought
     */
    public record Rules(double dumpFactor, int leastCases, double correctionShare) {}

    public static List<Irregularity> find(Days counts, Rules rules) {
        List<Irregularity> found = new ArrayList<>();
        Days totals = counts.cumulative();
        for (int day = counts.first(); day <= counts.last(); day++) {
            double count = counts.at(day);
            if (count >= rules.leastCases() || count < 0) {
                double[] recent = recent(counts, day);
                double usual = Arrays.stream(recent).max().orElse(0);
                boolean irregular = count < 0
                        ? isLargeCorrection(-count, totals.at(day - 1), totals.at(day - 8), rules)
                        : recent.length >= 2 && isDump(counts, day, usual, rules);
                if (irregular) {
                    found.add(new Irregularity(day, count, usual));
                }
            }
        }
        return found;
    }

    private static double[] recent(Days counts, int day) {
        return IntStream.rangeClosed(1, RECENT_DAYS)
                .mapToDouble(back -> counts.at(day - back))
                .filter(count -> count > 0)
                .limit(RECENT_COUNTS)
                .toArray();
    }

    /** A count after silent days may be theirs too, and one that the next day keeps up is a real rise. */
    private static boolean isDump(Days counts, int day, double usual, Rules rules) {
        int batch = 1;
        while (batch < LONGEST_BATCH && !(counts.at(day - batch) > 0)) {
            batch++;
        }
        double count = counts.at(day);
        boolean keptUp = counts.at(day + 1) >= count / 2;
        return !keptUp && count / batch > rules.dumpFactor() * usual && count - usual >= rules.leastCases();
    }

    private static boolean isLargeCorrection(double size, double total, double totalWeekBefore, Rules rules) {
        return (size >= rules.leastCases() / 5.0 && size >= rules.correctionShare() * total)
                || (size >= rules.leastCases() && size > total - totalWeekBefore);
    }
}
