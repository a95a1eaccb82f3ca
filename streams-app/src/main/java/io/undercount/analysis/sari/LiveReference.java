package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.sari.internal.Judgements;
import io.undercount.epi.stats.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The live expectation, and the episodes that the data themselves show. */
final class LiveReference implements Reference {
    /** With fewer ordinary weeks, one odd season weighs heavily. */
    private static final int SURE_WEEKS = 2 * 52;

    private final WeeklySeries series;
    private final Judgements judgements;
    private final double[] totals;
    private final double[] expected;
    private final Attribution attribution;
    private final Pathogens pathogens;
    private final Causes causes;
    private final Completion completion;
    private final List<Episode> episodes;
    private final Map<Integer, double[]> errors = new HashMap<>();

    /** Episodes open at {@code changePoints} if there are any given, and else at alarms. */
    LiveReference(
            WeeklySeries series,
            Judgements judgements,
            Completion completion,
            Pathogens pathogens,
            @Nullable BitSet changePoints) {
        this.completion = completion;
        this.series = series;
        this.pathogens = pathogens;
        this.judgements = judgements;
        totals = completion.totals(Estimate::value);
        expected = judgements.expected();
        double[] excess = new double[totals.length];
        Arrays.setAll(excess, week -> totals[week] - expected[week]);

        // An incomplete week also opens an episode if even the low end of its nowcast would alarm.
        BitSet onsets = changePoints != null ? changePoints : judgements.alarmsWith(completion.totals(Estimate::low));
        int settled = completion.settledThrough();
        double[] departures = judgements.departures(totals);
        List<Episode> undivided = judgements.episodes(departures, onsets, changePoints == null, settled);
        double[] confirmed = completion.confirmed(Estimate::value);
        Attribution amongAll = new Attribution(totals, confirmed, excess, undivided);
        causes = new Causes(pathogens, totals, excess, undivided);
        attribution = new Attribution(causes.without(totals), confirmed, causes.without(excess), undivided);
        episodes = undivided.stream()
                .flatMap(episode -> amongAll.byCause(episode, departures, settled).stream())
                .toList();
    }

    @Override
    public List<Episode> episodes() {
        return episodes;
    }

    @Override
    public double usual(int week) {
        return expected[week];
    }

    @Override
    public boolean canJudge(int start) {
        return judgements.expectation(start) != null;
    }

    @Override
    public String tooLittleHistory(int start) {
        return "too little history: an expectation takes a year of earlier weeks, of which %d have a total"
                .formatted(Expectation.LEAST_WEEKS);
    }

    private Expectation at(int week) {
        return requireNonNull(judgements.expectation(week));
    }

    @Override
    public double[] errorsBefore(int start) {
        return errors.computeIfAbsent(start, week -> {
            // In order, which makes each test of the episode quicker.
            double[] sorted = at(week).ordinaryErrors();
            Arrays.sort(sorted);
            return sorted;
        });
    }

    @Override
    public Estimate novelty(int start, int[] weeks) {
        double observed = Arrays.stream(weeks).mapToDouble(week -> totals[week]).sum();
        Estimate usual =
                at(start).around(Arrays.stream(weeks).mapToDouble(this::usual).sum(), weeks);
        return new Estimate(observed - usual.value(), observed - usual.high(), observed - usual.low());
    }

    @Override
    public Optional<Attribution.Evidence> evidence(Episode episode) {
        return Optional.of(attribution.of(episode, pathogens::testedShare));
    }

    @Override
    public Optional<Causes> causes() {
        return Optional.of(causes);
    }

    @Override
    public List<String> caveats(Episode episode) {
        List<String> caveats = new ArrayList<>();
        int weeks = at(episode.start()).weeks();
        if (weeks < SURE_WEEKS) {
            caveats.add("the expectation is less sure, as it rests on only " + weeks + " ordinary weeks");
        }
        if (episode.weeks().anyMatch(completion::isFilledIn)) {
            caveats.add("estimates stand in for regions that have not reported");
        }
        List<String> tooRare = series.tooRare(episode);
        if (!tooRare.isEmpty()) {
            caveats.add(SumOfChildren.tooRareInWords(tooRare));
        }
        judgements.newLevels().stream()
                .filter(level ->
                        level.factor() > 1 && level.start() <= episode.end() && level.recognised() >= episode.start())
                .findFirst()
                .ifPresent(level -> caveats.add(
                        "the weeks from " + series.week(level.start()) + " proved to be a new ordinary level"));
        return caveats;
    }
}
