package io.undercount.analysis.internal.methods.forecasts;

import io.undercount.analysis.internal.outlook.WeeklyTable;
import io.undercount.analysis.internal.outlook.WeeklyTable.Column;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.epi.forecast.internal.ForecastModel;
import io.undercount.epi.forecast.internal.Outlook;
import io.undercount.epi.forecast.internal.WeeklyCounts;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One pathogen's counts of one series, up to the last that it has.
 *
 * @param origin that week's index in the table
 * @param known without the weeks that are only lower bounds
 */
record ForecastInput(WeeklyTable table, String pathogen, int origin, WeeklyCounts known, BitSet lacking) {
    static final int MOST_WEEKS = 520;

    /** A count that has been low for longer is no longer taken to be late. */
    private static final int MOST_LATE = 6;

    static Optional<ForecastInput> of(WeeklyTable table, String pathogen) {
        int origin = table.lastOf(pathogen);
        if (origin < 0) {
            return Optional.empty();
        }
        double[] counts = Arrays.copyOf(table.rates(Column.COUNT, pathogen), origin + 1);

        int last = Weeks.countTo(table.week(origin), table.calendar());
        double size = sizeOf(table, origin);
        BitSet lacking = table.marked(Column.LOWER_BOUND);
        int lasting = lacking.previousClearBit(origin) + 1;
        if (origin - lasting >= MOST_LATE) {
            lacking.clear(lasting, origin + 1 - ForecastModel.HORIZONS);
        }
        Arrays.setAll(counts, week -> lacking.get(week) ? Double.NaN : counts[week] * size);
        int closed = WeeklyCounts.closedAt(last);
        return Optional.of(new ForecastInput(
                table,
                pathogen,
                origin,
                new WeeklyCounts(last, counts, table.marked(Column.UNUSUAL)).between(closed - MOST_WEEKS, last),
                lacking));
    }

    /** The source's size at a week, to a power of two, so that a small change of it changes no old count. */
    private static double sizeOf(WeeklyTable table, int week) {
        return Math.scalb(1.0, Math.getExponent(1.4 * table.get(Column.EXPOSURE)[week]));
    }

    /** What turns the counts of {@link #known} into those of the source that reported so many weeks after the origin. */
    double toReported(int horizon) {
        return table.get(Column.EXPOSURE)[origin + Math.min(0, horizon)] / sizeOf(table, origin);
    }

    /** At least so many weeks before the origin's, and back to the last that is {@link #known}, on the scale of those. */
    List<Outlook.Week> newest(int least) {
        double[] counts = known.counts();
        int unknown = (int) IntStream.range(0, counts.length)
                .takeWhile(back -> Double.isNaN(counts[counts.length - 1 - back]))
                .count();
        return IntStream.rangeClosed(-Math.min(counts.length - 1, Math.max(least, unknown)), 0)
                .mapToObj(horizon -> {
                    int week = origin + horizon;
                    ToDoubleFunction<Column> value =
                            column -> WeeklyTable.rate(table.get(column, pathogen)[week], toReported(horizon));
                    double count = value.applyAsDouble(Column.COUNT);
                    return new Outlook.Week(
                            isNowcast(horizon)
                                    ? new Estimate(
                                            count, value.applyAsDouble(Column.LOW), value.applyAsDouble(Column.HIGH))
                                    : new Estimate(count, count, count),
                            isLowerBound(horizon));
                })
                .toList();
    }

    boolean isLowerBound(int horizon) {
        return horizon <= 0 && origin + horizon >= 0 && lacking.get(origin + horizon);
    }

    boolean isNowcast(int horizon) {
        return horizon <= 0
                && origin + horizon >= 0
                && !Double.isNaN(table.get(Column.LOW, pathogen)[origin + horizon]);
    }

    EpiWeek week(int horizon) {
        return horizon <= 0 && origin + horizon >= 0
                ? table.week(origin + horizon)
                : table.calendar().plusWeeks(table.week(origin), horizon);
    }
}
