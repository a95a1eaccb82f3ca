package io.undercount.epi.ascertainment.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds where the cases reported for each death have clearly fallen. The fatality cancels out of that comparison, so a
 * wrong one cannot fake a fall. Nor can too short a delay or a backlog of deaths, since half the fall must also show with
 * longer delays, and most of it without its worst week.
 */
public final class Falls {
    public static final int RECENT_DAYS = 56;

    private static final int EARLIER_DAYS = 2 * RECENT_DAYS;

    private static final List<Integer> LONGER_BY_DAYS = List.of(0, 7, 14);
    private static final double CHANCE_Z = 3;
    private static final double LEAST_DEATHS = 10;
    private static final double KEPT_WITHOUT_A_WEEK = 0.9;

    /** A fall that has lasted this long is the new level. */
    private static final int LONGEST_DAYS = 26 * 7;

    private final List<Outcomes> byDelay;
    private final double leastFall;

    /**
     * From the day on which it was found to the last on which it held.
     *
     * @param shown the last day of {@code during}: the latest while it is active, and afterwards the deepest
     */
    public record Fall(int start, int end, boolean active, Outcomes.Sums before, int shown, Outcomes.Sums during) {}

    /** {@code leastFall} is a share, such as 0.3. */
    public Falls(double[] cases, double[] deaths, DelayToDeath delay, double leastFall) {
        this.leastFall = leastFall;
        byDelay = LONGER_BY_DAYS.stream()
                .map(days -> new Outcomes(cases, deaths, delay.longerBy(days)))
                .toList();
    }

    /** Judged on these days, which are in order. */
    public List<Fall> on(int[] days) {
        List<Fall> falls = new ArrayList<>();
        for (int i = 0; i < days.length; i++) {
            int start = days[i];
            int from = falls.isEmpty()
                    ? ComparableDays.FIRST_DAYS
                    : Math.max(
                            ComparableDays.FIRST_DAYS,
                            falls.get(falls.size() - 1).start() - RECENT_DAYS / 2);
            Span earlier = new Span(Math.max(from, start - RECENT_DAYS - EARLIER_DAYS + 1), start - RECENT_DAYS);
            if (hasFallen(byDelay.get(0), earlier, start)
                    && byDelay.stream().allMatch(other -> staysLow(recent(other, start), earlier.of(other)))) {
                Outcomes outcomes = byDelay.get(0);
                Outcomes.Sums before = earlier.of(outcomes);
                int deepest = start;
                while (i + 1 < days.length
                        && days[i + 1] - start < LONGEST_DAYS
                        && staysLow(recent(outcomes, days[i + 1]), before)) {
                    i++;
                    if (recent(outcomes, days[i]).casesForEachDeath()
                            < recent(outcomes, deepest).casesForEachDeath()) {
                        deepest = days[i];
                    }
                }
                boolean active = i == days.length - 1;
                int shown = active ? days[i] : deepest;
                falls.add(new Fall(start, days[i], active, before, shown, recent(outcomes, shown)));
            }
        }
        return falls;
    }

    private record Span(int from, int to) {
        Outcomes.Sums of(Outcomes outcomes) {
            return outcomes.between(from, to);
        }
    }

    private static Outcomes.Sums recent(Outcomes outcomes, int day) {
        return outcomes.between(day - RECENT_DAYS + 1, day);
    }

    private boolean hasFallen(Outcomes outcomes, Span earlier, int day) {
        if (earlier.to() < earlier.from()) {
            return false;
        }
        Outcomes.Sums before = earlier.of(outcomes);
        Outcomes.Sums recent = recent(outcomes, day);
        if (Math.min(before.deaths(), recent.deaths()) < LEAST_DEATHS
                || 2 * Math.min(before.days(), recent.days()) < RECENT_DAYS) {
            return false;
        }
        double ratio = recent.casesForEachDeath() / before.casesForEachDeath();
        double variance = dispersion(outcomes, day - RECENT_DAYS + 1, day) / recent.deaths()
                + dispersion(outcomes, earlier.from(), earlier.to()) / before.deaths();
        return ratio <= 1 - leastFall
                && Math.log(ratio) < -CHANCE_Z * Math.sqrt(variance)
                && withoutTheWorstWeek(outcomes, day)
                        <= (1 - KEPT_WITHOUT_A_WEEK * leastFall) * before.casesForEachDeath();
    }

    /** The recent cases for each death, without the week that lowers them most. */
    private static double withoutTheWorstWeek(Outcomes outcomes, int day) {
        Outcomes.Sums all = recent(outcomes, day);
        return IntStream.range(0, RECENT_DAYS / 7)
                .mapToObj(back -> outcomes.between(day - 7 * back - 6, day - 7 * back))
                .mapToDouble(week -> (all.cases() - week.cases()) / (all.deaths() - week.deaths()))
                .max()
                .orElseThrow();
    }

    /**
     * How much more than Poisson counts the weekly deaths vary, as when a backlog comes at once. It compares each week with
     * the next, so that the fall itself hardly counts.
     */
    private static double dispersion(Outcomes outcomes, int from, int to) {
        double sum = 0;
        int pairs = 0;
        for (int end = to; end - 13 >= from; end -= 7) {
            Outcomes.Sums both = outcomes.between(end - 13, end);
            Outcomes.Sums later = outcomes.between(end - 6, end);
            double share = later.cases() / both.cases();
            if (both.deaths() >= 1 && share > 0.01 && share < 0.99) {
                sum += Math.pow(later.deaths() - share * both.deaths(), 2) / (share * (1 - share) * both.deaths());
                pairs++;
            }
        }
        return Math.max(1, sum / Math.max(1, pairs));
    }

    /** Half the fall is enough to keep an alert, so that it does not come and go. */
    private boolean staysLow(Outcomes.Sums recent, Outcomes.Sums before) {
        return 2 * recent.deaths() >= LEAST_DEATHS
                && recent.casesForEachDeath() <= (1 - leastFall / 2) * before.casesForEachDeath();
    }
}
