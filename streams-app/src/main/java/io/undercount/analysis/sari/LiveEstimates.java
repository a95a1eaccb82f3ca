package io.undercount.analysis.sari;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.sari.NoveltyInterval;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.stats.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** An episode as it is expected to stand once its provisional weeks are complete, with 95% intervals. */
final class LiveEstimates {
    private final Seasons seasons;
    private final Completion completion;
    private final double[] confirmed;
    private final double[] mostConfirmed;

    /** The paper's tests on the completed weeks, with the intervals of novelty and of the missing count. */
    record Live(Novelty tests, Estimate novelty, Estimate missing) {

        /** Needs a confirmed count above zero. */
        Estimate rate() {
            long confirmed = tests.confirmed();
            return new Estimate(tests.rate(), missing.low() / confirmed, missing.high() / confirmed);
        }
    }

    /** The seasons' totals must have the nowcasts in them. */
    LiveEstimates(Seasons seasons, Completion completion) {
        this.seasons = seasons;
        this.completion = completion;
        confirmed = completion.confirmed(Estimate::value);
        mostConfirmed = completion.confirmed(Estimate::high);
    }

    /** Empty if the episode has too little history, or no week with a total and a baseline. */
    Optional<Live> of(Episode episode) {
        int[] known = episode.weeks()
                .filter(week -> !Double.isNaN(seasons.excess(week)))
                .toArray();
        if (known.length == 0 || !seasons.canJudge(episode.start())) {
            return Optional.empty();
        }
        int[] compared = Arrays.stream(known)
                .filter(week -> !Double.isNaN(confirmed[week]))
                .toArray();
        Estimate novelty = novelty(episode, known);
        Estimate confirmedSum = sum(compared, completion::confirmed);
        Estimate comparable =
                compared.length == 0 || compared.length == known.length ? novelty : novelty(episode, compared);
        double[] excess = episode.weeks().mapToDouble(seasons::excess).toArray();
        double[] errors = seasons.errorsBefore(episode.start());
        Novelty tests = Novelty.of(excess, episode.slice(confirmed), errors);
        if (confirmedSum.high() > 0) {
            // The signed-rank test would take a nowcast's smallest bias for a finding.
            tests = tests.withSecondTestOf(Novelty.of(excess, episode.slice(mostConfirmed), errors));
        }
        Estimate missing = comparable
                .plus(new Estimate(0, -confirmedSum.high(), -confirmedSum.low()))
                .centredOn((double) tests.missing());
        return Optional.of(new Live(tests, novelty, missing));
    }

    private Estimate novelty(Episode episode, int[] weeks) {
        return NoveltyInterval.of(seasons, episode.start(), weeks).plus(sum(weeks, completion::total));
    }

    /** The error of some weeks' nowcasts together, around zero. They share their factors, so their errors add up. */
    private static Estimate sum(int[] weeks, IntFunction<Optional<Estimate>> nowcasts) {
        List<Estimate> all = Arrays.stream(weeks)
                .mapToObj(nowcasts)
                .flatMap(Optional::stream)
                .toList();
        return new Estimate(
                0,
                all.stream()
                        .mapToDouble(nowcast -> nowcast.low() - nowcast.value())
                        .sum(),
                all.stream()
                        .mapToDouble(nowcast -> nowcast.high() - nowcast.value())
                        .sum());
    }

    /** The first week of an episode with a confirmed count to compare, or the week after its end. */
    int firstConfirmed(Episode episode) {
        return episode.weeks()
                .filter(week -> confirmed[week] >= 0.5 && !Double.isNaN(seasons.excess(week)))
                .findFirst()
                .orElse(episode.end() + 1);
    }
}
