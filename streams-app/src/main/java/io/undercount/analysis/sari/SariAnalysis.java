package io.undercount.analysis.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.analysis.sari.internal.WeeklyStatement;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import io.undercount.avro.Severity;
import io.undercount.epi.sari.AdaptiveNormalization;
import io.undercount.epi.sari.ChangeFinder;
import io.undercount.epi.sari.Seasons;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.internal.Strata;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Judges a region's weekly series. */
public final class SariAnalysis {
    private static final List<ResultKind<?>> WEEKLY_KINDS = List.of(
            Catalogue.SARI_WEEKS,
            Catalogue.SARI_ESTIMATES,
            Catalogue.SARI_AGE_WEEKS,
            Catalogue.SARI_AGE_ESTIMATES,
            Catalogue.PATHOGEN_WEEKS,
            Catalogue.ALERTS);

    private final Settings settings;
    private final Rules rules;
    private final AdaptiveNormalization normalization;

    /** What all series share. */
    record Rules(Seasons.Rules seasons, ChangeFinder changeFinder, MeanErrors meanErrors, RecentFits fits) {}

    public SariAnalysis(Settings settings) {
        this.settings = settings;
        double fence = settings.get(SariSettings.FENCE);
        rules = new Rules(
                SariSettings.rules(settings),
                new ChangeFinder(settings.get(SariSettings.CHANGE_WINDOW), fence),
                new MeanErrors(settings.get(SariSettings.DRAWS)),
                new RecentFits());
        normalization = new AdaptiveNormalization(settings.get(SariSettings.ANOMALY_WINDOW), fence);
    }

    public void analyse(Dossier dossier, ReportedTotals reported, Findings findings) {
        Stream.of(Measure.values()).forEach(measure -> analyse(dossier, measure, reported, Subject::region, findings));
    }

    /** One measure's series, for all ages and by age. {@code regions} gives the region that a parent's name stands for. */
    public void analyse(
            Dossier dossier,
            Measure measure,
            ReportedTotals reported,
            Function<String, Subject> regions,
            Findings findings) {
        WeeklyFeed feed = new WeeklyFeed(dossier, measure, settings);
        List<WeeklySeries> all = feed.series();
        // A parent's reports that only name its own parent have no habit to break.
        feed.own.filter(all::contains).ifPresent(own -> own.sendHeartbeat(findings));
        if (WEEKLY_KINDS.stream().anyMatch(findings::wants)) {
            List<SeriesAnalysis> analyses = all.stream()
                    .map(series -> new SeriesAnalysis(series, rules, settings))
                    .toList();
            analyses.forEach(analysis -> analysis.addRows(normalization, reported, findings));
            if (findings.wants(Catalogue.ALERTS)) {
                Stream.of(
                                Outbreaks.alerts(analyses),
                                Outbreaks.newLevels(analyses, new Timeliness(settings)),
                                overLimits(feed, analyses),
                                contradictions(all))
                        .flatMap(List::stream)
                        .forEach(alert -> findings.add(Catalogue.ALERTS, alert));
            }
            Subject parent = regions.apply(feed.parent);
            if (!feed.parent.isEmpty() && !parent.equals(dossier.subject())) {
                SeriesContribution.otherName(
                                parent,
                                feed.parent,
                                Feed.SARI,
                                measure,
                                dossier.subject().name())
                        .ifPresent(findings::add);
                findings.add(feed.children.toParent(
                        parent,
                        analyses.stream()
                                .map(analysis ->
                                        ChildWeeks.of(analysis.series, analysis.completion, analysis.pathogens))
                                .toList()));
            }
        }
    }

    private static List<Alert> overLimits(WeeklyFeed feed, List<SeriesAnalysis> analyses) {
        int pathogens = analyses.stream()
                .mapToInt(analysis -> analysis.pathogens.leftOut())
                .max()
                .orElse(0);
        if (pathogens + feed.ageGroupsLeftOut == 0) {
            return List.of();
        }
        WeeklySeries series = analyses.get(0).series;
        String summary =
                "%s: SARI %s are analysed for at most %d age groups and %d other pathogens, which leaves out %s and %s; send fewer."
                        .formatted(
                                series.region,
                                series.measure,
                                WeeklyFeed.MOST_AGE_GROUPS,
                                Strata.MOST_PATHOGENS,
                                Figures.words(feed.ageGroupsLeftOut),
                                Figures.words(pathogens));
        return List.of(new AlertDraft(AlertRule.DATA_QUALITY, series.region, "limits-" + series.measure, series.week(0))
                .until(series.week(series.last()), true)
                .build(Severity.WARNING, false, summary));
    }

    private static List<Alert> contradictions(List<WeeklySeries> all) {
        List<EpiWeek> weeks = all.stream()
                .flatMap(series -> series.periods.stream())
                .filter(period -> period.standing().details().containsKey(WeeklyStatement.CONTRADICTED))
                .map(WeeklyCount::weekOf)
                .distinct()
                .sorted()
                .toList();
        if (weeks.isEmpty()) {
            return List.of();
        }
        WeeklySeries series = all.get(0);
        EpiWeek last = weeks.get(weeks.size() - 1);
        String summary =
                "%s: SARI %s from two files disagree, last in %s, where a part is above its whole; the confirmed or tested count is taken as not known until they agree."
                        .formatted(series.region, series.measure, last);
        return List.of(new AlertDraft(AlertRule.DATA_QUALITY, series.region, "join-" + series.measure, weeks.get(0))
                .until(last, true)
                .evidence("weeks", weeks.size())
                .build(Severity.INFO, false, summary));
    }
}
