package io.undercount.epi.sari.internal;

import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.reporting.internal.RecentLevel;
import io.undercount.epi.stats.Estimate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds weeks that are far lower than can be ordinary, and the catch-up that may follow. A week is held against the
 * expectation once that is established, and against the weeks just before it in any case. Neither kind of week is learnt from.
 */
final class ShortfallDetector {
    /** In standard deviations: what starts a shortfall, and what each of its weeks must show. */
    private static final double CLEAR = 4.5;

    private static final double LOW = 2;

    /** A dip and the rise after it need only be this far out, since they show each other. */
    private static final double DIP = 3;

    /** A small series may need so many weeks together to show a shortfall. */
    private static final int WEEKS_TO_SHOW = 3;

    /** A drop from one week to the next is a surer sign than a distance from the curve, so it may be smaller. */
    private static final double LEAST_SUDDEN_FALL = 0.1;

    /** A drop to this share is a shortfall however wide the expected range is. */
    private static final double COLLAPSE = 0.1;

    /** Late reports come within so many weeks. */
    private static final int CATCH_UP_WEEKS = 4;

    /** What was lacking is only an estimate, so this many times as much may come. */
    private static final double MOST_CATCH_UP = 1.25;

    /** A week that is only a little raised must bring this share of what was lacking. */
    private static final double LEAST_CATCH_UP = 0.05;

    private final History history;
    private final double[] counts;
    private final MonitorInput.Reporting reporting;
    private final List<Shortfall> found = new ArrayList<>();
    private boolean open;

    /** The low weeks that lead up to the present one, but have shown no shortfall yet. */
    private final Deque<LowWeek> pending = new ArrayDeque<>();

    private record LowWeek(int week, double usual, double drop) {}

    ShortfallDetector(History history, MonitorInput input) {
        this.history = history;
        counts = input.counts();
        reporting = input.reporting();
    }

    /**
     * Takes a week with a count, and returns what is left of it to judge: nothing if it is short, and else all but its catch-up.
     *
     * @param departure from the fit; NaN without one
     */
    double take(int week, @Nullable Expectation fit, double departure) {
        double expected = fit == null ? Double.NaN : fit.mean(week);
        boolean established = fit != null && fit.isEstablished();
        LowWeek seasonal = established && counts[week] <= (1 - Coverage.LEAST_FALL) * expected
                ? new LowWeek(week, expected, -departure)
                : new LowWeek(week, expected, 0);
        LowWeek sudden = sudden(week, expected, established, departure);
        LowWeek low = sudden.drop() >= seasonal.drop() ? sudden : seasonal;
        open = open && goesOn(low, departure);
        if (open) {
            extend(low);
        } else if (low.drop() > LOW) {
            consider(low, seasonal);
        } else {
            pending.clear();
            if (fit != null && departure > DIP) {
                findDipBefore(week, fit);
            }
            return counts[week] - catchUp(week, expected, departure);
        }
        return open ? Double.NaN : counts[week];
    }

    /** A holiday may reach into a second week, by less. */
    private boolean goesOn(LowWeek low, double departure) {
        return low.drop() > LOW
                || (counts[low.week()] == 0 && low.usual() >= 1)
                || (low.week() == last().start() + 1 && departure < -LOW && counts[low.week()] < low.usual());
    }

    /** Against the level before the week, or before the shortfall that is under way. */
    private LowWeek sudden(int week, double expected, boolean established, double departure) {
        int start = open ? last().start() : week;
        double least = 1 - LEAST_SUDDEN_FALL;
        double before = start == 0 ? Double.NaN : history.exposure(week) * reliable(start - 1);
        if (!open && (counts[week] > least * before || counts[week] > least * expected)) {
            return new LowWeek(week, expected, 0);
        }
        RecentLevel level = RecentLevel.before(start, this::reliable).times(history.exposure(week));
        // The end of an epidemic is no drop.
        level = expected < level.count() ? new RecentLevel(expected, level.spread()) : level;
        double drop = level.drop(reporting.nowcast(week).map(Estimate::high).orElse(counts[week]), week - start + 1);
        boolean low = counts[week] <= least * level.count()
                && !(counts[week] > least * expected)
                && (!(departure > -LOW) || counts[week] <= COLLAPSE * level.count())
                && week - start < History.QUARTER
                && !Double.isNaN(drop);
        return new LowWeek(week, established ? expected : level.count(), low ? drop : 0);
    }

