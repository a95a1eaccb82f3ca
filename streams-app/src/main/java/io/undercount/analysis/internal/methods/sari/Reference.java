package io.undercount.analysis.internal.methods.sari;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.stats.Estimate;
import io.undercount.text.internal.Message;
import java.util.List;
import java.util.Optional;

/** What a series' episodes are measured against: the paper's baseline after a rupture, and else the live expectation. */
interface Reference {

    /** An episode in parts, where its cause changes. */
    List<Episode> byCause(Episode whole);

    /** What a week is judged by; NaN if it is not. */
    double count(int week);

    /** The most of a week's confirmed count that is set against its excess. */
    double mostConfirmed(int week);

    /** What an ordinary week would have had; NaN if that is not known. */
    double usual(int week);

    /** Whether an episode that starts in this week can be estimated. */
    boolean canJudge(int start);

    /** Why it cannot. */
    Message tooLittleHistory(int start);

    /** Observed minus usual in ordinary weeks before an episode. Their mean is taken off its excess. */
    double[] errorsBefore(int start);

    /** The excess of some of an episode's weeks, with their nowcasts in. Each must have a total and a usual count. */
    Estimate novelty(int start, int[] weeks);

    /** What speaks for the pathogen as an episode's cause. Empty if the agency has named it, by giving a rupture. */
    Optional<Attribution.Evidence> evidence(Episode episode);

    /** Empty after a rupture, where every figure is the paper's, which knows one pathogen. */
    Optional<Causes> causes();

    /** What a reader of an episode's figures should be warned of. */
    List<Message> caveats(Episode episode);
}
