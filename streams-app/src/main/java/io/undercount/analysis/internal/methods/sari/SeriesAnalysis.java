package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.Completeness;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.DetectionResults;
import io.undercount.epi.sari.internal.MonitorCheckpoints;
import io.undercount.epi.sari.internal.MonitorInput;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.Settings;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One weekly series, judged. Each week and each episode is worked out only when it is asked for. */
final class SeriesAnalysis {
    final WeeklySeries series;
    final DetectionResults detections;
    final Seasons seasons;
    final Reference reference;
    final LiveEstimates estimates;
    final SariAlerts alerts;
    final SeriesOutlook outlook;

    /** Episodes open at {@code onsets} if there are any given, and else at alarms. After a {@code rupture} there is only one. */
    SeriesAnalysis(
            WeeklySeries series,
            Optional<EpiWeek> rupture,
            @Nullable BitSet onsets,
            MonitorCheckpoints checkpoints,
            Settings settings) {
        this.series = series;
        BitSet ignored = weeksIn(
                series, settings.find(SariParameters.IGNORE, series.region()).orElse(List.of()));
        List<LevelChange> changes = SariParameters.levelChanges(series, settings);
        Completeness completeness = series.completeness();
        for (int week = 0; week <= series.last(); week++) {
            if (completeness.coverage().hasFallen(week)) {
                ignored.set(week);
            }
        }
        detections = new DetectionResults(
                new MonitorInput(
                        series.axis(),
                        series.completed(),
                        completeness,
                        changes,
                        ignored,
                        SariParameters.monitorRules(settings),
                        onsets),
                checkpoints);
        seasons = new Seasons(series.axis(), series.completed(), changes, SariParameters.rules(settings));
        if (rupture.isPresent()) {
            seasons.divideAt(series.indexOf(rupture.get()));
            reference = new PaperReference(series, seasons, settings);
        } else {
            seasons.divideInto(detections.episodes());
            reference =
                    new LiveReference(series, detections, new Pathogens(series, settings.get(SeriesSettings.PATHOGEN)));
        }
        estimates = new LiveEstimates(series, reference);
        alerts = new SariAlerts(series, detections, reference, estimates, settings);
        outlook = new SeriesOutlook(this, settings);
    }

    static BitSet weeksIn(WeeklySeries series, List<WeekRange> ranges) {
        BitSet weeks = new BitSet();
        for (WeekRange range : ranges) {
            int from = Math.max(0, series.indexOf(range.from()));
            weeks.set(from, Math.max(from, series.indexOf(range.to()) + 1));
        }
        return weeks;
    }

    /** From its standing counts, with no rupture and no nowcast. */
    static SeriesAnalysis asItStands(WeeklySeries series, Settings settings) {
        return new SeriesAnalysis(series.withoutNowcasts(), Optional.empty(), null, MonitorCheckpoints.NONE, settings);
    }

    /** All, divided by cause. */
    List<Episode> episodes() {
        return seasons.episodes().stream()
                .flatMap(whole -> reference.byCause(whole).stream())
                .toList();
    }
}
