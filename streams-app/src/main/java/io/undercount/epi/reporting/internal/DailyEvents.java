package io.undercount.epi.reporting.internal;

import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Finds what happened to a daily feed's reporting, and moves its counts to the days that they belong to. Their total stays
 * as it was.
 *
 * @param counts with catch-ups spread, cuts shared among all earlier days, and frozen days not known
 */
public record DailyEvents(Days counts, List<Event> events) {
    private static final int WEEK = 7;

    /** A weekend without reports is left as it is. */
    private static final int SHORTEST_PAUSE = 3;

    /** Zeros are no chance after so many a day, if they lack so many in all. */
    private static final double LEAST_LEVEL = 5;

    private static final double LEAST_LACKING = 30;

    /** The count after a pause holds the paused days if it is this share of what they would all have brought. */
    private static final double LEAST_CATCH_UP = 1.0 / 3;

    /** A week drops if it has at most this share of the weeks before, and those have so many. */
    private static final double DROPPED = 0.25;

    private static final double LEAST_WEEK = 100;

    /** After so many days, the low counts are the level. */
    private static final int LONGEST_DROP = 56;

    private static final int HABIT_DAYS = 28;

    /** A correction is a cut to all history if it takes more than so many days have brought. */
    private static final int RECENT_DAYS = 14;

    private static final double LEAST_CUT = 50;

    /** What happened. */
    public enum Kind {
        /** The counts stood still for longer than they usually do. */
        FREEZE,
        /** They fell at once to a small part, faster than an epidemic does. */
        DROP,
        /** One count made up for such days. */
        CATCH_UP,
        /** That happens every week. */
        WEEKLY,
        /** The total was cut, as by a new definition. */
        CUT
    }

    /**
     * Both days are included.
     *
     * @param count what was lacking, caught up or cut
     * @param usual the count of a day before it, or for a cut, the factor by which it has scaled earlier days
     */
    public record Event(Kind kind, int from, int to, double count, double usual) {}

    public static DailyEvents of(Days stated) {
        DailyEvents found =
                new DailyEvents(new Days(stated.first(), stated.values().clone()), new ArrayList<>());
        Deque<Event> spread = new ArrayDeque<>();
        for (int day = stated.first(); day <= stated.last(); day++) {
            if (stated.at(day) < 0) {
                found.cut(day);
            } else if (stated.at(day) == 0) {
                int from = day;
                while (stated.at(day + 1) == 0) {
                    day++;
                }
                found.pause(from, day, spread);
            }
        }
        found.findDrops();
        return found;
    }

    /** A correction is of earlier days. */
    private double sumOfWeek(int from) {
        return Arrays.stream(counts.slice(from, from + WEEK - 1))
                .map(count -> Math.max(0, count))
                .sum();
    }

    /** Whole weeks are compared, so that weekends do not count. The two before must both be high, or the last may have held a batch. */
    private void findDrops() {
        for (int day = counts.first() + 2 * WEEK; day + WEEK - 1 <= counts.last(); day++) {
            if (counts.at(day) <= DROPPED * counts.at(day - WEEK) && counts.at(day - WEEK) > 0) {
                double usual = Math.min(sumOfWeek(day - WEEK), sumOfWeek(day - 2 * WEEK));
                if (usual >= LEAST_WEEK && sumOfWeek(day) <= DROPPED * usual && sumOfWeek(day) > 0) {
                    int to = day + WEEK - 1;
                    while (to - day < LONGEST_DROP
                            && counts.at(to + 1) <= 0.75 * usual / WEEK
                            && 2 * sumOfWeek(to + 2 - WEEK) <= usual) {
                        to++;
                    }
                    events.add(new Event(
                            Kind.DROP,
                            day,
                            to,
                            usual / WEEK * (to - day + 1) - Samples.sum(counts.slice(day, to)),
                            usual / WEEK));
                    day = to + WEEK;
                }
            }
        }
    }