    /** At the reference exposure. */
    private double reliable(int week) {
        return history.isDistorted(week) ? Double.NaN : counts[week] / history.exposure(week);
    }

    private void consider(LowWeek low, LowWeek seasonal) {
        pending.removeIf(earlier -> earlier.week() <= low.week() - WEEKS_TO_SHOW);
        double sum = pending.stream().mapToDouble(LowWeek::drop).sum() + seasonal.drop();
        double drop = Math.max(low.drop(), sum / Math.sqrt(pending.size() + 1));
        if (drop > CLEAR) {
            pending.add(low);
            open(pending, drop, CLEAR);
            pending.clear();
            open = true;
        } else if (seasonal.drop() > LOW) {
            pending.add(seasonal);
        } else {
            pending.clear();
        }
    }

    /** A dip that is no shortfall by itself shows as one when most of it is made up. */
    private void findDipBefore(int week, Expectation fit) {
        int earliest = Math.max(1, week - WEEKS_TO_SHOW);
        if (!found.isEmpty() && week - last().end() <= CATCH_UP_WEEKS) {
            return;
        }
        List<LowWeek> dip = IntStream.rangeClosed(earliest - 1, week)
                .mapToObj(each -> new LowWeek(each, fit.mean(each), -fit.departure(each, counts[each])))
                .dropWhile(each -> !(each.drop() > LOW))
                .takeWhile(each -> each.drop() > LOW)
                .toList();
        double lacking = dip.stream()
                .mapToDouble(each -> each.usual() - counts[each.week()])
                .sum();
        if (dip.stream().anyMatch(each -> each.drop() > DIP)
                && dip.get(0).week() >= earliest
                && 2 * (counts[week] - fit.mean(week)) > lacking) {
            open(dip, dip.stream().mapToDouble(LowWeek::drop).max().orElseThrow(), DIP);
        }
    }

    private void open(Collection<LowWeek> weeks, double drop, double threshold) {
        int start = weeks.iterator().next().week();
        found.add(new Shortfall(start, start, 0, 0, drop, threshold, List.of()));
        weeks.forEach(this::extend);
    }

    private void extend(LowWeek low) {
        found.set(found.size() - 1, last().plus(low.week(), counts[low.week()], low.usual()));
        history.markDistorted(low.week());
    }

    private Shortfall last() {
        return found.get(found.size() - 1);
    }

    /** What a clearly raised week has above the usual is put down to the last shortfall, as far as that still lacks any. */
    private double catchUp(int week, double expected, double departure) {
        if (found.isEmpty() || week - last().end() > CATCH_UP_WEEKS) {
            return 0;
        }
        RecentLevel level = RecentLevel.before(last().start(), this::reliable).times(history.exposure(week));
        boolean raised = Double.isNaN(expected)
                ? -level.drop(counts[week], 1) > LOW && counts[week] > level.count() * (1 + LOW * level.spread())
                : departure > SeasonalSpread.NINTH_DECILE;
        double late = Math.min(
                MOST_CATCH_UP * last().lacking() - last().cameLate(),
                counts[week] - (Double.isNaN(expected) ? level.count() : expected));
        if (!raised || !(late > 0) || (departure < DIP && late < LEAST_CATCH_UP * last().lacking())) {
            return 0;
        }
        found.set(found.size() - 1, last().withCatchUp(week, late));
        history.markDistorted(week);
        return late;
    }

    /** The level has proved to be the new ordinary one. */
    void reset() {
        open = false;
        pending.clear();
    }

    List<Shortfall> all() {
        return List.copyOf(found);
    }

    void save(FoldState state) {
        state.put(open).put(found.size(), pending.size());
        found.stream()
                .map(Shortfall::toArray)
                .forEach(values -> state.put(values.length).put(values));
        pending.forEach(low -> state.put(low.week(), low.usual(), low.drop()));
    }

    void restore(FoldState state) {
        open = state.flag();
        int shortfalls = state.integer();
        int lowWeeks = state.integer();
        while (found.size() < shortfalls) {
            found.add(Shortfall.of(state.reals(state.integer())));
        }
        while (pending.size() < lowWeeks) {
            pending.add(new LowWeek(state.integer(), state.real(), state.real()));
        }
    }
}
