package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Ascertainment;
import io.undercount.avro.DailyReport;
import io.undercount.avro.Span;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;

/** A steady 1,000 cases and 40 deaths a day, at a fatality of 1%: a quarter of infections is reported. */
class UnknownDeathsTest {
    private static final int DAYS = 300;

    private static List<Report> feed(String region, String parent, IntToLongFunction cases, IntFunction<Long> deaths) {
        List<Report> reports = Fixtures.days(Catalogue.CASES, region, "2021-01-04", Fixtures.counts(DAYS, cases));
        for (int day = 0; day < DAYS; day++) {
            DailyReport report = (DailyReport) reports.get(day).value();
            report.setNewDeaths(deaths.apply(day));
            report.setParent(parent);
        }
        return reports;
    }

    private static List<Report> feed(String region, IntFunction<Long> deaths) {
        return feed(region, "North", day -> 1000, deaths);
    }

    private static BatchAnalysis batch(List<?>... reports) {
        return analysed(settings("ascertainment.fatality=0.01"), reports);
    }

    private static List<Ascertainment> rows(BatchAnalysis batch, String region) {
        return batch.rows(Catalogue.ASCERTAINMENT).stream()
                .filter(row -> row.getRegion().equals(region))
                .toList();
    }

    private static Ascertainment last(BatchAnalysis batch, String region) {
        List<Ascertainment> rows = rows(batch, region);
        return rows.get(rows.size() - 1);
    }

    private static void assertRightWhereGiven(List<Ascertainment> rows) {
        assertThat(rows.stream().map(Ascertainment::getRecent).filter(Objects::nonNull))
                .isNotEmpty()
                .allSatisfy(recent -> assertThat(recent).isCloseTo(0.25, within(0.015)));
    }

    @Test
    void givesNoFigureIfBlanksMayBeInTheNextCountAndTheRightOneIfTheyAreSaidToBe() {
        List<Report> weekly = feed("A", day -> day % 7 == 6 ? 280L : null);
        assertThat(rows(batch(weekly), "A")).allMatch(row -> row.getAscertainment() == null || row.getDeaths() <= 280);
        assertThat(last(batch(weekly), "A").getReason()).contains("--gaps next");
        Fixtures.with(day -> day.setSpan(Span.since_previous), weekly);
        assertThat(last(batch(weekly), "A").getRecent()).isCloseTo(0.25, within(0.005));
    }

    @Test
    void letsASingleBlankDropOut() {
        Ascertainment row = last(batch(feed("A", day -> day == 280 ? null : 40L)), "A");
        assertThat(row.getRecent()).isCloseTo(0.25, within(0.001));
        assertThat(row.getReason()).isNull();
    }

    @Test
    void leavesOutTheTimeInWhichAChildLacksDeathsAtEveryLevel() {
        List<Report> north = Fixtures.with(
                day -> day.setNewCases(null),
                feed("North", "Land", day -> 0, day -> null).subList(0, 1));
        for (boolean stops : List.of(true, false)) {
            BatchAnalysis batch =
                    batch(north, feed("A", day -> 40L), feed("B", day -> day < 150 == stops ? 40L : null));
            for (String sum : List.of("North", "Land")) {
                assertRightWhereGiven(rows(batch, sum));
                assertThat(last(batch, sum).getReason()).contains("some of its children report cases but no deaths");
            }
            assertThat(Fixtures.alerts(batch, AlertRule.LOW_ASCERTAINMENT)).isEmpty();
        }
        assertThat(rows(batch(north, feed("A", day -> 40L), feed("B", day -> null)), "Land"))
                .isNotEmpty()
                .allMatch(row -> row.getAscertainment() == null);
    }

    @Test
    void takesNoFirstRunningTotalForOneDaysCount() {
        List<Report> late = feed("A", null, day -> 1000L * (day + 240), day -> 40L * (day + 240));
        List<Ascertainment> rows = rows(batch(Fixtures.with(day -> day.setSpan(Span.cumulative), late)), "A");
        assertRightWhereGiven(rows);
        assertThat(rows).allMatch(row -> row.getAscertainment() == null || row.getAscertainment() > 0.22);

        List<Report> lateDeaths = feed("A", null, day -> 1000L * (day + 1), day -> day < 260 ? null : 40L * (day + 1));
        assertThat(last(batch(Fixtures.with(day -> day.setSpan(Span.cumulative), lateDeaths)), "A")
                        .getAscertainment())
                .isCloseTo(0.25, within(0.005));
    }
}
