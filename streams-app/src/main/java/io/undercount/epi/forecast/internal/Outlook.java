package io.undercount.epi.forecast.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One series' counts from a few weeks back to four ahead. Weeks are known by their horizons, of which the last count's is 0. */
public final class Outlook {
    /** A rise is clear if its chance is above this, and a fall if it is as far below one half. */
    public static final double CLEAR = 0.75;

    private final List<Week> newest;
    private final Map<Integer, Distribution> weeks = new HashMap<>();
    private final WeeklyCounts settled;

    /** A count or its nowcast, which is NaN if there is none. */
    public record Week(Estimate count, boolean isLowerBound) {}

    /** {@code known} lacks the lower bounds. The {@code newest} weeks have them, and go back to a week that it has if there is one. */
    public Outlook(WeeklyCounts known, List<Week> newest, Forecaster forecaster) {
        this.newest = newest;
        int last = 0;
        while (last > -newest.size()
                && (week(last).isLowerBound() || Double.isNaN(week(last).count().value()))) {
            last--;
        }
        for (int horizon = 1 - newest.size(); horizon <= last; horizon++) {
            put(horizon, Distribution.of(week(horizon).count()));
        }
        settled = known.upTo(known.last() + last);
        if (Samples.known(settled.counts()).length < Forecaster.LEAST_WEEKS) {
            return;
        }
        WeeklyCounts series = settled;
        Estimate count = week(last).count();
        for (int horizon = last + 1; horizon <= 0; horizon++) {
            double soFar = RootCurve.known(week(horizon).count().value());
            count = forecaster.fillIn(series, count, soFar);
            series = series.plus(count.value());
            put(horizon, Distribution.of(count).atLeast(soFar));
        }
        List<Distribution> ahead = forecaster.ahead(series, count);
        IntStream.range(0, ahead.size()).forEach(place -> weeks.put(place + 1, ahead.get(place)));
    }

    /** From less than a year of weeks, with nothing learnt. */
    public static Outlook alone(List<Week> weeks) {
        double[] counts = weeks.stream()
                .mapToDouble(
                        week -> week.isLowerBound() ? Double.NaN : week.count().value())
                .toArray();
        return new Outlook(new WeeklyCounts(0, counts, new BitSet()), weeks, Forecaster.ALONE);
    }

    private Week week(int horizon) {
        return newest.get(newest.size() - 1 + horizon);
    }

    private void put(int horizon, Distribution count) {
        if (!Double.isNaN(week(horizon).count().value())) {
            weeks.put(horizon, count);
        }
    }

    /** Without the lower bounds at its end. */
    public WeeklyCounts settled() {
        return settled;
    }

    public Optional<Distribution> at(int horizon) {
        return Optional.ofNullable(weeks.get(horizon));
    }

    public void change(int horizon, UnaryOperator<Distribution> change) {
        weeks.computeIfPresent(horizon, (same, week) -> change.apply(week));
    }

    /** Whether a week, or its comparison with the week two before it, rests on a lower bound. */
    public boolean restsOnLowerBound(int horizon) {
        return IntStream.rangeClosed(Math.max(1 - newest.size(), Math.min(horizon - 2, 0)), Math.min(horizon, 0))
                .anyMatch(each -> week(each).isLowerBound());
    }

    /**
     * That a week is above the week two before it; NaN if that cannot be told. Weeks that are still filling up can show a
     * rise, but cannot rule one out, and those after a shortfall only seem to rise.
     */
    public double chanceOfRise(int horizon) {
        Distribution week = weeks.get(horizon);
        Distribution earlier = weeks.get(horizon - 2);
        double chance = week == null || earlier == null ? Double.NaN : Math.rint(100 * week.chanceAbove(earlier)) / 100;
        return !restsOnLowerBound(horizon) || (chance > CLEAR && showsRise(Math.min(0, horizon))) ? chance : Double.NaN;
    }

    /** Whether what has come of a week is already taken for all of it. */
    private boolean showsRise(int horizon) {
        return week(horizon).isLowerBound()
                && at(horizon)
                        .filter(count -> count.median() <= week(horizon).count().value())
                        .isPresent();
    }
}
