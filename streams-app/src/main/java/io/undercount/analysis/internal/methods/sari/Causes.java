package io.undercount.analysis.internal.methods.sari;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.sari.internal.UsualCirculation;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.EstimateSum;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How much of each episode the rise of each pathogen explains. */
final class Causes {
    /** A pathogen that explains this share of an excess is a cause, whatever else speaks for it. */
    private static final double LARGE_SHARE = 0.25;

    /** One that explains less than this is not named. */
    private static final double SMALL_SHARE = 0.05;

    private final Pathogens pathogens;
    private final IntToDoubleFunction totals;
    private final IntToDoubleFunction excess;
    private final List<Episode> episodes;
    private final BitSet inEpisode;
    private final Circulation watched;
    private final Map<Episode, List<Circulation>> risen = new HashMap<>();

    /** Without subtypes, such as influenza_a beside influenza, which would count twice. */
    private final List<Circulation> others;

    /** A pathogen's cases in each week, and how far they are above its usual ones. Both are worked out when first needed. */
    private final class Circulation {
        private final Pathogens.Pathogen pathogen;
        private final @Nullable Estimate[] cases =
                new Estimate[pathogens.series.axis().size()];

        /** By the places of the episodes. */
        private final double[] @Nullable [] rises = new double[episodes.size()][];

        Circulation(Pathogens.Pathogen pathogen) {
            this.pathogen = pathogen;
        }

        Estimate cases(int week) {
            if (cases[week] == null) {
                cases[week] = pathogens.cases(pathogen, week, totals.applyAsDouble(week));
            }
            return cases[week];
        }

        double value(int week) {
            return cases(week).value();
        }

        /** Of a week in an episode. */
        double rise(int week) {
            int last = episodes.size() - 1;
            while (episodes.get(last).start() > week) {
                last--;
            }
            Episode whole = episodes.get(last);
            if (rises[last] == null) {
                rises[last] = UsualCirculation.rise(this::value, whole, inEpisode);
            }
            return rises[last][week - whole.start()];
        }

        double rise(Episode episode) {
            double sum = 0;
            for (int week = episode.start(); week <= episode.end(); week++) {
                sum += rise(week);
            }
            return sum;
        }
    }

    /** The episodes are those before any division by cause. */
    Causes(Pathogens pathogens, IntToDoubleFunction totals, IntToDoubleFunction excess, List<Episode> episodes) {
        this.pathogens = pathogens;
        this.totals = totals;
        this.excess = excess;
        this.episodes = episodes;
        inEpisode = LiveReference.weeksOf(episodes);
        watched = new Circulation(pathogens.watched);
        others = pathogens.others.stream()
                .filter(part -> Stream.concat(Stream.of(pathogens.watched), pathogens.others.stream())
                        .noneMatch(whole -> part.name().startsWith(whole.name() + "_")))
                .map(Circulation::new)
                .toList();
    }

    boolean hasOthers() {
        return !others.isEmpty();
    }

    /** The other pathogens that rose in an episode, the greatest first. */
    private List<Circulation> risen(Episode episode) {
        return others.isEmpty()
                ? others
                : risen.computeIfAbsent(
                        episode,
                        unused -> others.stream()
                                .filter(other -> other.rise(episode) > 0)
                                .sorted(Comparator.comparingDouble(other -> -other.rise(episode)))
                                .toList());
    }

    /** What other pathogens explain in each week of an episode. */
    double[] explained(Episode episode) {
        double[] explained = new double[episode.end() - episode.start() + 1];
        risen(episode).forEach(other -> Arrays.setAll(explained, i -> explained[i] + other.rise(episode.start() + i)));
        return explained;
    }

    /** The error, around zero, that testing only some patients leaves in the sum of that. */
    Estimate samplingError(Episode episode) {
        EstimateSum sum = EstimateSum.ZERO;
        for (Circulation other : risen(episode)) {
            for (int week = episode.start(); week <= episode.end(); week++) {
                sum = Double.isNaN(other.value(week)) ? sum : sum.plus(other.cases(week));
            }
        }
        return sum.around(0, EstimateSum.INDEPENDENT);
    }

    /** At most how many cases of the watched pathogen went untested in an episode. Empty unless every week has tests. */
    OptionalDouble untested(Episode episode) {
        return episode.weeks().mapToDouble(pathogens::testedShare).noneMatch(Double::isNaN)
                ? OptionalDouble.of(
                        episode.weeks().mapToDouble(pathogens::amongUntested).sum())
                : OptionalDouble.empty();
    }

    /** What other pathogens add to a week. It is taken off, so that a wave of those cannot hide the watched one. */
    double added(int week) {
        if (others.isEmpty() || !inEpisode.get(week) || !(excess.applyAsDouble(week) > 0)) {
            return 0;
        }
        double added = 0;
        for (Circulation other : others) {
            added += Math.max(0, other.rise(week));
        }
        return Math.min(added, excess.applyAsDouble(week));
    }

    /** {@code attributed} tells whether the watched pathogen rose with the episode. */
    @Nullable
    String cause(Episode episode, boolean attributed) {
        double all = Samples.sum(LiveEstimates.slice(episode, excess));
        Optional<Circulation> other = risen(episode).stream()
                .filter(each -> each.rise(episode) >= LARGE_SHARE * all
                        || new Attribution(totals, each::value, excess, inEpisode)
                                .of(episode)
                                .rose())
                .findFirst();
        // A pathogen that is barely tested for may be behind all that the others leave.
        boolean outweighed = other.filter(
                        each -> each.rise(episode) >= Math.max(LARGE_SHARE * all, watched.rise(episode)))
                .isPresent();
        return attributed && !outweighed
                ? watched.pathogen.name()
                : other.map(each -> each.pathogen.name()).orElse(null);
    }

    /** Such as "mostly influenza" or "partly influenza and rsv"; empty if other pathogens explain next to nothing. */
    Optional<Message> others(Episode episode, double novelty) {
        List<String> named = new ArrayList<>();
        double sum = 0;
        for (Circulation other : risen(episode)) {
            if (2 * sum < novelty && (named.isEmpty() || other.rise(episode) >= SMALL_SHARE * novelty)) {
                named.add(other.pathogen.name());
            }
            sum += other.rise(episode);
        }
        return named.isEmpty() || sum < SMALL_SHARE * novelty
                ? Optional.empty()
                : Optional.of((2 * sum >= novelty ? Code.MOSTLY : Code.PARTLY).with(named));
    }
}
