package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.Episode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Finds the episodes that are told of. Unlike those that are kept out of the fits, they may open at given weeks, and incomplete weeks close none. */
final class EpisodeFinder {
    private final MonitorInput input;
    private final int settledThrough;
    private final List<Episode> closed = new ArrayList<>();
    private final EpisodeTracker tracker;

    EpisodeFinder(MonitorInput input) {
        this.input = input;
        settledThrough = input.reporting().settledThrough();
        tracker = new EpisodeTracker(input.rules(), closed::add);
    }

    /** Takes each week that is judged. */
    void add(int week, double departure, boolean alarm) {
        BitSet onsets = input.onsets();
        tracker.showsSlowRise(week, departure);
        if (!tracker.isOpen() && (onsets != null ? onsets.get(week) : alarm) && departure > 0) {
            tracker.open(onsets == null);
        }
        if (tracker.isOpen()) {
            tracker.follow(week <= settledThrough);
        }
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
    }

    void restore(FoldState state) {
        tracker.restore(state);
        for (int left = state.integer(); left > 0; left--) {
            closed.add(new Episode(state.integer(), state.integer(), false));
        }
    }
}
