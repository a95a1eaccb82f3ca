package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.EstimateSum;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Episodes as they are expected to stand once their provisional weeks are complete. */
final class LiveEstimates {
    private final WeeklySeries series;
    private final Reference reference;
    private final Map<Episode, Optional<Live>> estimates = new HashMap<>();

    LiveEstimates(WeeklySeries series, Reference reference) {
        this.series = series;
        this.reference = reference;
    }

    static double[] slice(Episode episode, IntToDoubleFunction value) {
        double[] values = new double[episode.end() - episode.start() + 1];
        Arrays.setAll(values, i -> value.applyAsDouble(episode.start() + i));
        return values;
    }

    /** A week's confirmed count, or a part of its nowcast. */
    static double confirmed(WeeklySeries series, int week, ToDoubleFunction<Estimate> part) {
        Optional<Estimate> nowcast = series.nowcasts().confirmed(week);
        return nowcast.isPresent() ? part.applyAsDouble(nowcast.get()) : series.confirmed(week);
    }

    /** Empty if the episode has too little history, or no week with a total and a usual count. */
    Optional<Live> of(Episode episode) {
        return estimates.computeIfAbsent(
                episode,
                unused -> Optional.of(episode)
                        .filter(any -> reference.canJudge(episode.start()))
                        .map(Live::new)
                        .filter(live -> live.known.length > 0));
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

    /** One episode. Its tests and intervals are costly, and an alert asks of each of its weeks, so each waits until it is needed. */
    final class Live {
        final Episode episode;
        private final double[] excess;
        private final double[] confirmed;
        private final double[] errors;

        /** The weeks that have an excess, and those of them that have a confirmed count. */
        private final int[] known;

        private final int[] compared;
        private final long total;
        private double @Nullable [] explained;
        private @Nullable Estimate novelty;
        private @Nullable Novelty tests;
        private @Nullable Estimate missing;
        private @Nullable Boolean attributed;

        private Live(Episode episode) {
            this.episode = episode;
            excess = slice(episode, week -> reference.count(week) - reference.usual(week));
            confirmed = slice(
                    episode, week -> Math.min(confirmed(series, week, Estimate::value), reference.mostConfirmed(week)));
            errors = reference.errorsBefore(episode.start());
            known = weeksKnownIn(excess, excess);
            compared = weeksKnownIn(excess, confirmed);
            total = Novelty.totalOf(excess, errors);
        }

        private int[] weeksKnownIn(double[] one, double[] other) {
            int[] weeks = new int[one.length];
            int count = 0;
            for (int i = 0; i < one.length; i++) {
                weeks[count] = episode.start() + i;
                count += Double.isNaN(one[i] + other[i]) ? 0 : 1;
            }
            return Arrays.copyOf(weeks, count);
        }

        /** The novelty, rounded to whole cases. */
        long total() {
            return total;
        }

        Estimate novelty() {
            novelty = novelty == null ? noveltyOf(known) : novelty;
            return novelty;
        }

        private Estimate noveltyOf(int[] weeks) {
            return reference.novelty(episode.start(), weeks).plus(errorOf(weeks, series.nowcasts()::total));
        }

        /** The error of some weeks' nowcasts together, around zero. They share their factors, so their errors add up. */
        private static Estimate errorOf(int[] weeks, IntFunction<Optional<Estimate>> nowcasts) {
            EstimateSum sum = EstimateSum.ZERO;
            for (int week : weeks) {
                Optional<Estimate> nowcast = nowcasts.apply(week);
                sum = nowcast.isPresent() ? sum.plus(nowcast.get()) : sum;
            }
            return sum.around(0, EstimateSum.TOGETHER);
        }

        /** The paper's tests on the completed weeks. */
        Novelty tests() {
            if (tests == null) {
                tests = LiveEstimates.tests(excess, explainedByWeek(), confirmed, errors);
                if (errorOf(compared, series.nowcasts()::confirmed).high() > 0) {
                    // The signed-rank test would take a nowcast's smallest bias for a finding.
                    tests = tests.withSecondTestOf(LiveEstimates.tests(
                            excess,
                            explainedByWeek(),
                            slice(
                                    episode,
                                    week -> Math.min(
                                            confirmed(series, week, Estimate::high), reference.mostConfirmed(week))),
                            errors));
                }
            }
            return tests;
        }

        /** In whole numbers, as tables and alerts give it. */
        Estimate missing() {
            if (missing == null) {
                Estimate unconfirmed = (compared.length == 0 || compared.length == known.length
                                ? novelty()
                                : noveltyOf(compared))
                        .plus(errorOf(compared, series.nowcasts()::confirmed).negated());
                missing = reference
                        .causes()
                        .map(causes ->
                                unconfirmed.plus(causes.samplingError(episode).negated()))
                        .orElse(unconfirmed)
                        .centredOn((double) tests().missing());
                // An excess below zero is none of the pathogen's.
                double least = (double) -tests().confirmed();
                missing = new Estimate(
                        Math.max(least, missing.value()),
                        Math.max(least, Math.floor(missing.low())),
                        Math.max(least, Math.ceil(missing.high())));
            }
            return missing;
        }

        /** Needs a confirmed count above zero. */
        Estimate rate() {
            return new Estimate(
                    missing().value() / tests().confirmed(),
                    missing().low() / tests().confirmed(),
                    missing().high() / tests().confirmed());
        }

        /** Whether the missing can be told: the pathogen is behind the excess, or its confirmed count covers it. */
        boolean hasMissing() {
            return tests().confirmed() > 0 && (isAttributed() || (isCovered() && !isMostlyOthers()));
        }

        /** Whether the interval of the excess lies above zero. */
        boolean hasExcess() {
            return novelty().low() >= 1;
        }

        /** Whether the pathogen is behind the excess, and the interval of the missing lies above zero. */
        boolean isUnderReported() {
            return isAttributed() && missing().low() > 0;
        }

        /** What other pathogens explain. */
        double[] explainedByWeek() {
            if (explained == null) {
                explained = reference.causes().isPresent()
                        ? reference.causes().get().explained(episode)
                        : new double[excess.length];
            }
            return explained;
        }

        double explained() {
            return Samples.sum(explainedByWeek());
        }

        boolean isMostlyOthers() {
            return explained() > 0 && 2 * explained() >= total();
        }

        /** Whether as many were confirmed as there were more than usual and other pathogens explain. */
        boolean isCovered() {
            return tests().confirmed() > 0 && tests().confirmed() + explained() >= total();
        }

        /** What other pathogens explain, as in "mostly influenza". */
        Optional<Message> others() {
            return reference.causes().flatMap(causes -> causes.others(episode, (double) total()));
        }

        /** Null if no pathogen explains the episode. After a rupture, the agency has named it. */
        @Nullable
        String cause(String watched) {
            return reference.causes().isPresent()
                    ? reference.causes().get().cause(episode, isAttributed())
                    : isAttributed() ? watched : null;
        }

        /** The most untested cases that there can be, if they are under half of the missing, since those tested were negative. */
        Optional<Double> untestedIfMostlyNegative(long missed) {
            return reference
                    .causes()
                    .flatMap(causes -> causes.untested(episode).stream()
                            .filter(most -> 2 * most < missed)
                            .boxed()
                            .findFirst());
        }

        /** Whether the episode is put down to the watched pathogen. */
        boolean isAttributed() {
            if (attributed == null) {
                attributed = Arrays.stream(compared).anyMatch(week -> confirmed[week - episode.start()] >= 0.5)
                        && reference
                                .evidence(episode)
                                .map(Attribution.Evidence::rose)
                                .orElse(true);
            }
            return attributed;
        }

        /** Why it is not, for an episode with some confirmed cases. */
        Message whyNotAttributed() {
            Optional<Attribution.Evidence> found = reference.evidence(episode);
            if (found.filter(Attribution.Evidence::mostlyUnknown).isPresent()) {
                return Code.EXCESS_MOSTLY_UNCONFIRMED.with();
            }
            return found.filter(evidence -> evidence.shareBefore() > 0)
                    .map(evidence -> (evidence.byPositivity()
                                    ? Code.POSITIVITY_DID_NOT_RISE
                                    : Code.CONFIRMED_DID_NOT_RISE)
                            .with(
                                    100 * evidence.shareDuring(),
                                    explained() > 0 ? "rest" : "all",
                                    100 * evidence.shareBefore()))
                    .orElseGet(Code.TOO_FEW_CONFIRMED::with);
        }
    }
}
