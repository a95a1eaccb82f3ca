package io.undercount.analysis.internal.series;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.epi.nowcast.Nowcaster;
import io.undercount.epi.nowcast.internal.CalibratedNowcaster;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The nowcasts of a series that is reported, from how its earlier weeks were revised. */
public final class LearntNowcasts implements Nowcasts {
    /** A week that is expected to change by less is complete. */
    private static final double NEGLIGIBLE = 0.005;

    private final Map<Integer, Nowcaster.Nowcast> totals;
    private final Map<Integer, Nowcaster.Nowcast> confirmed;
    private final int unlearntWeeks;

    /** The index of the week of the latest publication, which may lie past the axis. */
    private final int now;

    private final int firstLearnt;

    /** As of the last of the publications. */
    public LearntNowcasts(WeeklySeries series, Publications publications, Settings settings) {
        unlearntWeeks = settings.get(SeriesSettings.PROVISIONAL_WEEKS);
        now = publications.count() == 0 ? Integer.MAX_VALUE : series.indexOf(Timeliness.dayOf(publications.last()));
        CalibratedNowcaster nowcaster = new CalibratedNowcaster(SeriesSettings.nowcaster(settings));
        int horizon = nowcaster.ladder().horizon();
        boolean recent = publications.count() > 1 && now - series.last() < horizon;
        firstLearnt = Math.max(0, now - Math.max(unlearntWeeks, recent ? horizon : 0));
        long[] times = new long[recent ? nowcaster.weeksOfPublications() : 0];
        Arrays.setAll(times, weeksAgo -> publications.weeksAgo(weeksAgo).orElse(Long.MIN_VALUE));
        totals = recent ? nowcaster.run(triangle(series, times, WeekBlock.TOTAL), true) : Map.of();
        // A confirmed count that lagged behind a rise would look like under-reporting.
        confirmed = recent ? nowcaster.run(triangle(series, times, WeekBlock.CONFIRMED), false) : Map.of();
    }

    /** {@code times} has that of each week's publication, and for a week without one, a time before any report. */
    private Nowcaster.Triangle triangle(WeeklySeries series, long[] times, int field) {
        return (age, weeksAgo) -> series.asOf(now - age, times[weeksAgo], field);
    }

    @Override
    public Optional<Estimate> total(int week) {
        return of(totals, week);
    }

    @Override
    public Optional<Estimate> confirmed(int week) {
        return of(confirmed, week);
    }

    private Optional<Estimate> of(Map<Integer, Nowcaster.Nowcast> byAge, int week) {
        return week < firstLearnt
                ? Optional.empty()
                : Optional.ofNullable(byAge.get(now - week)).map(Nowcaster.Nowcast::count);
    }

    @Override
    public boolean isProvisional(int week) {
        int age = now - week;
        if (week < firstLearnt || !totals.containsKey(age)) {
            return age <= unlearntWeeks;
        }
        return age <= 0 || willChange(totals.get(age)) || willChange(confirmed.get(age));
    }

    private static boolean willChange(Nowcaster.@Nullable Nowcast nowcast) {
        return nowcast != null && Math.abs(nowcast.growth() - 1) > NEGLIGIBLE;
    }

    @Override
    public int firstLearnt() {
        return firstLearnt;
    }
}
