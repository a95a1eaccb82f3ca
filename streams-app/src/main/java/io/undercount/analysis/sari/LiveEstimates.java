package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An episode as it is expected to stand once its provisional weeks are complete, with 95% intervals. */
final class LiveEstimates {
    private static final Estimate NOTHING = new Estimate(0, 0, 0);

    private final Reference reference;
    private final double[] excess;
    private final Completion completion;
    private final double[] confirmed;
    private final double[] mostConfirmed;
    private final Map<Episode, Optional<Live>> estimates = new HashMap<>();
    private final Map<Episode, Boolean> blamed = new HashMap<>();

    /**
     * The paper's tests on the completed weeks, with the intervals of novelty and of the missing count.
     *
     * @param explained the part of the novelty that other pathogens explain
     */
    record Live(Novelty tests, Estimate novelty, Estimate missing, double explained) {
        boolean isMostlyOthers() {
            return isMost(explained, tests.total());
        }

        /** Whether as many were confirmed as there were more than usual and other pathogens explain. */
        boolean isCovered() {
            return tests.confirmed() > 0 && tests.confirmed() + explained >= tests.total();
        }

        /** Needs a confirmed count above zero. */
        Estimate rate() {
            long confirmed = tests.confirmed();
            return new Estimate(tests.rate(), missing.low() / confirmed, missing.high() / confirmed);
        }
    }

    LiveEstimates(Reference reference, Completion completion) {
        this.reference = reference;
        double[] totals = completion.totals(Estimate::value);
        excess = new double[totals.length];
        Arrays.setAll(excess, week -> totals[week] - reference.usual(week));
        this.completion = completion;
        confirmed = completion.confirmed(Estimate::value);
        mostConfirmed = completion.confirmed(Estimate::high);
    }

    /** Empty if the episode has too little history, or no week with a total and a usual count. */
    Optional<Live> of(Episode episode) {
        return estimates.computeIfAbsent(episode, this::estimate);
    }

    private static boolean isMost(double explained, long total) {
        return explained > 0 && 2 * explained >= total;
    }

    /** The episode's novelty without its tests, which are costly. Zero if it cannot be estimated. */
    long total(Episode episode) {
        return reference.canJudge(episode.start())
                ? Novelty.totalOf(episode.slice(excess), reference.errorsBefore(episode.start()))
                : 0;
    }

    /** As {@link Live#isMostlyOthers}, without the tests. */
    boolean isMostlyOthers(Episode episode) {
        return reference.causes().filter(Causes::hasOthers).isPresent()
                && isMost(Samples.sum(explained(episode)), total(episode));
    }

    private static int[] weeksKnownIn(double[] values, int[] weeks) {
        int[] known = new int[weeks.length];
        int count = 0;
        for (int week : weeks) {
            known[count] = week;
            count += Double.isNaN(values[week]) ? 0 : 1;
        }
        return Arrays.copyOf(known, count);
    }

    private Optional<Live> estimate(Episode episode) {
        int[] known = weeksKnownIn(excess, episode.weeks().toArray());
        if (known.length == 0 || !reference.canJudge(episode.start())) {
            return Optional.empty();
        }
        int[] compared = weeksKnownIn(confirmed, known);
        Estimate novelty = novelty(episode, known);
        Estimate confirmedSum = sum(compared, completion::confirmed);
        Estimate comparable =
                compared.length == 0 || compared.length == known.length ? novelty : novelty(episode, compared);
        double[] weekly = episode.slice(excess);
        double[] errors = reference.errorsBefore(episode.start());
        double[] explained = explained(episode);
        Novelty tests = tests(weekly, explained, episode.slice(confirmed), errors);
        if (confirmedSum.high() > 0) {
            // The signed-rank test would take a nowcast's smallest bias for a finding.
            tests = tests.withSecondTestOf(tests(weekly, explained, episode.slice(mostConfirmed), errors));
        }
        Estimate missing = comparable
                .plus(new Estimate(0, -confirmedSum.high(), -confirmedSum.low()))
                .plus(reference
                        .causes()
                        .map(causes -> causes.samplingError(episode))
                        .orElse(NOTHING))
                .centredOn((double) tests.missing());
        return Optional.of(new Live(tests, novelty, missing, Samples.sum(explained)));
    }

