package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.epi.nowcast.Nowcaster;
import io.undercount.epi.nowcast.internal.CalibratedNowcaster;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Which of a series' weeks are still incomplete, and what they are expected to come to. */
final class Completion {
    private static final long WEEK_MS = Duration.ofDays(7).toMillis();

    /** A week that is expected to change by less is complete. */
    private static final double NEGLIGIBLE = 0.005;

    private final WeeklySeries series;
    private final Map<Integer, Nowcaster.Nowcast> totals;
    private final Map<Integer, Nowcaster.Nowcast> confirmed;
    private final int unlearntWeeks;

    /** A sum of regions has the nowcasts of its children, and learns none of its own. */
    private final Map<Integer, SummedWeek> summed;

    /** The index of the week of the latest publication, which may lie past the axis. */
    private final int now;

    /** No earlier week has a nowcast. */
    private final int firstNowcast;

    /** From what had been published by a time. */
    Completion(WeeklySeries series, long knownAt, Settings settings) {
        this.series = series;
        summed = series.summedRegions();
        unlearntWeeks = settings.get(SariSettings.PROVISIONAL_WEEKS);
        long[] publications = series.publications(knownAt);
        now = publications.length == 0
                ? Integer.MAX_VALUE
                : series.indexOf(Timeliness.dayOf(publications[publications.length - 1]));
        CalibratedNowcaster nowcaster = new CalibratedNowcaster(SariSettings.nowcaster(settings));
        boolean recent = summed.isEmpty()
                && publications.length > 1
                && now - series.last() < nowcaster.ladder().horizon();
        firstNowcast = !summed.isEmpty()
                ? 0
                : recent ? Math.max(0, now - nowcaster.ladder().horizon()) : Integer.MAX_VALUE;
        totals = recent ? nowcaster.run(triangle(publications, WeeklyCount::total), true) : Map.of();
        // A confirmed count that lagged behind a rise would look like under-reporting.
        confirmed = recent ? nowcaster.run(triangle(publications, WeeklyCount::confirmed), false) : Map.of();
    }

    private Nowcaster.Triangle triangle(long[] publications, Function<WeeklyCount, @Nullable Long> column) {
        return (age, weeksAgo) -> {
            OptionalLong time =
                    publishedAround(publications, publications[publications.length - 1] - weeksAgo * WEEK_MS);
            return time.isEmpty() ? Double.NaN : series.asOf(now - age, time.getAsLong(), column);
        };
    }

    /**
     * Weekly publications slip by a day or two, so the nearest one stands for a time. A week without any tells nothing of how
     * counts grow, and the next would seem to grow by two weeks' worth.
     */
    private static OptionalLong publishedAround(long[] publications, long time) {
        int next = -Arrays.binarySearch(publications, time) - 1;
        if (next < 0) {
            return OptionalLong.of(time);
        }
        long sinceLast = next == 0 ? Long.MAX_VALUE : time - publications[next - 1];
        if (publications[next] - time < Math.min(WEEK_MS / 2, sinceLast)) {
            return OptionalLong.of(publications[next]);
        }
        return sinceLast <= WEEK_MS / 2 ? OptionalLong.of(time) : OptionalLong.empty();
    }

    Optional<Estimate> total(int week) {
        if (week < firstNowcast) {
            return Optional.empty();
        }
        return summed.isEmpty()
                ? Optional.ofNullable(totals.get(now - week)).map(Nowcaster.Nowcast::count)
                : Optional.ofNullable(summed.get(week)).map(SummedWeek::nowcast);
    }

    Optional<Estimate> confirmed(int week) {
        if (week < firstNowcast) {
            return Optional.empty();
        }
        return summed.isEmpty()
                ? Optional.ofNullable(confirmed.get(now - week)).map(Nowcaster.Nowcast::count)
                : Optional.ofNullable(summed.get(week)).map(SummedWeek::nowcastConfirmed);
    }

    boolean isProvisional(int week) {
        if (!summed.isEmpty()) {
            return summed.containsKey(week) && summed.get(week).provisional();
        }
        int age = now - week;
        if (totals.isEmpty() || !totals.containsKey(age)) {
            return age <= unlearntWeeks;
        }
        return age <= 0 || willChange(totals.get(age)) || willChange(confirmed.get(age));
    }

    private static boolean willChange(Nowcaster.@Nullable Nowcast nowcast) {
        return nowcast != null && Math.abs(nowcast.growth() - 1) > NEGLIGIBLE;
    }

    /** Whether estimates stand in for regions that have not reported. */
    boolean isFilledIn(int week) {
        SummedWeek sum = summed.get(week);
        return sum != null
                && sum.total()
                        > requireNonNull(requireNonNull(series.standing(week)).total());
    }

    /** The last week before the provisional ones at the series' end; -1 if all are. */
    int settledThrough() {
        int week = series.last();
        while (week >= 0 && isProvisional(week)) {
            week--;
        }
        return week;
    }

    /** The totals, with a part of each nowcast in place of its week's count. */
    double[] totals(ToDoubleFunction<Estimate> part) {
        return completed(series.totals, this::total, part);
    }

    double[] confirmed(ToDoubleFunction<Estimate> part) {
        return completed(series.confirmed, this::confirmed, part);
    }

    private double[] completed(
            double[] counts, IntFunction<Optional<Estimate>> nowcast, ToDoubleFunction<Estimate> part) {
        double[] completed = counts.clone();
        for (int week = firstNowcast; week < counts.length; week++) {
            Optional<Estimate> estimate = nowcast.apply(week);
            if (estimate.isPresent()) {
                completed[week] = part.applyAsDouble(estimate.get());
            }
        }
        return completed;
    }
}
