package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNullElseGet;

import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.reporting.internal.RecentLevel;
import io.undercount.epi.sari.internal.MonitorInput;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How much of each week of a series has been reported: who reported, what is still to come, and what the whole count is.
 * Every method takes its answers from here. Weeks are known by their indices.
 */
public final class Completeness implements MonitorInput.Reporting {
    private static final int YEAR = 52;

    /** Newest weeks look incomplete if they are this much lower than those before, and a little beyond chance. */
    private static final double SUSPECT_FALL = 0.2;

    private static final double BEYOND_CHANCE = 1.3;

    /** In a steady series a smaller fall is enough, if it is this many standard deviations of the series' own changes. */
    private static final double UNUSUAL = 2.5;

    private final WeeklySeries series;
    private final Nowcasts nowcasts;
    private final Coverage coverage;
    private final boolean summed;

    /** From this week on, they are provisional because the newest ones look incomplete. */
    private final int firstSuspect;

    /** Up to {@code lateWeeks} of the newest are suspected. */
    Completeness(WeeklySeries series, int lateWeeks) {
        this.series = series;
        nowcasts = series.nowcasts();
        summed = series.blocks().has(Fields.EXPOSURE);
        coverage = summed
                ? Coverage.ofSum(
                        requireNonNullElseGet(series.column(Fields.EXPOSURE), this::unknown),
                        requireNonNullElseGet(series.column(Fields.COVERAGE), this::unknown),
                        YEAR)
                : Coverage.of(
                        series.column(Fields.SITES),
                        series.column(Fields.SITES_EXPECTED),
                        series.column(Fields.COVERAGE),
                        populations(),
                        YEAR);
        boolean suspect = nowcasts.total(series.last()).isEmpty()
                && IntStream.range(0, lateWeeks).anyMatch(back -> dropsFrom(series.last() - back));
        firstSuspect = series.last() + 1 - (suspect ? lateWeeks : 0);
    }

    private double[] unknown() {
        return Samples.unknown(series.last() + 1);
    }

    /** One that is below the week's count is in another unit, and a zero stands for none. */
    private double @Nullable [] populations() {
        double[] people = series.column(Fields.POPULATION);
        if (people == null) {
            return null;
        }
        Arrays.setAll(
                people, week -> people[week] == 0 || people[week] < series.totals()[week] ? Double.NaN : people[week]);
        return Samples.known(people).length == 0 ? null : people;
    }

    /** Whether all weeks from one on are lower than the level before it. */
    private boolean dropsFrom(int first) {
        IntToDoubleFunction scaled =
                week -> coverage.exposure(week) > 0 ? series.totals()[week] / coverage.exposure(week) : Double.NaN;
        if (first < 1 || scaled.applyAsDouble(series.last()) >= scaled.applyAsDouble(first - 1)) {
            return false;
        }
        // Late reports leave the newest week lowest. A level stretch is a new level, or the end of an epidemic.
        if (first < series.last() - 1 && scaled.applyAsDouble(series.last()) >= scaled.applyAsDouble(first)) {
            return false;
        }
        RecentLevel before = RecentLevel.before(first, scaled);
        return IntStream.rangeClosed(first, series.last()).allMatch(week -> {
            RecentLevel level = before.times(coverage.exposure(week));
            double count = series.totals()[week];
            return (count <= (1 - SUSPECT_FALL) * level.count() && level.dropBeyondChance(count) > BEYOND_CHANCE)
                    || level.drop(count, week - first + 1) > UNUSUAL;
        });
    }

    public Coverage coverage() {
        return coverage;
    }

    /** That of the count that a week is judged by, which is its nowcast if it has one. */
    @Override
    public double exposure(int week) {
        return coverage.exposure(week) * nowcasts.sourceGrowth(week);
    }

    @Override
    public double levelVariance() {
        return coverage.levelVariance();
    }

    @Override
    public Optional<Estimate> nowcast(int week) {
        return nowcasts.total(week);
    }

    /** Whether more reports are to be expected, by the dates of publication or by the look of the newest weeks. */
    public boolean isProvisional(int week) {
        return week >= firstSuspect || nowcasts.isProvisional(week);
    }

    /** Whether nothing but their look says so. */
    public boolean isSuspect(int week) {
        return week >= firstSuspect && !nowcasts.isProvisional(week);
    }

    /** Whether reports are still to come, and how many is not known. */
    public boolean isLowerBound(int week) {
        return isProvisional(week)
                && (nowcasts.total(week).isEmpty()
                        || (summed && series.value(series.label(week), Fields.LOWER_BOUND) > 0));
    }

    /** The last week before the provisional ones at its end; -1 if all are. */
    @Override
    public int settledThrough() {
        int week = series.last();
        while (week >= 0 && isProvisional(week)) {
            week--;
        }
        return week;
    }

    /** The count with late reports and silent sites added, as far as they are known. Empty without a total, or if nobody reported. */
    public Optional<Estimate> whole(int week) {
        double total = series.totals()[week];
        if (Double.isNaN(total) || coverage.exposure(week) == 0 || coverage.share(week) == 0) {
            return Optional.empty();
        }
        Estimate count = nowcasts.total(week).orElse(new Estimate(total, total, total));
        return summed
                ? series.estimate(series.label(week), Fields.COMPLETE).or(() -> Optional.of(count))
                : Optional.of(coverage.whole(count, week, coverage.share(week) * nowcasts.sourceGrowth(week)));
    }

    /** The share of the usual source that a week's count or its nowcast stands for. It is 1 if the series does not say. */
    public double reportedShare(int week) {
        double share = coverage.exposure(week) == 0 ? 0 : coverage.share(week) * nowcasts.sourceGrowth(week);
        if (summed && share > 0 && share < 1) {
            // A sum's coverage leaves out its late children too, but its nowcast has them.
            return whole(week)
                    .map(all -> (series.completed()[week] + 1) / (all.value() + 1))
                    .orElse(1.0);
        }
        return share < 1 ? share : 1;
    }

    /** Whether a week has a total, and anyone reported. */
    public boolean hasCount(int week) {
        return !Double.isNaN(series.totals()[week]) && reportedShare(week) > 0;
    }

    /** Whether any week can be added to a parent's. A total that nobody reported cannot. */
    public boolean canBeSummed() {
        return IntStream.rangeClosed(0, series.last()).anyMatch(week -> !Double.isNaN(atPresentSource(week)));
    }

    /** The error of {@link #whole}, in a week that has a count. */
    public ErrorBudget errorOfWhole(int week) {
        ErrorBudget error =
                summed ? new ErrorBudget() : coverage.errorOfWhole(series.completed()[week], week, reportedShare(week));
        (summed ? whole(week) : nowcasts.total(week))
                .ifPresent(count -> error.add(ErrorSource.DELAY, count, summed ? 1 : 1 / reportedShare(week)));
        return error;
    }

    /** What the source as it is now would have brought in a week; NaN if that is not known. */
    public double atPresentSource(int week) {
        return exposure(week) > 0 ? series.completed()[week] * (coverage.presentSource() / exposure(week)) : Double.NaN;
    }
}
