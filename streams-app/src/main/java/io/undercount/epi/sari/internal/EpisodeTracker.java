package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.Episode;
import java.util.function.Consumer;

/** Follows a series' departures week by week, and tells where its episodes start and end. */
final class EpisodeTracker {
    /** Before an alarm, a week belongs to the rise if it lies this many standard deviations above its expectation. */
    static final double RAISED = 0.5;

    /** The weeks by which a sudden rise may precede its alarm. */
    private static final int LONGEST_LEAD = 6;

    private final MonitorRules rules;
    private final Cusum cusum;
    private final Consumer<Episode> closed;
    private int firstFree;
    private int start = -1;
    private int lastExceedance;
    private int lastCounted;
    private int quiet;
    private double departure = Double.NaN;

    /** The first of the raised weeks that lead up to the last counted one. */
    private int raisedSince;

    /** Each episode is handed over when it closes. */
    EpisodeTracker(MonitorRules rules, Consumer<Episode> closed) {
        this.rules = rules;
        this.closed = closed;
        cusum = rules.cusum();
    }

    boolean isOpen() {
        return start >= 0;
    }

    double cusum() {
        return cusum.sum();
    }

    /** Of the open episode. */
    int start() {
        return start;
    }

    /** Of the latest episode. */
    int lastExceedance() {
        return lastExceedance;
    }

    /** Takes a week with a count, and returns whether a rise that was too slow to alarm has now lasted long enough. */
    boolean showsSlowRise(int week, double itsDeparture) {
        if (isOpen() && week - lastCounted > History.QUARTER) {
            // Nobody knows whether it went on through a quarter without counts.
            close(lastExceedance);
        }
        raisedSince = departure > RAISED && lastCounted == week - 1 ? raisedSince : week;
        departure = itsDeparture;
        lastCounted = week;
        cusum.add(week, departure);
        return !isOpen() && cusum.isOver();
    }

    /** Opens an episode in the last week, or if its onset is {@code late}, as an alarm is, where its rise started. */
    void open(boolean late) {
        int earliest =
                Math.max(firstFree, Math.min(lastCounted - LONGEST_LEAD, cusum.isOver() ? cusum.since() : lastCounted));
        start = late ? Math.min(lastCounted, Math.max(earliest, raisedSince)) : lastCounted;
        lastExceedance = lastCounted;
        quiet = 0;
    }

    /** Takes the last week into the open episode. One that is not {@code settled} may yet rise, and closes nothing. */
    void follow(boolean settled) {
        if (lastCounted == lastExceedance || departure > rules.quietDeparture()) {
            lastExceedance = lastCounted;
            quiet = 0;
        } else if (settled && ++quiet >= rules.quietWeeks()) {
            close(lastExceedance);
        }
    }

    /** An epidemic that gave way to a new level ended where that began. A plain step ends when it is recognised. */
    void adopt(NewLevel level) {
        if (isOpen()) {
            close(level.start() - start > LONGEST_LEAD ? Math.min(lastExceedance, level.start() - 1) : lastExceedance);
        }
        firstFree = level.recognised() + 1;
        cusum.reset();
    }

    private void close(int end) {
        closed.accept(new Episode(start, end, false));
        firstFree = end + 1;
        start = -1;
        cusum.reset();
    }

    void save(FoldState state) {
        cusum.save(state.put(firstFree, start, lastExceedance, lastCounted, quiet, departure, raisedSince));
    }

    void restore(FoldState state) {
        firstFree = state.integer();
        start = state.integer();
        lastExceedance = state.integer();
        lastCounted = state.integer();
        quiet = state.integer();
        departure = state.real();
        raisedSince = state.integer();
        cusum.restore(state);
    }
}
