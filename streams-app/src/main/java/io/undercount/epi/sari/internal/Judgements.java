package io.undercount.epi.sari.internal;

import static java.util.Objects.requireNonNull;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Monitor} made of each week, when it came. */
public final class Judgements {
    private final double[] totals;
    private final double[] ownDepartures;
    private final MonitorRules rules;
    private final FitLog log;
    private final @Nullable Expectation[] expectations;
    private final @Nullable RiseScore[] scoresBefore;
    private final BitSet alarms = new BitSet();
    private final List<NewLevel> newLevels = new ArrayList<>();

    Judgements(double[] totals, double[] departures, MonitorRules rules, FitLog log) {
        ownDepartures = departures;
        this.log = log;
        this.totals = totals;
        this.rules = rules;
        expectations = new Expectation[totals.length];
        scoresBefore = new RiseScore[totals.length];
    }

    void set(int week, Expectation expectation, RiseScore before, boolean alarm) {
        expectations[week] = expectation;
        scoresBefore[week] = before;
        alarms.set(week, alarm);
    }

    void add(NewLevel level) {
        newLevels.add(level);
    }

    /** For the next run on this series. */
    public FitLog log() {
        return log;
    }

    /** A digest of all that the judgements rest on, up to the end of a week's quarter. */
    public long digestThrough(int week) {
        return log.digestThrough(week);
    }

    /** Null while the history is too short. */
    public @Nullable Expectation expectation(int week) {
        return expectations[week];
    }

    /** Each week's expected count; NaN while the history is too short. */
    public double[] expected() {
        double[] expected = new double[totals.length];
        Arrays.setAll(expected, week -> {
            Expectation expectation = expectations[week];
            return expectation == null ? Double.NaN : expectation.mean(week);
        });
        return expected;
    }

    public boolean alarm(int week) {
        return alarms.get(week);
    }

    /** NaN without a count or an expectation. */
    public double score(int week) {
        Expectation expectation = expectations[week];
        if (expectation == null || Double.isNaN(totals[week])) {
            return Double.NaN;
        }
        return requireNonNull(scoresBefore[week]).after(ownDepartures[week]).value(expectation.sd(week));
    }

    public List<NewLevel> newLevels() {
        return Collections.unmodifiableList(newLevels);
    }

    /** How many standard deviations each of some counts lies above its week's expectation. */
    public double[] departures(double[] counts) {
        double[] departures = Samples.unknown(counts.length);
        for (int week = 0; week < counts.length; week++) {
            Expectation expectation = expectations[week];
            if (expectation != null) {
                departures[week] =
                        counts[week] == totals[week] ? ownDepartures[week] : expectation.departure(week, counts[week]);
            }
        }
        return departures;
    }

    /** The alarms, and the weeks that would alarm if the newest had other counts, such as their nowcasts. */
    public BitSet alarmsWith(double[] counts) {
        BitSet all = (BitSet) alarms.clone();
        RiseScore score = null;
        int first = Arrays.mismatch(counts, totals);
        for (int week = first; first >= 0 && week < counts.length; week++) {
            Expectation expectation = expectations[week];
            if (expectation != null) {
                double departure = expectation.departure(week, counts[week]);
                score = (score == null ? requireNonNull(scoresBefore[week]) : score).after(departure);
                if (rules.isSudden(score, expectation.sd(week)) && rules.isNotable(counts, week, departure)) {
                    all.set(week);
                }
            }
        }
        return all;
    }

    /**
     * The episodes that some onsets open.
     *
     * @param departures those of the totals, with incomplete weeks nowcast
     * @param late whether an onset comes some weeks into its rise, as an alarm does
     * @param settledThrough later weeks are incomplete, and close no episode
     */
    public List<Episode> episodes(double[] departures, BitSet onsets, boolean late, int settledThrough) {
        EpisodeTracker tracker = new EpisodeTracker(departures, rules);
        int adopted = 0;
        for (int week = 0; week < departures.length; week++) {
            if (Double.isNaN(departures[week])) {
                continue;
            }
            tracker.showsSlowRise(week);
            if (!tracker.isOpen() && onsets.get(week) && departures[week] > 0) {
                if (late) {
                    tracker.openBefore(week);
                } else {
                    tracker.openAt(week, week);
                }
            }
            if (tracker.isOpen()) {
                tracker.follow(week, week <= settledThrough);
            }
            if (adopted < newLevels.size() && newLevels.get(adopted).recognised() == week) {
                tracker.adopt(newLevels.get(adopted++));
            }
        }
        return tracker.episodes(departures.length - 1);
    }
}
