package io.undercount.analysis.internal.series;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Keys;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How a series differs from that of its subject's last analysis. Nothing about the weeks before these has changed.
 *
 * @param restarted whether nothing that was worked out from it holds, as when its first week has moved
 * @param firstReported the label of the first week whose standing values have changed
 * @param firstIndex the first week on its axis whose values, nowcasts or completeness may have changed
 */
public record SeriesChange(boolean restarted, int firstReported, int firstIndex) {
    public static final SeriesChange ALL = new SeriesChange(true, 0, 0);
    private static final SeriesChange NONE = new SeriesChange(false, Integer.MAX_VALUE, Integer.MAX_VALUE);

    /** Compares a series with its checkpoint, and leaves the next. {@code source} differs when it comes from other blocks. */
    public static SeriesChange of(WeeklySeries series, String source, Checkpoints checkpoints) {
        WeekBlocks blocks = series.blocks();
        String shape = Keys.of(
                source,
                series.label(0),
                series.calendar(),
                series.hasAnyTotal(),
                series.completeness().coverage().describe(),
                IntStream.of(blocks.years())
                        .filter(year ->
                                blocks.lastWeekOf(year) > series.calendar().weeksIn(year))
                        .boxed()
                        .toList());
        Optional<Unpacker> last =
                checkpoints.get("axis").filter(in -> in.text().equals(shape) && !blocks.isRestarted());
        if (last.isPresent() && !blocks.isChanged()) {
            return NONE;
        }
        int size = series.axis().size();
        checkpoints.put("axis", out -> out.text(shape).number(size).number(firstUnsettled(series)));
        if (last.isEmpty() || last.get().integer() > size) {
            return ALL;
        }
        int changed =
                blocks.firstChanged() == Integer.MAX_VALUE ? size : series.indexOf(Weeks.of(blocks.firstChanged()));
        int first = Math.min(changed, Math.min(last.get().integer(), firstUnsettled(series)));
        return new SeriesChange(false, blocks.firstChanged(), Math.max(0, first));
    }

    private static int firstUnsettled(WeeklySeries series) {
        return Math.min(series.nowcasts().firstLearnt(), series.completeness().settledThrough() + 1);
    }

    public boolean isNone() {
        return equals(NONE);
    }
}
