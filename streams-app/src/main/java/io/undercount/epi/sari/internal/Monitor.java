package io.undercount.epi.sari.internal;

import static io.undercount.epi.sari.internal.History.QUARTER;
import static io.undercount.epi.sari.internal.History.YEAR;
import static java.util.Objects.requireNonNull;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.History.Kind;
import io.undercount.epi.stats.Estimate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A fold over the weeks of a series. Each is judged against an {@link Expectation} of the weeks
 * before it, which is fitted again each quarter. Episodes, troughs and shortfalls are kept out of later fits, unless they turn out to
 * be a new level. A later week never changes an earlier one's expectation or alarm.
 */
final class Monitor {
    /** A fit leaves out the newest weeks, which may be incomplete, or the start of a rise. */
    private static final int NEWEST_WEEKS = 4;

    /** No influenza season lasts longer. */
    private static final int LONGEST_SHORT_EPISODE = YEAR / 2;

    /** The cumulative sum of deficits at which a stretch is a trough: three weeks far down, or many less so. */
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
    private final EpisodeFinder told;
    private final ShortfallDetector shortfalls;
    private final MonitorInput.Reporting reporting;
    private final List<NewLevel> newLevels = new ArrayList<>();

    /** The weeks of the present run of deficits that lay clearly below their expectation. */
    private BitSet low = new BitSet();

    private @Nullable Expectation expectation;
    private RiseScore score = RiseScore.NONE;
    private int lastCounted = -1;
    private int lastFitted;
    private int next;

    /** The week of the checkpoint that it started from, whose fit has been made. */
    private final int resumedAt;

    /** Starts from the last checkpoint up to a week, or else from nothing. See {@link History} for the two arrays. */
    Monitor(MonitorInput input, double[] roots, double[] exposures, MonitorCheckpoints checkpoints, int upTo) {
        totals = input.counts();
        reporting = input.reporting();
        rules = input.rules();
        resumedAt = checkpoints.latestUpTo(upTo);
        next = Math.max(0, resumedAt);
        history = new History(input, roots, exposures);
        declared = new DeclaredLevels(history, input.changes());
        levels = new LevelDetector(history, totals.length - next);
        episodes = new EpisodeTracker(rules, closed -> {});
        told = new EpisodeFinder(input);
        shortfalls = new ShortfallDetector(history, input);
        if (resumedAt >= 0) {
            restore(new FoldState(checkpoints.get(resumedAt)));
        }
    }

    /** The week that it judges next. */
    int next() {
        return next;
    }

    /** Judges the next week. Each quarter's new fit is a checkpoint. */
    DetectionResults.Week step(MonitorCheckpoints checkpoints) {
        int week = next++;
        if (week != resumedAt && learnBefore(week) && !declared.isInProgress(week)) {
            checkpoints.put(week, this::save);
        }
        return judge(week);
    }

    List<Episode> episodes() {
        return told.all(next - 1);
    }

    List<Shortfall> shortfalls() {
        return shortfalls.all();
    }

    List<NewLevel> newLevels() {
        return List.copyOf(newLevels);
    }

