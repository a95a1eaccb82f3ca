package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.RootScale;
import java.util.Arrays;
import java.util.BitSet;

/** What an expectation learns from: the weeks so far, which of them are ordinary, and their counts at today's level. */
final class History {
    static final int YEAR = 52;
    static final int QUARTER = 13;

    /** With a year weighing 0.8 of the next, older weeks would hardly count. */
    private static final int MOST_ORDINARY_WEEKS = 6 * YEAR;

    private static final int LONGEST_SPAN = 2 * MOST_ORDINARY_WEEKS;
    private static final double WEEKLY_DECAY = Math.pow(0.8, 1.0 / YEAR);

    /** Influenza seasons and heat waves come again, so they count towards the spread, though not towards the mean. */
    private static final double SHORT_EPISODE_WEIGHT = 2.0 / 3;

    private final FitLog log;
    private final int[] weeksOfYear;
    private final BitSet ignored;
    private double[] roots;
    private Kind[] kinds;
    private int origin;

    /** Whether a snapshot shares the kinds, so that they must be copied before they change. The roots always are. */
    private boolean shared;

    /** How a week has been judged. */
    enum Kind {
        ORDINARY,
        SHORT_EPISODE,
        LONG_EPISODE,
        /** Far below the expectation for weeks on end, as in a lockdown. */
        TROUGH
    }

    History(WeekAxis axis, double[] totals, BitSet ignored, FitLog log) {
        this.log = log;
        this.ignored = ignored;
        roots = new double[totals.length];
        weeksOfYear = new int[totals.length];
        for (int week = 0; week < totals.length; week++) {
            roots[week] = RootScale.of(totals[week]);
            weeksOfYear[week] = axis.week(week);
        }
        kinds = new Kind[totals.length];
        Arrays.fill(kinds, Kind.ORDINARY);
    }

    private History(History other) {
        log = other.log;
        ignored = other.ignored;
        weeksOfYear = other.weeksOfYear;
        roots = other.roots;
        kinds = other.kinds;
        origin = other.origin;
        shared = true;
    }

    /** The history as it stands, whatever is judged later. */
    History snapshot() {
        shared = true;
        return new History(this);
    }

    /** Of what has been fitted to it. */
    FitLog log() {
        return log;
    }

    int weekOfYear(int week) {
        return weeksOfYear[week];
    }

    /** On the square-root scale. */
    double root(int week) {
        return roots[week];
    }

    /** Whether it has a count that the agency has not set aside. */
    boolean isUsable(int week) {
        return !Double.isNaN(roots[week]) && !ignored.get(week);
    }

    boolean isOrdinary(int week) {
        return kinds[week] == Kind.ORDINARY && isUsable(week);
    }

    boolean isInEpisode(int week) {
        return kinds[week] == Kind.SHORT_EPISODE || kinds[week] == Kind.LONG_EPISODE;
    }

    Kind kind(int week) {
        return kinds[week];
    }

    /** Both ends are included. */
    void mark(int from, int to, Kind kind) {
        kinds = shared ? kinds.clone() : kinds;
        shared = false;
        Arrays.fill(kinds, from, to + 1, kind);
    }

    /** Brings the weeks before a change to a new level that was measured on the square-root scale, where 0 grows too. */
    void rescaleBefore(int week, double factor) {
        roots = roots.clone();
        for (int earlier = 0; earlier < week; earlier++) {
            roots[earlier] = Math.max(RootScale.of(0), roots[earlier] * Math.sqrt(factor));
        }
    }

    /** The same for a factor of the counts themselves. */
    void multiplyBefore(int week, double factor) {
        roots = roots.clone();
        for (int earlier = 0; earlier < week; earlier++) {
            roots[earlier] = RootScale.of(factor * RootScale.count(roots[earlier]));
        }
    }

    void forgetBefore(int week) {
        origin = week;
    }

    int origin() {
        return origin;
    }

    /** The ordinary weeks that count for a fit, before {@code end}. */
    Sample ordinaryBefore(int end) {
        return ordinaryBefore(end, end);
    }

    /** Whether {@link #ordinaryBefore} would give so many weeks. */
    boolean hasOrdinaryBefore(int end, int least) {
        int count = 0;
        int oldest = origin;
        for (int week = end - 1; week >= oldest && count < least; week--) {
            if (isOrdinary(week)) {
                oldest = count++ == 0 ? Math.max(origin, week - LONGEST_SPAN) : oldest;
            }
        }
        return count >= least;
    }

    /** The ordinary weeks for a fit, if all weeks from {@code allFrom} on were ordinary. */
    Sample ordinaryBefore(int end, int allFrom) {
        Sample.Builder sample = new Sample.Builder(MOST_ORDINARY_WEEKS);
        double weight = 1;
        int oldest = origin;
        for (int week = end - 1; week >= oldest && sample.size() < MOST_ORDINARY_WEEKS; week--) {
            if (week >= allFrom ? isUsable(week) : isOrdinary(week)) {
                oldest = sample.size() == 0 ? Math.max(origin, week - LONGEST_SPAN) : oldest;
                sample.addEarlier(week, weekOfYear(week), roots[week], weight);
                weight *= WEEKLY_DECAY;
            }
        }
        return sample.build();
    }

    /** The ordinary weeks and the short episodes from {@code first} on, before {@code end}. */
    Sample withShortEpisodes(int first, int end) {
        Sample.Builder sample = new Sample.Builder(end - first);
        double weight = 1;
        for (int week = end - 1; week >= first; week--) {
            if (isOrdinary(week)) {
                sample.addEarlier(week, weekOfYear(week), roots[week], weight);
                weight *= WEEKLY_DECAY;
            } else if (kinds[week] == Kind.SHORT_EPISODE && isUsable(week)) {
                sample.addEarlier(week, weekOfYear(week), roots[week], SHORT_EPISODE_WEIGHT * weight);
            }
        }
        return sample.build();
    }

    /** These weeks as if all were ordinary, and there were no others. */
    Sample alone(int[] weeks) {
        Sample.Builder sample = new Sample.Builder(weeks.length);
        for (int i = weeks.length - 1; i >= 0; i--) {
            sample.addEarlier(weeks[i], weekOfYear(weeks[i]), roots[weeks[i]], Math.pow(WEEKLY_DECAY, sample.size()));
        }
        return sample.build();
    }
}
