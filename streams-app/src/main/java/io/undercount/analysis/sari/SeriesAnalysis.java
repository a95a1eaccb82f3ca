package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Findings;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.AdaptiveNormalization;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.Judgements;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Settings;
import java.util.BitSet;
import java.util.Optional;

/** One weekly series, judged. */
final class SeriesAnalysis {
    final WeeklySeries series;
    final Pathogens pathogens;
    final Completion completion;
    final Judgements judgements;
    final Reference reference;
    final SariAlerts alerts;

    private final Settings settings;
    private final BitSet changePoints;
    private final Optional<EpiWeek> rupture;
    private final Seasons seasons;
    private final LiveEstimates live;
    private final MeanErrors meanErrors;

    SeriesAnalysis(WeeklySeries series, SariAnalysis.Rules rules, Settings settings) {
        this.series = series;
        this.settings = settings;
        meanErrors = rules.meanErrors();
        pathogens = new Pathogens(series, settings.get(SariSettings.PATHOGEN));
        completion = new Completion(series, Long.MAX_VALUE, settings);
        judgements = rules.fits().judge(series, settings);
        changePoints = series.detect(rules.changeFinder()::changePoints);
        rupture = settings.find(SariSettings.RUPTURE, series.region);
        seasons = new Seasons(
                series.axis, completion.totals(Estimate::value), series.levelChanges(settings), rules.seasons());
        if (rupture.isPresent()) {
            seasons.divideAt(series.indexOf(rupture.get()));
            reference = new PaperReference(series, seasons, settings);
        } else {
            boolean byAlarm = settings.get(SariSettings.ONSET) == SariSettings.Onset.ALARM;
            reference = new LiveReference(series, judgements, completion, pathogens, byAlarm ? null : changePoints);
            seasons.divideInto(reference.episodes());
        }
        live = new LiveEstimates(reference, completion);
        alerts = new SariAlerts(series, reference, live, completion.settledThrough(), settings);
    }

    void addRows(AdaptiveNormalization normalization, ReportedTotals reported, Findings findings) {
        ResultKind<SariWeek> weeks = series.ageGroup == null ? Catalogue.SARI_WEEKS : Catalogue.SARI_AGE_WEEKS;
        ResultKind<SariEstimate> estimates =
                series.ageGroup == null ? Catalogue.SARI_ESTIMATES : Catalogue.SARI_AGE_ESTIMATES;
        if (findings.wants(weeks)) {
            WeekRows rows = new WeekRows(
                    series, seasons, judgements, completion, changePoints, series.detect(normalization::anomalies));
            Years.of(series.periods).forEach(year -> findings.defer(weeks, rows.of(year)));
        }
        if (findings.wants(estimates)) {
            new EpisodeEstimates(series, reference, seasons, live, completion, meanErrors, settings)
                    .rows(reported, rupture)
                    .forEach(row -> findings.add(estimates, row));
        }
        if (findings.wants(Catalogue.PATHOGEN_WEEKS)) {
            pathogens.rows().forEach(year -> findings.defer(Catalogue.PATHOGEN_WEEKS, year));
        }
    }
}
