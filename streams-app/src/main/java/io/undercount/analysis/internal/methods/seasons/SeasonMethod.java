package io.undercount.analysis.internal.methods.seasons;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.internal.outlook.OutlookSettings;
import io.undercount.analysis.internal.outlook.WeeklyTable;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.avro.Season;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Cuts each of a region's series into seasons, and judges each by those before it. */
public record SeasonMethod(Settings settings) implements Method {
    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() != Subject.Kind.OUTLOOK || !OutlookSettings.hasSeasons(settings)
                ? List.of()
                : Stream.of(Measure.values())
                        .map(measure -> new Job(
                                "seasons-" + measure,
                                List.of(OutlookInput.weeks(measure)),
                                (state, findings) -> run(state, measure, findings)))
                        .toList();
    }

    private void run(SubjectState state, Measure measure, Findings findings) {
        SortedMap<String, WeeklyTable> tables = OutlookInput.tables(state, measure);
        Checkpoints checkpoints = state.checkpoints().in("seasons", measure);
        if (checkpoints.holdFor(tables.entrySet().stream()
                .map(each -> Keys.of(
                        each.getKey(),
                        each.getValue().week(0),
                        each.getValue().calendar(),
                        each.getValue().pathogens()))
                .toList()
                .toString())) {
            findings.setPartial();
        }
        tables.forEach((ageGroup, table) -> {
            int firstChanged = findings.isPartial()
                    ? firstChanged(
                            state, OutlookInput.weeks(measure, state.subject().name(), ageGroup), table)
                    : 0;
            if (firstChanged == Integer.MAX_VALUE) {
                return;
            }
            // An alert for each age group would say the same many times.
            boolean alerts = ageGroup.isEmpty() && findings.wants(Catalogue.ALERTS);
            for (String pathogen :
                    alerts || findings.wants(Catalogue.SEASONS) ? table.pathogens() : List.<String>of()) {
                Season blank = Season.newBuilder()
                        .setRegion(state.subject().name())
                        .setMeasure(measure)
                        .setAgeGroup(ageGroup.isEmpty() ? null : ageGroup)
                        .setPathogen(pathogen.isEmpty() ? null : pathogen)
                        .build();
                new SeriesSeasons(blank, table, firstChanged, checkpoints.in(ageGroup, pathogen), settings)
                        .addTo(findings, alerts);
            }
        });
    }

    /** Above all weeks if none has. */
    private static int firstChanged(SubjectState state, String prefix, WeeklyTable table) {
        return state.changes()
                .contributions(prefix)
                .map(years -> years.values().stream()
                        .filter(year -> !Arrays.equals(year.before(), year.after()))
                        .mapToInt(year -> table.firstDifference(year.before(), year.after()))
                        .min()
                        .orElse(Integer.MAX_VALUE))
                .orElse(0);
    }
}
