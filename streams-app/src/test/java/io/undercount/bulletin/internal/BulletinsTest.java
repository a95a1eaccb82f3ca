package io.undercount.bulletin.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.Fixtures;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.avro.SariReport;
import io.undercount.geography.internal.Geography;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import io.undercount.situation.internal.Curve;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.Published;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A bulletin must never read as an all-clear that it has no grounds for. */
class BulletinsTest {
    /** Three years of 100 cases from 2021-W01, and then an outbreak. Week 156 is 2023-W52. */
    private static List<SariReport> outbreak(String region, int weeks) {
        return Fixtures.weeks(region, "2021-W01", 0, Fixtures.counts(weeks, week -> week < 150 ? 100 : 900));
    }

    private static String bulletin(Stream<List<SariReport>> series) {
        Settings settings = Fixtures.settings();
        HeldReports held = new HeldReports();
        series.flatMap(List::stream)
                .forEach(report ->
                        held.add(new Report(Catalogue.SARI, report).datedAt(Instant.parse("2024-12-01T00:00:00Z"))));
        return new Bulletins(new Analysis(settings), new Geography(settings), settings)
                .html(held, Edition.of("", "", "", settings), LocalDate.parse("2024-12-01"))
                .replaceAll("</?b>", "");
    }

    @Test
    void keepsItsWeekAndItsAlertsWhenOneRowHasAMistypedWeek() {
        String page = bulletin(Stream.of(
                outbreak("North", 156),
                outbreak("South", 156),
                outbreak("East", 156),
                Fixtures.weeks("East", "2024-W32", 0, Fixtures.counts(1, week -> 100))));

        assertThat(page)
                .contains("bulletin, 2023-W52", "North: about 4,800 more")
                .doesNotContain("No alert is active");
    }

    @Test
    void listsTheAlertOfARegionThatHasStoppedReporting() {
        String page = bulletin(Stream.of(
                outbreak("North", 156), Fixtures.weeks("South", "2021-W01", 0, Fixtures.counts(170, week -> 100))));

        assertThat(page).contains("North: about 4,800 more", "No count for this week or the two before (1): North");
    }

    @Test
    void saysWhereTheHistoryIsTooShortForAnAlert() {
        assertThat(bulletin(Stream.of(outbreak("North", 30))))
                .contains("so no excess can be found (1): North", "no proof that there were none")
                .doesNotContain("0 to 0%");
    }

    @Test
    void doesNotCallTheOldAlertOfAStoppedRegionNew() {
        Settings settings = Fixtures.settings();
        HeldReports held = new HeldReports();
        Stream.of(outbreak("Stopped", 151), Fixtures.weeks("South", "2021-W01", 0, Fixtures.counts(160, week -> 100)))
                .flatMap(List::stream)
                .map(week -> new Report(Catalogue.SARI, week))
                .forEach(week -> held.add(
                        week.datedAt(Fixtures.at(week.firstDay().plusDays(9).toString()))));

        assertThat(new Bulletins(new Analysis(settings), new Geography(settings), settings)
                        .html(held, Edition.of("", "", "", settings), LocalDate.parse("2024-02-01")))
                .contains("Stopped: about 800 more")
                .doesNotContain("New alerts");
    }

    @Test
    void namesTheAgeGroupsWhenTheChosenOneHasNoCounts() {
        Settings settings = Fixtures.settings();
        HeldReports held = new HeldReports();
        for (String group : List.of("00-04", "05-14")) {
            outbreak("North", 10).forEach(week -> {
                week.setAgeGroup(group);
                held.add(new Report(Catalogue.SARI, week).datedAt(Instant.parse("2024-12-01T00:00:00Z")));
            });
        }
        Edition edition = Edition.of("", "", "", settings).narrowedTo("0-4", "");

        assertThatThrownBy(() -> new Bulletins(new Analysis(settings), new Geography(settings), settings)
                        .html(held, edition, null))
                .hasMessageEndingWith("no report has the age group '0-4', only 00-04, 05-14");
    }

    @Test
    void neverRoundsACountToNothing() {
        Point week = new Point(
                new EpiWeek(2024, 1), 5, Point.Estimate.NONE, Point.Estimate.NONE, false, Double.NaN, Double.NaN);

        assertThat(Published.of(new Curve(List.of(week)), true, new SmallCounts(5))
                        .latest()
                        .count())
                .isEqualTo(10);
    }

    @Test
    void saysWhenMostOfTheMissedHadANegativeTest() {
        List<SariReport> tested = outbreak("North", 156);
        tested.forEach(week -> {
            week.setTested(week.getTotal());
            week.setConfirmed(week.getTotal() > 100 ? 400L : 0L);
        });

        assertThat(bulletin(Stream.of(tested))).contains("the rest have false negative tests");
    }

    @Test
    void explainsOnlyWhatItsCurveDraws() {
        assertThat(bulletin(Stream.of(outbreak("North", 156))))
                .contains("the grey band")
                .doesNotContain("blue band");
        assertThat(bulletin(Stream.of(outbreak("North", 30))))
                .contains("The solid line")
                .doesNotContain("grey band");
    }

    @Test
    void callsNoRegionRisingWhileItIsBelowItsRange() {
        Function<Integer, String> doublingFrom = least -> bulletin(Stream.of(
                Fixtures.weeks(
                        "North",
                        "2021-W01",
                        0,
                        Fixtures.counts(156, week -> week < 148 ? 10_000 : (int) (least * Math.pow(1.4, week - 148)))),
                Fixtures.weeks("South", "2021-W01", 0, Fixtures.counts(156, week -> 100))));

        assertThat(doublingFrom.apply(10_000)).contains("Rising (1): North");
        assertThat(doublingFrom.apply(100)).doesNotContain("Rising (");
    }
}
