package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.sari.internal.NewLevel;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.List;

/** Tells an agency that the expectation has moved to a new level, which only the agency can confirm. */
final class NewLevelAlerts {
    private static final int ACTIVE_WEEKS = 13;

    private NewLevelAlerts() {}

    static List<Alert> of(WeeklySeries series, List<NewLevel> levels, Timeliness timeliness) {
        return joined(levels).stream()
                .map(level -> alert(series, level, timeliness))
                .toList();
    }

    /** An epidemic that ebbs in several steps is one piece of news. */
    private static List<NewLevel> joined(List<NewLevel> levels) {
        List<NewLevel> joined = new ArrayList<>();
        for (NewLevel level : levels) {
            int last = joined.size() - 1;
            if (last >= 0
                    && level.kind() == NewLevel.Kind.CALM
                    && joined.get(last).kind() == level.kind()
                    && level.start() <= joined.get(last).recognised()) {
                NewLevel first = joined.get(last);
                joined.set(
                        last,
                        new NewLevel(first.start(), level.recognised(), first.factor() * level.factor(), level.kind()));
            } else {
                joined.add(level);
            }
        }
        return joined;
    }

    private static Alert alert(WeeklySeries series, NewLevel level, Timeliness timeliness) {
        Code finding = switch (level.kind()) {
            case STEP -> Code.LEVEL_STEP;
            case RETURN -> Code.LEVEL_RETURN;
            case TREND -> Code.LEVEL_TREND;
            case CALM -> Code.LEVEL_CALM;
        };
        Message summary = Code.NEW_LEVEL.with(
                series.name(),
                series.counted(),
                finding.with(level.factor()),
                series.week(level.start()),
                series.week(level.recognised()));
        boolean active = series.last() - level.recognised() < ACTIVE_WEEKS;
        return new AlertDraft(
                        AlertRule.DATA_QUALITY,
                        series.region(),
                        series.measure(),
                        series.ageGroup(),
                        series.week(level.start()))
                .until(series.week(level.recognised()), active)
                .evidence("factor", level.factor())
                .build(Severity.WARNING, series.isHistorical(level.recognised(), active, timeliness), summary);
    }
}
