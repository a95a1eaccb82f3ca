package io.undercount.epi.sari.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.epi.sari.Episode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the episodes in a series whose incomplete weeks have been nowcast. Nothing is learnt from them. */
final class CompletedEpisodes {
    private final MonitorInput input;
    private final List<Episode> closed = new ArrayList<>();
    private final EpisodeTracker tracker;

    /** Whether any week so far has a nowcast. */
    private boolean nowcast;

    /** Of the low ends of the nowcasts, from the first on. */
    private @Nullable RiseScore lowScore;

    CompletedEpisodes(MonitorInput input) {
        this.input = input;
        tracker = new EpisodeTracker(input.rules(), closed::add);
    }

    /** Takes each week in turn, with the score before it, and returns the departure of its completed count. */
    double add(int week, @Nullable Expectation fit, RiseScore before, boolean alarm) {
        nowcast |= Double.compare(input.completedLow().applyAsDouble(week), input.totals()[week]) != 0;
        if (fit == null) {
            return Double.NaN;
        }
        BitSet onsets = input.onsets();
        boolean onset = onsets != null ? onsets.get(week) : (nowcast && alarmsAtLowEnd(week, fit, before)) || alarm;
        double departure = fit.departure(week, input.completed()[week]);
        if (!Double.isNaN(departure)) {
            tracker.showsSlowRise(week, departure);
            if (!tracker.isOpen() && onset && departure > 0) {
                tracker.open(onsets == null);
            }
            if (tracker.isOpen()) {
                tracker.follow(week <= input.settledThrough());
            }
        }
        return departure;
    }

    /** An incomplete week also opens an episode if even the low end of its nowcast would alarm. */
    private boolean alarmsAtLowEnd(int week, Expectation fit, RiseScore before) {
        double departure = fit.departure(week, input.completedLow().applyAsDouble(week));
        lowScore = requireNonNullElse(lowScore, before).after(departure);
        return input.rules().isSudden(lowScore, fit.sd(week))
                && input.rules().isNotable(input.completedLow(), week, departure);
    }

    void adopt(NewLevel level) {
        tracker.adopt(level);
    }

    /** All so far. The open one lasts to {@code lastWeek}. */
    List<Episode> all(int lastWeek) {
        List<Episode> all = new ArrayList<>(closed);
        if (tracker.isOpen()) {
            all.add(new Episode(tracker.start(), lastWeek, true));
        }
        return all;
    }

    void save(FoldState state) {
        tracker.save(state);
        state.put(closed.size());
        closed.forEach(episode -> state.put(episode.start(), episode.end()));
        state.put(nowcast).put(lowScore != null);
        if (lowScore != null) {
            lowScore.save(state);
        }
    }

    void restore(FoldState state) {
        tracker.restore(state);
        for (int left = state.integer(); left > 0; left--) {
            closed.add(new Episode(state.integer(), state.integer(), false));
        }
        nowcast = state.flag();
        lowScore = state.flag() ? RiseScore.restore(state) : null;
    }
}
