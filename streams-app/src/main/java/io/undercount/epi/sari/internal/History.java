package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.RootScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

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

    private final WeekAxis axis;
    private final BitSet ignored;
    private final MonitorInput.Reporting reporting;
    private final double[] exposures;

    /** Weeks that fell short, or caught up. They can still show a new level. */
    private final BitSet distorted = new BitSet();

    private final Kind[] kinds;
    private final List<Rescaling> rescalings = new ArrayList<>();
    private double[] roots;
    private int origin;

    /** A factor for the weeks before one, which was measured on the counts or else on their roots. */
    private record Rescaling(int week, double factor, boolean ofCounts) {}

    /** How a week has been judged. */
    enum Kind {
        ORDINARY,
        SHORT_EPISODE,
        LONG_EPISODE,
        /** Far below the expectation for weeks on end, as in a lockdown. */
        TROUGH
    }

    /** {@code roots} are the counts at an exposure of 1, on the square-root scale. They are left as they are. */
    History(MonitorInput input, double[] roots, double[] exposures) {
        axis = input.axis();
        ignored = input.ignored();
        reporting = input.reporting();
        this.roots = roots;
        this.exposures = exposures;
        kinds = new Kind[roots.length];
        Arrays.fill(kinds, Kind.ORDINARY);
    }

    int weekOfYear(int week) {
        return axis.week(week);
    }

    /** On the square-root scale. */
    double root(int week) {
        return roots[week];
    }

    double exposure(int week) {
        return exposures[week];
    }

    double levelVariance() {
        return reporting.levelVariance();
    }

    void markDistorted(int week) {
        distorted.set(week);
    }

    boolean isDistorted(int week) {
        return distorted.get(week);
    }

    /** All of these weeks have proved to be ordinary. Both ends are included. */
    void markOrdinary(int from, int to) {
        mark(from, to, Kind.ORDINARY);
        distorted.clear(from, to + 1);
    }

    /** Whether it has a count that is not set aside. */
    boolean isUsable(int week) {
        return !Double.isNaN(roots[week]) && !ignored.get(week);
    }

    boolean isOrdinary(int week) {
        return kinds[week] == Kind.ORDINARY && isUsable(week) && !isDistorted(week);
    }

    boolean isInEpisode(int week) {
        return kinds[week] == Kind.SHORT_EPISODE || kinds[week] == Kind.LONG_EPISODE;
    }

    Kind kind(int week) {
        return kinds[week];
    }

    /** Both ends are included. */
    void mark(int from, int to, Kind kind) {

        Arrays.fill(kinds, from, to + 1, kind);
    }

    /** Brings the weeks before a change to a new level that was measured on the square-root scale, where 0 grows too. */
    void rescaleBefore(int week, double factor) {
        rescale(new Rescaling(week, factor, false));
    }

    /** The same for a factor of the counts themselves. */
    void multiplyBefore(int week, double factor) {
        rescale(new Rescaling(week, factor, true));
    }

    private void rescale(Rescaling change) {
        roots = rescalings.isEmpty() ? roots.clone() : roots;
        rescalings.add(change);
        for (int week = 0; week < change.week(); week++) {
            roots[week] = change.ofCounts()
                    ? RootScale.of(change.factor() * RootScale.count(roots[week]))
                    : Math.max(RootScale.of(0), roots[week] * Math.sqrt(change.factor()));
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
            } else if (kinds[week] == Kind.SHORT_EPISODE && isUsable(week) && !isDistorted(week)) {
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

    @SuppressWarnings("EnumOrdinal") // A checkpoint does not outlast the process.
    void save(FoldState state) {
        state.put(distorted).put(origin, rescalings.size());
        rescalings.forEach(change -> state.put(change.week(), change.factor()).put(change.ofCounts()));
        for (int start = 0, end = 0; start < kinds.length; start = end) {
            while (end < kinds.length && kinds[end] == kinds[start]) {
                end++;
            }
            if (kinds[start] != Kind.ORDINARY) {
                state.put(start, end - 1, kinds[start].ordinal());
            }
        }
        state.put(-1);
    }

    @SuppressWarnings("EnumOrdinal")
    void restore(FoldState state) {
        distorted.or(state.weeks());
        origin = state.integer();
        for (int left = state.integer(); left > 0; left--) {
            rescale(new Rescaling(state.integer(), state.real(), state.flag()));
        }
        for (int start = state.integer(); start >= 0; start = state.integer()) {
            mark(start, state.integer(), Kind.values()[state.integer()]);
        }
    }
}
