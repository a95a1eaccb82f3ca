package io.undercount.analysis.internal.outlook;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.epi.season.internal.SeasonalSeries;
import io.undercount.epi.season.internal.SeasonalSeries.Reference;
import io.undercount.epi.season.internal.Thresholds;
import io.undercount.text.internal.Code;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The checkpoint of a series' last seasons, so that a new week neither cuts the earlier ones again nor fits their thresholds. */
public record SettledSeasons(Checkpoints checkpoints) {
    private static final String NAME = "seasons";

    /** Few revisions go further back. */
    private static final int OPEN_WEEKS = 39;

    /** By their starts, those that start before a week. */
    public SortedMap<Integer, Reference> before(int week) {
        SortedMap<Integer, Reference> settled = new TreeMap<>();
        checkpoints.get(NAME).ifPresent(in -> {
            while (in.hasMore()) {
                settled.put(
                        in.integer(),
                        new Reference(
                                in.flag() ? new Thresholds(in.real(), in.real(), in.real(), in.real()) : null,
                                in.flag() ? Code.valueOf(in.text()) : null,
                                in.integer(),
                                in.integer()));
            }
        });
        return settled.headMap(week);
    }

    /** {@code last} is the series' last week. Null stands for a series that has not been cut into seasons. */
    public void keep(@Nullable SeasonalSeries seasons, int last) {
        if (seasons == null) {
            checkpoints.remove(NAME);
            return;
        }
        checkpoints.put(
                NAME,
                out -> seasons.settledFrom(last - OPEN_WEEKS).forEach((start, reference) -> {
                    Thresholds thresholds = reference.thresholds();
                    out.number(start).flag(thresholds != null);
                    if (thresholds != null) {
                        out.real(thresholds.epidemic())
                                .real(thresholds.medium())
                                .real(thresholds.high())
                                .real(thresholds.veryHigh());
                    }
                    Code lacking = reference.lacking();
                    out.flag(lacking != null);
                    if (lacking != null) {
                        out.text(lacking.name());
                    }
                    out.number(reference.used()).number(reference.leftOut());
                }));
    }
}