    /** Returns whether it has updated the fit. */
    private boolean learnBefore(int week) {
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
            Expectation before = expectation;
            use(before.updated(end, factor), end, week);
            return !before.equals(expectation);
        }
        return false;
    }

    private boolean startsQuarter(int week) {
        return history.weekOfYear(week) % QUARTER == 1 && history.weekOfYear(week) <= YEAR;
    }

    /** The fit has seen the weeks before {@code end}, and {@code week} is the week to be judged. */
    private void use(@Nullable Expectation fit, int end, int week) {
        expectation = fit;
        if (fit != null) {
            score = RiseScore.replay(history, fit, end, week);
        }
    }

    private DetectionResults.Week judge(int week) {
        Expectation fit = expectation;
        if (Double.isNaN(history.root(week))) {
            score = score.after(Double.NaN);
            return new DetectionResults.Week(fit, Double.NaN, Alarm.NONE, Double.NaN, Double.NaN);
        }
        lastCounted = week;
        double asReported = fit == null ? Double.NaN : departure(fit, week, 0);
        double catchUp = totals[week] - shortfalls.take(week, fit, asReported);
        if (fit == null) {
            return DetectionResults.Week.NOT_JUDGED;
        }
        double departure = catchUp == 0 ? asReported : departure(fit, week, catchUp);
        score = score.after(departure);
        DetectionResults.Week result = new DetectionResults.Week(fit, Double.NaN, Alarm.NONE, departure, Double.NaN);
        if (!Double.isNaN(departure)) {
            double sd = fit.sdOfCount(week);
            Alarm alarm = rules.alarm(
                    score,
                    sd,
                    episodes.showsSlowRise(week, departure),
                    rules.isNotable(each -> totals[each], week, departure));
            result = new DetectionResults.Week(fit, score.value(sd), alarm, departure, episodes.cusum());
            told.add(week, departure, alarm.isRaised());
            markEpisode(week, alarm.isRaised());
        }
        markTrough(week, asReported, fit);
        if (history.isUsable(week)) {
            levels.add(week, asReported, fit);
            NewLevel level = declared.comesSoonAfter(week) ? null : levels.detect(fit);
            if (level != null) {
                adopt(level, fit);
            }
        }
        return result;
    }

    /** Of a week's count or its nowcast, less a part that belongs to earlier weeks. NaN if that part is. */
    private double departure(Expectation fit, int week, double less) {
        Optional<Estimate> nowcast = reporting.nowcast(week);
        return nowcast.isPresent()
                ? fit.departure(week, nowcast.get().centredOn(totals[week] - less))
                : fit.departure(week, totals[week] - less);
    }

    private void markEpisode(int week, boolean alarm) {
        if (alarm && !episodes.isOpen()) {
            episodes.open(true);
        }
        if (episodes.isOpen()) {
            int start = episodes.start();
            episodes.follow(true);
            boolean lasting = episodes.lastExceedance() - start > LONGEST_SHORT_EPISODE;
            history.mark(start, week, lasting ? Kind.LONG_EPISODE : Kind.SHORT_EPISODE);
            if (!episodes.isOpen()) {
                history.mark(episodes.lastExceedance() + 1, week, Kind.ORDINARY);
            }
        }
    }

    private void markTrough(int week, double departure, Expectation fit) {
        troughs.add(week, -departure);
        low.clear(0, troughs.since());
        low.set(week, departure < -EpisodeTracker.RAISED);
        if (troughs.isOver() && fit.isEstablished()) {
            for (int each = low.nextSetBit(0); each >= 0; each = low.nextSetBit(each + 1)) {
                // A season that is low for the third year running is the season.
                boolean usual = each >= 2 * YEAR
                        && history.kind(each - YEAR) == Kind.TROUGH
                        && history.kind(each - 2 * YEAR) == Kind.TROUGH;
                if (history.kind(each) == Kind.ORDINARY && !usual) {
                    history.mark(each, each, Kind.TROUGH);
                }
            }
        }
    }

    private void adopt(NewLevel level, Expectation fit) {

        int[] weeks = levels.weeksOf(level);
        newLevels.add(level);
        told.adopt(level);
        episodes.adopt(level);
        troughs.reset();
        shortfalls.reset();
        history.markOrdinary(level.start(), level.recognised());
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

    private double[] save() {
        FoldState state = new FoldState().put(lastCounted, lastFitted).put(low).put(newLevels.size());
        newLevels.forEach(level -> level.save(state));
        history.save(state);
        declared.save(state);
        levels.save(state);
        episodes.save(state);
        troughs.save(state);
        shortfalls.save(state);
        told.save(state);
        score.save(state);
        requireNonNull(expectation).save(state);
        return state.toArray();
    }

    private void restore(FoldState state) {
        lastCounted = state.integer();
        lastFitted = state.integer();
        low = state.weeks();
        for (int left = state.integer(); left > 0; left--) {
            newLevels.add(NewLevel.restore(state));
        }
        history.restore(state);
        declared.restore(state);
        levels.restore(state, next);
        episodes.restore(state);
        troughs.restore(state);
        shortfalls.restore(state);
        told.restore(state);
        score = RiseScore.restore(state);
        expectation = Expectation.restore(state, history, lastFitted);
    }
}