    private double[] before(int day, int days) {
        return Samples.known(counts.slice(day - days, day - 1));
    }

    private void set(int from, int to, double count) {
        Arrays.fill(counts.values(), from - counts.first(), to + 1 - counts.first(), count);
    }

    private void pause(int from, int to, Deque<Event> spread) {
        int days = to - from + 1;
        double[] week = days < SHORTEST_PAUSE ? new double[0] : before(from, WEEK);
        if (week.length == 0) {
            return;
        }
        spread.removeIf(earlier -> earlier.to() < from - HABIT_DAYS);
        int habit = spread.stream()
                .mapToInt(earlier -> earlier.to() - earlier.from())
                .filter(length -> length <= WEEK)
                .max()
                .orElse(0);
        double level = Samples.quantile(week, 0.5);
        // A wave that is dying out reaches zero by itself.
        double[] lastDays = Arrays.copyOfRange(week, Math.max(0, week.length - SHORTEST_PAUSE), week.length);
        boolean frozen = isNoChance(Math.min(level, Samples.quantile(lastDays, 0.5)), days);
        if (frozen && days > Math.max(SHORTEST_PAUSE, habit + 1)) {
            events.add(new Event(Kind.FREEZE, from, to, level * days, level));
        }
        // One cluster has a mean and no median, and so has a feed that was weekly from its start.
        double mean = Samples.mean(week);
        double next = counts.at(to + 1);
        if ((frozen || (days < 2 * WEEK && isNoChance(mean, days)))
                && next >= Math.min(mean, frozen ? level : mean) * Math.max(1.5, LEAST_CATCH_UP * (days + 1))) {
            set(from, to + 1, next / (days + 1));
            spread.add(new Event(Kind.CATCH_UP, from, to + 1, next, level));
            tell(spread.getLast());
        } else if (frozen) {
            set(from, to, Double.NaN);
        }
    }

    private static boolean isNoChance(double level, int days) {
        return level >= LEAST_LEVEL && level * days >= LEAST_LACKING;
    }

    /** Catch-ups that come week after week are one event. */
    private void tell(Event catchUp) {
        for (int i = events.size() - 1; i >= 0; i--) {
            Event last = events.get(i);
            if (last.kind() == Kind.CATCH_UP || last.kind() == Kind.WEEKLY) {
                if (catchUp.to() - last.to() <= 2 * WEEK) {
                    events.set(
                            i,
                            new Event(
                                    Kind.WEEKLY,
                                    last.from(),
                                    catchUp.to(),
                                    last.count() + catchUp.count(),
                                    last.usual()));
                    return;
                }
                break;
            }
        }
        events.add(catchUp);
    }

    /** The day itself is taken to have been like those before it. */
    private void cut(int day) {
        double size = -counts.at(day);
        double[] recent = before(day, RECENT_DAYS);
        if (size < LEAST_CUT || recent.length == 0 || size <= Samples.sum(recent)) {
            return;
        }
        double total = Samples.sum(counts.slice(counts.first(), day - 1));
        double own = Math.max(0, Samples.quantile(recent, 0.5));
        if (size < total) {
            double factor = (total - size) / (total + own);
            set(day, day, own);
            for (int i = 0; i <= day - counts.first(); i++) {
                counts.values()[i] *= factor;
            }
            events.add(new Event(Kind.CUT, day, day, size, factor));
        }
    }

    /** Some counts of these days, at the level at which they were first reported. Only so can one stretch be compared with the next. */
    public Days withoutCuts(Days corrected) {
        double[] values = corrected.values().clone();
        events.stream().filter(event -> event.kind() == Kind.CUT).forEach(cut -> {
            for (int i = 0; i < values.length && corrected.first() + i <= cut.to(); i++) {
                values[i] /= cut.usual();
            }
        });
        return new Days(corrected.first(), values);
    }
}
