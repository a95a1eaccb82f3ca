package io.undercount.epi.sari.internal;

import static io.undercount.epi.sari.internal.History.QUARTER;
import static io.undercount.epi.sari.internal.History.YEAR;

import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.sari.internal.History.Kind;
import io.undercount.epi.stats.Samples;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a series as if its weeks arrived one by one. Each is judged against an {@link Expectation} of the weeks
 * before it, which is fitted again each quarter. Episodes and troughs are kept out of later fits, unless they turn out to
 * be a new level. It reads nothing but the totals, so a later week never changes an earlier one's judgement.
 */
public final class Monitor {
    /** A fit leaves out the newest weeks, which may be incomplete, or the start of a rise. */
    private static final int NEWEST_WEEKS = 4;

    /** No influenza season lasts longer. */
    private static final int LONGEST_SHORT_EPISODE = YEAR / 2;

    /** A younger expectation is too unsure to call a low stretch anything but ordinary. */
    private static final int WEEKS_BEFORE_TROUGHS = 2 * YEAR;

    /** The cumulative sum of shortfalls at which a stretch is a trough: three weeks far down, or many less so. */
    private static final double TROUGH = 8;

    /** A wave in the year that shows a new level stays out of the fits if it is this far above that level. */
    private static final double WAVE = 3;

    /** After so great a step, as when a series starts with years of zeros, the old weeks tell nothing of the new. */
    private static final double UNRELATED = 10;

    private final double[] totals;
    private final MonitorRules rules;
    private final History history;
    private final DeclaredLevels declared;
    private final LevelDetector levels;
    private final EpisodeTracker episodes;
    private final Cusum troughs = new Cusum(TROUGH);
    private final Judgements judgements;
    private final double[] departures;

    private @Nullable Expectation expectation;
    private RiseScore score = RiseScore.NONE;
    private int lastCounted = -1;
    private int lastFitted;

    private Monitor(
            WeekAxis axis, double[] totals, List<LevelChange> changes, BitSet ignored, MonitorRules rules, FitLog log) {
        this.totals = totals;
        this.rules = rules;
        history = new History(axis, totals, ignored, log);
        declared = new DeclaredLevels(history, changes);
        levels = new LevelDetector(history, totals.length);
        departures = Samples.unknown(totals.length);
        judgements = new Judgements(totals, departures, rules, log);
        episodes = new EpisodeTracker(departures, rules);
    }

    /**
     * Judges every week.
     *
     * @param changes the changes of level that the agency has declared
     * @param ignored weeks that are judged, and never learnt from
     * @param earlier the log of an earlier run on the series, which only saves time
     */
    public static Judgements run(
            WeekAxis axis,
            double[] totals,
            List<LevelChange> changes,
            BitSet ignored,
            MonitorRules rules,
            FitLog earlier) {
        FitLog log = earlier.resumed(axis, totals, changes, ignored, rules);
        Monitor monitor = new Monitor(axis, totals, changes, ignored, rules, log);
        for (int week = 0; week < totals.length; week++) {
            monitor.learnBefore(week);
            monitor.judge(week);
            log.passed(week);
        }
        log.end();
        return monitor.judgements;
    }

    private void learnBefore(int week) {
        double factor = declared.apply(week, expectation);
        if (declared.startsIn(week)) {
            levels.startAfresh();
        }
        if (expectation == null) {
            if (week >= history.origin() + YEAR && lastCounted >= lastFitted) {
                lastFitted = week;
                use(Expectation.first(history, week), week, week);
            }
        } else if (factor != 1 || (startsQuarter(week) && lastCounted >= lastFitted)) {
            int end = Math.max(week - NEWEST_WEEKS, Math.min(week, history.origin() + YEAR));
            lastFitted = end;
            use(expectation.updated(end, factor), end, week);
        }
    }

    private boolean startsQuarter(int week) {
        return history.weekOfYear(week) % QUARTER == 1 && history.weekOfYear(week) <= YEAR;
    }

    /** The fit has seen the weeks before {@code end}, and {@code next} is the week to be judged. */
    private void use(@Nullable Expectation fit, int end, int next) {
        expectation = fit;
        if (fit != null) {
            score = RiseScore.replay(history, fit, end, next);
        }
    }

    private void judge(int week) {
        boolean counted = !Double.isNaN(totals[week]);
        lastCounted = counted ? week : lastCounted;
        Expectation fit = expectation;
        if (fit == null) {
            return;
        }
        fit.logSpread(week);
        departures[week] = fit.departure(week, totals[week]);
        RiseScore before = score;
        score = score.after(departures[week]);
        boolean alarm = counted
                && (episodes.showsSlowRise(week) || rules.isSudden(score, fit.sd(week)))
                && rules.isNotable(totals, week, departures[week]);
        judgements.set(week, fit, before, alarm);
        if (counted) {
            markEpisode(week, alarm);
            markTrough(week, fit);
        }
        if (history.isUsable(week)) {
            levels.add(week, departures[week], fit);
            NewLevel level = declared.comesSoonAfter(week) ? null : levels.detect(fit);
            if (level != null) {
                adopt(level, fit);
            }
        }
    }

    private void markEpisode(int week, boolean alarm) {
        if (alarm && !episodes.isOpen()) {
            episodes.openBefore(week);
        }
        if (episodes.isOpen()) {
            int start = episodes.start();
            episodes.follow(week, true);
            boolean lasting = episodes.lastLoud() - start > LONGEST_SHORT_EPISODE;
            history.mark(start, week, lasting ? Kind.LONG_EPISODE : Kind.SHORT_EPISODE);
            if (!episodes.isOpen()) {
                history.mark(episodes.lastLoud() + 1, week, Kind.ORDINARY);
            }
        }
    }

    private void markTrough(int week, Expectation fit) {
        troughs.add(week, -departures[week]);
        if (troughs.isOver() && fit.weeks() >= WEEKS_BEFORE_TROUGHS) {
            for (int low = troughs.since(); low <= week; low++) {
                // A season that is low for the third year running is the season.
                boolean usual = low >= 2 * YEAR
                        && history.kind(low - YEAR) == Kind.TROUGH
                        && history.kind(low - 2 * YEAR) == Kind.TROUGH;
                if (history.kind(low) == Kind.ORDINARY && departures[low] < -EpisodeTracker.RAISED && !usual) {
                    history.mark(low, low, Kind.TROUGH);
                }
            }
        }
    }

    private void adopt(NewLevel level, Expectation fit) {
        int next = level.recognised() + 1;
        int[] weeks = levels.weeksOf(level);
        judgements.add(level);
        episodes.adopt(level);
        troughs.reset();
        history.mark(level.start(), level.recognised(), Kind.ORDINARY);
        if (level.kind() == NewLevel.Kind.CALM || level.factor() > UNRELATED) {
            history.forgetBefore(level.start());
            use(Expectation.from(history, weeks), next, next);
            return;
        }
        if (level.kind() == NewLevel.Kind.TREND) {
            use(fit.steeper(level.start(), level.recognised(), Math.sqrt(level.factor())), next, next);
            return;
        }
        double[] strays = levels.strays(fit, weeks, Math.sqrt(level.factor()));
        for (int i = 0; i < weeks.length; i++) {
            history.mark(weeks[i], weeks[i], strays[i] > WAVE ? Kind.SHORT_EPISODE : Kind.ORDINARY);
        }
        history.rescaleBefore(level.start(), level.factor());
        use(fit.updated(next, level.factor()), next, next);
    }
}
