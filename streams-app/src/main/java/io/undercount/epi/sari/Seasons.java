package io.undercount.epi.sari;

import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * A series, divided into ordinary weeks and episodes, with its baseline. In later baselines, a week of an episode counts
 * as its own baseline, so that an epidemic never becomes the norm.
 */
public final class Seasons {
    private final WeekAxis axis;
    private final double[] totals;
    private final Rules rules;
    private final double[] ordinary;
    private final double[] baseline;
    private final double[] errors;
    private final List<Episode> episodes = new ArrayList<>();

    /**
     * How episodes are judged and closed.
     *
     * @param errorYears the whole years before an episode's year that give its errors
     * @param leastErrors how many errors an episode needs
     * @param quietWeeks this many quiet weeks in a row close an episode
     * @param quietQuantile a week is quiet if its excess is within this quantile of the errors
     */
    public record Rules(
            SeasonalBaseline baseline, int errorYears, int leastErrors, int quietWeeks, double quietQuantile) {}

    private Seasons(WeekAxis axis, double[] totals, Rules rules) {
        this.axis = axis;
        this.totals = totals;
        this.rules = rules;
        ordinary = totals.clone();
        baseline = Samples.unknown(totals.length);
        errors = Samples.unknown(totals.length);
    }

    /** One episode, from the rupture to the last week, as in the paper; none if the series ends before it. */
    public static Seasons withRupture(WeekAxis axis, double[] totals, Rules rules, int rupture) {
        Seasons seasons = new Seasons(axis, totals, rules);
        for (int week = 0; week < totals.length; week++) {
            seasons.classify(week, week >= rupture);
        }
        if (rupture < totals.length) {
            seasons.episodes.add(new Episode(Math.max(0, rupture), totals.length - 1, true));
        }
        return seasons;
    }

    /** Each onset opens an episode, if none is open and the week lies above a baseline with enough errors. */
    public static Seasons withOnsets(WeekAxis axis, double[] totals, Rules rules, BitSet onsets) {
        Seasons seasons = new Seasons(axis, totals, rules);
        int week = 0;
        while (week < totals.length) {
            seasons.classify(week, false);
            boolean opens = onsets.get(week) && seasons.excess(week) > 0 && seasons.canJudge(week);
            week = (opens ? seasons.follow(week) : week) + 1;
        }
        return seasons;
    }

    /** Follows an episode to its last week, which it returns. */
    private int follow(int start) {
        double quietUpTo = Math.max(0, Samples.quantile(errorsBefore(start), rules.quietQuantile()));
        int lastLoud = start;
        int quiet = 0;
        for (int week = start; week < totals.length; week++) {
            classify(week, true);
            if (week == start || excess(week) > quietUpTo) {
                lastLoud = week;
                quiet = 0;
            } else if (!Double.isNaN(excess(week)) && ++quiet == rules.quietWeeks()) {
                episodes.add(new Episode(start, lastLoud, false));
                return lastLoud;
            }
        }
        episodes.add(new Episode(start, totals.length - 1, true));
        return totals.length - 1;
    }

    private void classify(int week, boolean inEpisode) {
        baseline[week] = rules.baseline().at(axis, ordinary, week);
        ordinary[week] = inEpisode ? baseline[week] : totals[week];
        errors[week] = inEpisode ? Double.NaN : excess(week);
    }

    public List<Episode> episodes() {
        return Collections.unmodifiableList(episodes);
    }

    /** NaN if there is none. */
    public double baseline(int week) {
        return baseline[week];
    }

    /** Observed minus baseline; NaN without either. */
    public double excess(int week) {
        return totals[week] - baseline[week];
    }

    /** Observed minus baseline in the ordinary weeks of the whole years before this week's year. */
    public double[] errorsBefore(int week) {
        int to = Math.max(0, axis.indexOf(axis.year(week), 1));
        int from = Math.max(0, axis.indexOf(axis.year(week) - rules.errorYears(), 1));
        double[] recent = Samples.known(Arrays.copyOfRange(errors, from, to));
        if (recent.length >= rules.leastErrors()) {
            return recent;
        }
        // After years of epidemic, the last ordinary weeks lie further back.
        double[] all = Samples.known(Arrays.copyOfRange(errors, 0, to));
        return Arrays.copyOfRange(all, Math.max(0, all.length - 52 * rules.errorYears()), all.length);
    }

    /** Whether enough history precedes this week for an episode that starts in it to be estimated. */
    public boolean canJudge(int week) {
        return errorsBefore(week).length >= rules.leastErrors();
    }
}
