package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.Estimate;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A series as a {@link Monitor} reads it.
 *
 * @param counts with each nowcast in the place of its week's count; NaN where there is none
 * @param changes the changes of level that the agency has declared
 * @param ignored weeks that are judged, and never learnt from
 * @param onsets the weeks in which episodes open; null if they open at alarms
 */
@SuppressWarnings("ArrayRecordComponent")
public record MonitorInput(
        WeekAxis axis,
        double[] counts,
        Reporting reporting,
        List<LevelChange> changes,
        BitSet ignored,
        MonitorRules rules,
        @Nullable BitSet onsets) {

    /** How the counts came to be reported. */
    public interface Reporting {
        /** The size of a week's source, as a multiple of a fixed one. */
        double exposure(int week);

        /** See {@link Coverage#levelVariance}. */
        double levelVariance();

        /** The interval of a week's count if that is a nowcast, whose low end may be the count in hand. */
        Optional<Estimate> nowcast(int week);

        /** Later weeks are incomplete, and close no episode. */
        int settledThrough();
    }
}
