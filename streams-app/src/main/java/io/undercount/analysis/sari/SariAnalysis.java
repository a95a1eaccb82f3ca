package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.Measure;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.AdaptiveNormalization;
import io.undercount.epi.sari.ChangeFinder;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Seasons;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.Settings;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Judges a region's weekly series. */
public final class SariAnalysis {
    private final Settings settings;
    private final Seasons.Rules rules;
    private final ChangeFinder changeFinder;
    private final AdaptiveNormalization normalization;

    public SariAnalysis(Settings settings) {
        this.settings = settings;
        rules = SariSettings.rules(settings);
        double fence = settings.get(SariSettings.FENCE);
        changeFinder = new ChangeFinder(settings.get(SariSettings.CHANGE_WINDOW), fence);
        normalization = new AdaptiveNormalization(settings.get(SariSettings.ANOMALY_WINDOW), fence);
    }

    public void analyse(Dossier dossier, ReportedTotals reported, Findings findings) {
        for (Measure measure : Measure.values()) {
            List<Period<WeeklyCount>> periods = WeeklyCount.series(dossier, measure);
            if (!periods.isEmpty()) {
                analyse(new WeeklySeries(dossier.subject().name(), measure, periods), reported, findings);
            }
        }
    }

    private void analyse(WeeklySeries series, ReportedTotals reported, Findings findings) {
        BitSet changePoints = series.detect(changeFinder::changePoints);
        Optional<EpiWeek> rupture = settings.find(SariSettings.RUPTURE, series.region);
        Seasons seasons = rupture.isPresent()
                ? Seasons.withRupture(series.axis, series.totals, rules, series.indexOf(rupture.get()))
                : Seasons.withOnsets(series.axis, series.totals, rules, changePoints);
        addWeeks(series, seasons, changePoints, findings);

        EpisodeEstimates estimates = new EpisodeEstimates(series, seasons, settings);
        SariAlerts alerts = new SariAlerts(series, estimates, settings);
        for (Episode episode : seasons.episodes()) {
            findings.add(Catalogue.SARI_ESTIMATES, estimates.row(episode, reported));
            alerts.of(episode).forEach(alert -> findings.add(Catalogue.ALERTS, alert));
        }
        if (seasons.episodes().isEmpty()) {
            estimates.rowWithoutEpisode(rupture).ifPresent(row -> findings.add(Catalogue.SARI_ESTIMATES, row));
        }
    }

    private void addWeeks(WeeklySeries series, Seasons seasons, BitSet changePoints, Findings findings) {
        BitSet anomalies = series.detect(normalization::anomalies);
        for (Period<WeeklyCount> period : series.periods) {
            EpiWeek week = WeeklyCount.weekOf(period);
            WeeklyCount count = period.standing();
            SariWeek row = new SariWeek();
            row.setRegion(series.region);
            row.setMeasure(series.measure);
            row.setWeek(week.toString());
            row.setTotal(count.total());
            row.setConfirmed(count.confirmed());
            int index = series.indexOf(week);
            if (series.has(index)) {
                row.setBaseline(Figures.of(seasons.baseline(index)));
                row.setAnomaly(anomalies.get(index));
                row.setChangePoint(changePoints.get(index));
            }
            findings.add(Catalogue.SARI_WEEKS, row);
        }
    }
}
