package io.undercount.analysis.internal.series;

import io.undercount.epi.stats.Estimate;
import java.util.List;
import java.util.Optional;

/** The nowcasts of a sum of regions. It has those of its children among its fields, and learns none of its own. */
record SummedNowcasts(WeeklySeries series) implements Nowcasts {
    @Override
    public Optional<Estimate> total(int week) {
        return of(Fields.NOWCAST, week);
    }

    @Override
    public Optional<Estimate> confirmed(int week) {
        return of(Fields.NOWCAST_CONFIRMED, week).map(own -> Nowcasts.withinTotal(own, series, week, total(week)));
    }

    private Optional<Estimate> of(List<String> fields, int week) {
        return isJudged(week) ? series.estimate(series.label(week), fields) : Optional.empty();
    }

    @Override
    public boolean isProvisional(int week) {
        return isJudged(week) && series.value(series.label(week), Fields.PROVISIONAL) > 0;
    }

    private boolean isJudged(int week) {
        return !Double.isNaN(series.totals()[week]);
    }

    @Override
    public int firstLearnt() {
        return Integer.MAX_VALUE;
    }
}
