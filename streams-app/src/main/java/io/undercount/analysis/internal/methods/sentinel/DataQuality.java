package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.sentinel.Irregularity;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.List;

/** Dumps and large corrections. Their counts stand; an alert says that results rest on them. */
final class DataQuality {
    private final Settings settings;
    private final Irregularity.Rules rules;

    DataQuality(Settings settings) {
        this.settings = settings;
        rules = DailyReporting.rules(settings);
    }

    List<Irregularity> of(DailySeries series) {
        return Irregularity.find(series.stated(), rules);
    }

    /** An alert is active for as long as its day can be in a rolling window. A sum leaves the alert to its child. */
    void addAlerts(String region, Feed feed, DailySeries series, DailyReporting reporting, Findings findings) {
        addAlerts(region, feed, feed == Feed.HCW ? "hcw_cases" : "cases", of(series), series, findings);
        addAlerts(
                region,
                feed + "-deaths",
                "deaths",
                Irregularity.find(reporting.deaths().counts(), rules),
                series,
                findings);
    }

    private void addAlerts(
            String region, Object name, String cases, List<Irregularity> days, DailySeries series, Findings findings) {
        for (Irregularity odd : days) {
            String date = Window.date(odd.day());
            Message summary = odd.count() < 0
                    ? Code.TAKEN_BACK.with(region, Math.round(-odd.count()), cases, date)
                    : Code.BACKLOG.with(region, Math.round(odd.count()), cases, date, Math.round(odd.usual()));
            findings.add(
                    Catalogue.ALERTS,
                    new AlertDraft(AlertRule.DATA_QUALITY, region, name, date)
                            .until(date, series.last() - odd.day() < settings.get(SentinelParameters.WINDOW_DAYS))
                            .test(
                                    "count",
                                    odd.count(),
                                    odd.count() < 0
                                            ? Double.NaN
                                            : settings.get(DailyReporting.DUMP_FACTOR) * odd.usual())
                            .evidence("usual", odd.usual())
                            .build(Severity.INFO, series.isHistorical(odd.day(), new Timeliness(settings)), summary));
        }
    }

    /** A case id is one worker's everywhere, so two regions that each count from 1 overwrite each other's cases. */
    void addReusedIds(String region, int cases, DailySeries series, Findings findings) {
        if (cases > 0) {
            findings.add(
                    Catalogue.ALERTS,
                    new AlertDraft(AlertRule.DATA_QUALITY, region, "case-ids", Window.date(series.first()))
                            .until(Window.date(series.last()), true)
                            .evidence("cases", cases)
                            .build(Severity.WARNING, false, Code.REUSED_CASE_IDS.with(region, cases)));
        }
    }
}
