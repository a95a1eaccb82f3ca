package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.AdaptiveNormalization;
import io.undercount.epi.sari.ChangeFinder;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.OnsetDetector;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.stats.Estimate;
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
    private final OnsetDetector detector;
    private final ChangeFinder changeFinder;
    private final AdaptiveNormalization normalization;

    public SariAnalysis(Settings settings) {
        this.settings = settings;
        rules = SariSettings.rules(settings);
        detector = SariSettings.detector(settings);
        double fence = settings.get(SariSettings.FENCE);
        changeFinder = new ChangeFinder(settings.get(SariSettings.CHANGE_WINDOW), fence);
        normalization = new AdaptiveNormalization(settings.get(SariSettings.ANOMALY_WINDOW), fence);
    }

    public void analyse(Dossier dossier, ReportedTotals reported, Findings findings) {
        WeeklySeries.allOf(dossier).forEach(series -> analyse(series, reported, findings));
    }

    private void analyse(WeeklySeries series, ReportedTotals reported, Findings findings) {
        series.sendHeartbeat(findings);
        Completion completion = new Completion(series, Long.MAX_VALUE, settings);
        List<LevelChange> changes = series.levelChanges(settings);
        BitSet changePoints = series.detect(changeFinder::changePoints);
        OnsetDetector.Result onset = detector.run(series.axis, series.totals, changes);

        Optional<EpiWeek> rupture = settings.find(SariSettings.RUPTURE, series.region);
        Seasons seasons = new Seasons(series.axis, completion.totals(Estimate::value), changes, rules);
        if (rupture.isPresent()) {
            seasons.divideAt(series.indexOf(rupture.get()));
        } else {
            boolean byAlarm = settings.get(SariSettings.ONSET) == SariSettings.Onset.ALARM;
            seasons.divideBy(
                    byAlarm ? withNowcastAlarms(onset.alarms(), series, completion, changes) : changePoints,
                    series.weeksWithConfirmed(),
                    completion.settledThrough());
        }
        addWeeks(series, seasons, completion, changePoints, onset, findings);

        if (!findings.wants(Catalogue.SARI_ESTIMATES) && !findings.wants(Catalogue.ALERTS)) {
            return;
        }
        LiveEstimates live = new LiveEstimates(seasons, completion);
        EpisodeEstimates estimates = new EpisodeEstimates(series, seasons, live, completion, settings);
        SariAlerts alerts = new SariAlerts(series, live, completion.settledThrough(), settings);
        for (Episode episode : seasons.episodes()) {
            findings.add(Catalogue.SARI_ESTIMATES, estimates.row(episode, reported));
            alerts.of(episode).forEach(alert -> findings.add(Catalogue.ALERTS, alert));
        }
        if (seasons.episodes().isEmpty()) {
            estimates.rowWithoutEpisode(rupture).ifPresent(row -> findings.add(Catalogue.SARI_ESTIMATES, row));
        }
    }

    /** An incomplete week also opens an episode if even the low end of its nowcast would alarm. */
    private BitSet withNowcastAlarms(
            BitSet alarms, WeeklySeries series, Completion completion, List<LevelChange> changes) {
        BitSet onsets = (BitSet) alarms.clone();
        if (completion.hasNowcasts()) {
            onsets.or(detector.run(series.axis, completion.totals(Estimate::low), changes)
                    .alarms());
        }
        return onsets;
    }

    private void addWeeks(
            WeeklySeries series,
            Seasons seasons,
            Completion completion,
            BitSet changePoints,
            OnsetDetector.Result onset,
            Findings findings) {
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
                row.setAlarm(onset.alarms().get(index));
                row.setAlarmScore(Figures.of(onset.scores()[index]));
                row.setProvisional(completion.isProvisional(index));
                completion.total(index).ifPresent(nowcast -> {
                    row.setNowcast(Figures.of(nowcast.value()));
                    row.setNowcastLow(Figures.of(nowcast.low()));
                    row.setNowcastHigh(Figures.of(nowcast.high()));
                });
                completion.confirmed(index).ifPresent(nowcast -> row.setNowcastConfirmed(Figures.of(nowcast.value())));
            }
            findings.add(Catalogue.SARI_WEEKS, row);
        }
    }
}
