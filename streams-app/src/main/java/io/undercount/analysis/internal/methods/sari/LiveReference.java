package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.sari.internal.DetectionResults;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.stats.Estimate;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** The live expectation, and the episodes that the data themselves show. */
final class LiveReference implements Reference {
    /** With fewer ordinary weeks, one odd season weighs heavily. */
    private static final int SURE_WEEKS = 2 * 52;

    private static final double NEARLY_ALL = 0.9;

    private final WeeklySeries series;
    private final DetectionResults detections;
    private final Pathogens pathogens;
    private final Causes causes;
    private final Attribution amongAll;
    private final Attribution withoutOthers;
    private final Map<Integer, double[]> errors = new HashMap<>();

    LiveReference(WeeklySeries series, DetectionResults detections, Pathogens pathogens) {
        this.series = series;
        this.pathogens = pathogens;
        this.detections = detections;

        IntToDoubleFunction excess = week -> count(week) - usual(week);
        IntToDoubleFunction confirmed = week -> LiveEstimates.confirmed(series, week, Estimate::value);
        BitSet inEpisode = weeksOf(detections.episodes());
        causes = new Causes(pathogens, this::count, excess, detections.episodes());
        amongAll = new Attribution(this::count, confirmed, excess, inEpisode);
        withoutOthers = new Attribution(
                week -> count(week) - causes.added(week),
                confirmed,
                week -> excess.applyAsDouble(week) - causes.added(week),
                inEpisode);
    }

    static BitSet weeksOf(List<Episode> episodes) {
        BitSet weeks = new BitSet();
        episodes.forEach(episode -> weeks.set(episode.start(), episode.end() + 1));
        return weeks;
    }

    @Override
    public List<Episode> byCause(Episode whole) {
        return amongAll.atOneExposure(whole, series.completeness()::exposure)
                .byCause(whole, detections::departure, series.completeness().settledThrough());
    }

    /** A week that is still filling up by an unknown amount can raise a total, and cannot lower one. */
    static double count(WeeklySeries series, DetectionResults detections, int week) {
        double count = detections.count(week);
        return series.completeness().isLowerBound(week) && count < detections.expected(week) ? Double.NaN : count;
    }

    @Override
    public double count(int week) {
        return count(series, detections, week);
    }

    @Override
    public double mostConfirmed(int week) {
        return series.completeness().isLowerBound(week) ? count(week) - usual(week) : Double.POSITIVE_INFINITY;
    }

    @Override
    public double usual(int week) {
        return detections.expected(week);
    }

    @Override
    public boolean canJudge(int start) {
        return detections.expectation(start) != null;
    }

    @Override
    public Message tooLittleHistory(int start) {
        return Code.NO_EXPECTATION.with(Expectation.LEAST_WEEKS);
    }

    private Expectation at(int week) {
        return requireNonNull(detections.expectation(week));
    }

    @Override
    public double[] errorsBefore(int start) {
        return errors.computeIfAbsent(start, week -> {
            // In order, which makes each test of the episode quicker.
            double[] sorted = at(week).ordinaryErrors(week);
            Arrays.sort(sorted);
            return sorted;
        });
    }

    @Override
    public Estimate novelty(int start, int[] weeks) {
        double observed = Arrays.stream(weeks).mapToDouble(this::count).sum();
        Estimate usual =
                at(start).around(Arrays.stream(weeks).mapToDouble(this::usual).sum(), weeks);
        return new Estimate(observed - usual.value(), observed - usual.high(), observed - usual.low());
    }

    @Override
    public Optional<Attribution.Evidence> evidence(Episode episode) {
        return Optional.of(withoutOthers
                .atOneExposure(episode, series.completeness()::exposure)
                .of(episode, pathogens::testedShare));
    }

    @Override
    public Optional<Causes> causes() {
        return Optional.of(causes);
    }

    @Override
    public List<Message> caveats(Episode episode) {
        List<Message> caveats = new ArrayList<>();
        int weeks = at(episode.start()).weeks();
        if (weeks < SURE_WEEKS) {
            caveats.add(Code.SHORT_HISTORY.with(weeks));
        }
        long leftOut = episode.weeks()
                .filter(week -> Double.isNaN(count(week)) && !Double.isNaN(series.totals()[week]))
                .count();
        if (leftOut > 0) {
            caveats.add(Code.SHORT_WEEKS_LEFT_OUT.with(leftOut));
        }
        if (episode.weeks()
                .anyMatch(week -> series.completeness().hasCount(week)
                        && series.completeness().reportedShare(week) < NEARLY_ALL)) {
            caveats.add(Code.OF_THOSE_WHO_REPORTED.with());
        }
        if (series.blocks().has(Fields.FILLED_IN)
                && episode.weeks().anyMatch(week -> series.value(series.label(week), Fields.FILLED_IN) > 0)) {
            caveats.add(Code.REGIONS_ESTIMATED.with());
        }
        List<String> rare = series.blocks().fields(Fields.TOO_RARE);
        List<String> tooRare = rare.isEmpty()
                ? rare
                : episode.weeks()
                        .boxed()
                        .flatMap(week -> rare.stream().filter(field -> series.value(series.label(week), field) > 0))
                        .distinct()
                        .map(field -> field.substring(Fields.TOO_RARE.length()))
                        .toList();
        if (!tooRare.isEmpty()) {
            caveats.add(Fields.tooRare(tooRare));
        }
        detections.newLevels().stream()
                .filter(level ->
                        level.factor() > 1 && level.start() <= episode.end() && level.recognised() >= episode.start())
                .findFirst()
                .ifPresent(level -> caveats.add(Code.PROVED_NEW_LEVEL.with(series.week(level.start()))));
        return caveats;
    }
}
