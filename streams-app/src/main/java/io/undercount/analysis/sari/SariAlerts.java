package io.undercount.analysis.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.settings.Settings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The alerts of one series. An alert is active while its rule holds for an open episode. If the rule held only up to an
 * earlier week, the alert is resolved there; so its state follows from the reports, whenever they came.
 */
final class SariAlerts {
    private final WeeklySeries series;
    private final EpisodeEstimates estimates;
    private final Settings settings;

    SariAlerts(WeeklySeries series, EpisodeEstimates estimates, Settings settings) {
        this.series = series;
        this.estimates = estimates;
        this.settings = settings;
    }

    List<Alert> of(Episode episode) {
        Map<AlertRule, Alert> alerts = new EnumMap<>(AlertRule.class);
        for (int week = episode.end(); week >= episode.start() && alerts.size() < 2; week--) {
            Episode soFar = episode.upTo(week);
            boolean active = episode.open() && week == episode.end();
            estimates.novelty(soFar).ifPresent(novelty -> {
                Novelty.Verdict verdict = novelty.verdict(settings.get(SariSettings.ALPHA));
                if (verdict == Novelty.Verdict.UNDER_REPORTED) {
                    alerts.computeIfAbsent(
                            AlertRule.SARI_UNDER_REPORTING, rule -> underReporting(soFar, novelty, active));
                } else if (verdict == Novelty.Verdict.NOTHING_CONFIRMED
                        && novelty.total() >= settings.get(SariSettings.LEAST_EXCESS)) {
                    alerts.computeIfAbsent(AlertRule.UNEXPLAINED_EXCESS, rule -> unexplained(soFar, novelty, active));
                }
            });
        }
        return List.copyOf(alerts.values());
    }

    private Alert underReporting(Episode episode, Novelty novelty, boolean active) {
        return draft(AlertRule.SARI_UNDER_REPORTING, episode, novelty, active)
                .evidence("cum_confirmed", novelty.confirmed())
                .evidence("missing", novelty.missing())
                .evidence("rate", novelty.rate())
                .build(
                        novelty.rate() >= settings.get(SariSettings.CRITICAL_RATE)
                                ? Severity.CRITICAL
                                : Severity.WARNING,
                        series.isHistorical(episode.end(), new Timeliness(settings)),
                        "%s: about %s SARI %s %s are missing from the %s that were confirmed; check testing and reporting."
                                .formatted(
                                        series.region,
                                        Figures.words((double) novelty.missing()),
                                        series.measure,
                                        span(episode),
                                        Figures.words((double) novelty.confirmed())));
    }

    private Alert unexplained(Episode episode, Novelty novelty, boolean active) {
        return draft(AlertRule.UNEXPLAINED_EXCESS, episode, novelty, active)
                .build(
                        Severity.WARNING,
                        series.isHistorical(episode.end(), new Timeliness(settings)),
                        "%s: about %s more SARI %s than the season explains %s, and none is confirmed; look for a cause."
                                .formatted(
                                        series.region,
                                        Figures.words((double) novelty.total()),
                                        series.measure,
                                        span(episode)));
    }

    private AlertDraft draft(AlertRule rule, Episode episode, Novelty novelty, boolean active) {
        return new AlertDraft(rule, series.region, series.measure, series.week(episode.start()))
                .until(series.week(episode.end()), active)
                .evidence("weeks", novelty.weeks())
                .evidence("cum_novelty", novelty.total());
    }

    private String span(Episode episode) {
        return episode.start() == episode.end()
                ? "in " + series.week(episode.start())
                : "from " + series.week(episode.start()) + " to " + series.week(episode.end());
    }
}
