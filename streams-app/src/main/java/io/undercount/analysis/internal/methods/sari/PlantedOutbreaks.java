package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.backtest.Scores;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.DetectionResults;
import io.undercount.epi.stats.Samples;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Adds outbreaks of known size and cause to a real series, one at a time, and scores what the analysis makes of them. A
 * history has few outbreaks of its own, and nobody knows their true size.
 */
final class PlantedOutbreaks {
    /** Each week's part of the peak. */
    private static final double[] SHAPE = {0.2, 0.4, 0.8, 1, 1, 0.8, 0.4, 0.2};

    private static final int WEEKS_TO_FIND = 5;
    private static final int WEEKS_FOLLOWED = 12;
    private static final int WEEKS_APART = 13;
    private static final int MOST_PLANTINGS = 8;

    /** Peaks, as shares of the week's own count: a small one to be found, and a large one to be sized and blamed. */
    private static final double SMALL = 0.25;

    private static final double LARGE = 0.5;

    /** Of the pathogen's own outbreak; and of all cases, in a series' weeks that have no confirmed count. */
    private static final double CONFIRMED_SHARE = 0.2;

    private static final double BACKGROUND_SHARE = 0.01;

    private final WeeklySeries series;
    private final Settings settings;
    private final Scores scores;

    PlantedOutbreaks(WeeklySeries series, Settings settings, Scores scores) {
        this.series = series;
        this.settings = settings;
        this.scores = scores;
    }

    /** Plants one each quarter, from the newest weeks back, where all its weeks are {@code ordinary}. */
    void score(IntPredicate ordinary) {
        int planted = 0;
        for (int start = series.last() + 1 - WEEKS_FOLLOWED; start >= 0 && planted < MOST_PLANTINGS; start--) {
            if (IntStream.range(start, start + WEEKS_FOLLOWED).allMatch(ordinary)) {
                score(start);
                planted++;
                start -= WEEKS_APART - 1;
            }
        }
    }

    private void score(int start) {
        DetectionResults small = planted(start, SMALL, 0).detections;
        scores.count(
                "planted_found", IntStream.range(start, start + WEEKS_TO_FIND).anyMatch(small::alarm));
        scores.count("blamed_wrongly", isAttributed(planted(start, LARGE, 0), start));

        SeriesAnalysis analysis = planted(start, LARGE, CONFIRMED_SHARE);
        WeeklySeries own = analysis.series;
        scores.count("blamed_rightly", isAttributed(analysis, start));
        double added = Samples.sum(own.totals()) - Samples.sum(Arrays.copyOf(series.totals(), own.totals().length));
        double found = analysis.episodes().stream()
                .filter(episode -> episode.end() >= start)
                .flatMapToInt(Episode::weeks)
                .mapToDouble(week -> own.totals()[week] - analysis.reference.usual(week))
                .filter(Double::isFinite)
                .sum();
        if (added > 0) {
            scores.observe("planted_size_error", Math.abs(found / added - 1));
        }
    }

    private boolean isAttributed(SeriesAnalysis analysis, int start) {
        String peakStart = series.week(start + 3).toString();
        String peakEnd = series.week(start + 4).toString();
        return analysis.episodes().stream()
                .filter(episode -> episode.end() >= start)
                .flatMap(episode -> analysis.alerts.of(episode, List.of()).stream())
                .filter(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                .filter(alert -> alert.getStart().compareTo(peakEnd) <= 0)
                .map(Alert::getEnd)
                .anyMatch(end -> end.compareTo(peakStart) >= 0);
    }

    private SeriesAnalysis planted(int start, double peak, double confirmedShare) {
        double[] totals = Arrays.copyOf(series.totals(), start + WEEKS_FOLLOWED);
        double[] confirmed = new double[totals.length];
        Arrays.setAll(
                confirmed,
                week -> Double.isNaN(series.confirmed(week))
                        ? Math.rint(BACKGROUND_SHARE * totals[week])
                        : series.confirmed(week));
        for (int i = 0; i < SHAPE.length; i++) {
            double added = Math.rint(totals[start + i] * peak * SHAPE[i]);
            totals[start + i] += added;
            confirmed[start + i] += Math.rint(added * confirmedShare);
        }
        return SeriesAnalysis.asItStands(series.judgedBy(totals, confirmed), settings);
    }
}
