package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A series as a {@link Monitor} reads it.
 *
 * @param totals the counts that are judged and learnt from; NaN where there is none
 * @param changes the changes of level that the agency has declared
 * @param ignored weeks that are judged, and never learnt from
 * @param completed the totals with incomplete weeks nowcast, on which episodes rest
 * @param completedLow the same with the low end of each nowcast
 * @param settledThrough later weeks are incomplete, and close no episode
 * @param onsets the weeks in which episodes open; null if they open at alarms
 */
@SuppressWarnings("ArrayRecordComponent")
public record MonitorInput(
        WeekAxis axis,
        double[] totals,
        List<LevelChange> changes,
        BitSet ignored,
        MonitorRules rules,
        double[] completed,
        IntToDoubleFunction completedLow,
        int settledThrough,
        @Nullable BitSet onsets) {}