    /** What other pathogens explain in each week. */
    double[] explained(Episode episode) {
        return reference
                .causes()
                .map(causes -> causes.explained(episode))
                .orElseGet(() -> new double[episode.end() - episode.start() + 1]);
    }

    /** The novelty is all of the excess, and only what is not {@code explained} is compared with the confirmed. */
    static Novelty tests(double[] excess, double[] explained, double[] confirmed, double[] errors) {
        Novelty all = Novelty.of(excess, confirmed, errors);
        if (Samples.sum(explained) == 0) {
            return all;
        }
        double[] left = new double[excess.length];
        Arrays.setAll(left, week -> excess[week] - explained[week]);
        Novelty rest = Novelty.of(left, confirmed, errors);
        // Other pathogens can explain all of an excess, but no more.
        long compared = Math.max(rest.comparedTotal(), Math.min(0, all.comparedTotal()));
        return new Novelty(
                all.weeks(),
                all.total(),
                all.comparedWeeks(),
                compared,
                all.confirmed(),
                all.pNovelty(),
                rest.pUnderReporting());
    }

    /** Null if no pathogen explains the episode. After a rupture, the agency has named it. */
    @Nullable
    String cause(Episode episode, String watched) {
        boolean isBlamed = isBlamed(episode);
        return reference.causes().isPresent()
                ? reference.causes().get().cause(episode, isBlamed)
                : isBlamed ? watched : null;
    }

    /** What other pathogens explain, as in "mostly influenza". */
    Optional<String> others(Episode episode, Live live) {
        return reference
                .causes()
                .flatMap(causes -> causes.inWords(episode, (double) live.tests().total()));
    }

    /** The most untested cases that there can be, if they are under half of the missing, since those tested were negative. */
    Optional<Double> untestedIfMostlyNegative(Episode episode, long missing) {
        OptionalDouble untested =
                reference.causes().map(causes -> causes.untested(episode)).orElse(OptionalDouble.empty());
        return untested.stream().filter(most -> 2 * most < missing).boxed().findFirst();
    }

    /** The same, as a caveat. */
    Optional<String> mostlyNegative(Episode episode, long missing) {
        return untestedIfMostlyNegative(episode, missing)
                .map(
                        most -> "by positivity, at most " + Figures.words(most)
                                + " of the missing are untested cases of the pathogen, so the rest have false negative tests or another cause");
    }

    private Estimate novelty(Episode episode, int[] weeks) {
        return reference.novelty(episode.start(), weeks).plus(sum(weeks, completion::total));
    }

    /** The error of some weeks' nowcasts together, around zero. They share their factors, so their errors add up. */
    private static Estimate sum(int[] weeks, IntFunction<Optional<Estimate>> nowcasts) {
        double below = 0;
        double above = 0;
        for (int week : weeks) {
            Estimate nowcast = nowcasts.apply(week).orElse(NOTHING);
            below += nowcast.low() - nowcast.value();
            above += nowcast.high() - nowcast.value();
        }
        return new Estimate(0, below, above);
    }

    /** Whether the pathogen is held to account for an episode. */
    boolean isBlamed(Episode episode) {
        return blamed.computeIfAbsent(episode, this::blame);
    }

    private boolean blame(Episode episode) {
        return episode.weeks().anyMatch(week -> confirmed[week] >= 0.5 && !Double.isNaN(excess[week]))
                && reference.evidence(episode).map(Attribution.Evidence::rose).orElse(true);
    }

    /** Why it is not, for an episode with some confirmed cases. */
    String whyNotBlamed(Episode episode) {
        if (reference
                .evidence(episode)
                .filter(Attribution.Evidence::mostlyUnknown)
                .isPresent()) {
            return "most of it lies in weeks without a confirmed count";
        }
        return reference
                .evidence(episode)
                .filter(evidence -> evidence.shareBefore() > 0)
                .map(evidence -> String.format(
                        Locale.ROOT,
                        "%s did not clearly rise with it (%.1f%% of %s, after %.1f%%)",
                        evidence.byPositivity() ? "the cases that positivity shows" : "the confirmed count",
                        100 * evidence.shareDuring(),
                        Samples.sum(explained(episode)) > 0 ? "the rest" : "all",
                        100 * evidence.shareBefore()))
                .orElse("too few are confirmed to put it down to the pathogen");
    }
}
