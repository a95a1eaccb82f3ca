package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.days;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.with;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.Fixtures;
import io.undercount.avro.AlertRule;
import io.undercount.avro.DailyReport;
import io.undercount.avro.Lag;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Regions whose waves differ, and in each of which workers are a tenth of the same day's cases: every true lag is 0. */
class PartialFeedsTest {
    private static final int DAYS = 130;

    private static List<Report> wave(Topic<DailyReport> feed, String region, int peak, int height) {
        int share = feed.equals(Catalogue.HCW) ? 1 : 10;
        return with(
                day -> day.setParent("North"),
                days(
                        feed,
                        region,
                        "2021-01-01",
                        counts(DAYS, day -> share * Math.round(height * Math.exp(-Math.pow(day - peak, 2) / 200)))));
    }

    /** One feed of the region with the late wave lacks some days. */
    private static BatchAnalysis lacking(String feed, int from, int to) {
        List<Report> reports = new ArrayList<>(with(
                day -> {
                    day.setNewCases(null);
                    day.setParent("Land");
                },
                days(Catalogue.CASES, "North", "2021-01-01", 0)));
        for (Topic<DailyReport> topic : List.of(Catalogue.CASES, Catalogue.HCW)) {
            reports.addAll(wave(topic, "A", 50, 100));
            reports.addAll(wave(topic, "B", 52, 40));
            List<Report> late = new ArrayList<>(wave(topic, "C", 66, 200));
            if (topic.name().endsWith(feed)) {
                late.subList(from, to).clear();
            }
            reports.addAll(late);
        }
        return analysed(settings(), reports);
    }

    @ParameterizedTest
    @CsvSource({"hcw, 0, 130", "hcw, 55, 130", "cases, 0, 68", "cases, 40, 70", "hcw, 66, 90", "cases, 0, 130"})
    void comparesAParentsFeedsOnlyWhereBothAreKnown(String feed, int from, int to) {
        BatchAnalysis batch = lacking(feed, from, to);
        assertThat(batch.rows(Catalogue.LAGS))
                .filteredOn(row -> row.getRegion().length() > 1)
                .hasSize(2)
                .allMatch(row -> row.getReason().contains("both feeds"))
                .extracting(Lag::getLagDays)
                .containsOnly(0);
        assertThat(Fixtures.alerts(batch, AlertRule.REPORTING_LAG))
                .noneMatch(alert -> alert.getRegion().length() > 1);
    }

    @Test
    void comparesPartsThatBeganBeforeTheirParentsOwnReports() {
        List<Report> own = with(
                day -> day.setParent("Land"),
                wave(Catalogue.CASES, "North", 60, 400).subList(40, DAYS));
        BatchAnalysis batch =
                analysed(settings(), own, wave(Catalogue.CASES, "A", 50, 100), wave(Catalogue.HCW, "A", 50, 100));
        assertThat(batch.rows(Catalogue.LAGS)).extracting(Lag::getLagDays).containsExactly(0, 0, 0);
    }

    @Test
    void saysNothingOfPartsWhenAllHaveBoth() {
        assertThat(lacking("hcw", 0, 0).rows(Catalogue.LAGS))
                .hasSize(5)
                .extracting(Lag::getReason)
                .containsOnlyNulls();
    }

    @Test
    void takesAGapForNoLackOfCases() {
        BatchAnalysis batch = lacking("cases", 58, 78);
        assertThat(batch.rows(Catalogue.CURVE_FITS))
                .filteredOn(fit -> fit.getRegion().equals("C"))
                .isNotEmpty()
                .allMatch(fit -> fit.getWholeWave() == fit.getFeed().equals("hcw"));
        assertThat(batch.rows(Catalogue.SPATIAL_CORRELATIONS))
                .filteredOn(row -> row.getCumulative() != null)
                .isNotEmpty()
                .allMatch(row -> row.getCumulative() > 0.98);
    }
}
