package io.undercount.analysis;

import static io.undercount.Fixtures.alerts;
import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.analysedOn;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.PathogenWeek;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.schemas.Catalogue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A parent says what its children do not report. */
class PartialSumsTest {
    private static List<SariReport> child(String region, Consumer<SariReport> change) {
        List<SariReport> reports = weeks(region, "2021-W01", 0, counts(156, week -> week < 150 ? 100 : 300));
        reports.forEach(change.andThen(week -> week.setParent("Land")));
        return reports;
    }

    @Test
    void namesTheChildrenThatLackAMeasure() {
        BatchAnalysis batch = analysed(
                settings(),
                child("A", week -> {}),
                child("B", week -> {}),
                child("A", week -> week.setMeasure(Measure.deaths)));

        assertThat(batch.rows(Catalogue.SARI_WEEKS))
                .filteredOn(row -> row.getRegion().equals("Land"))
                .extracting(SariWeek::getMeasure, SariWeek::getChildrenMissing, SariWeek::getReason)
                .containsOnly(tuple(Measure.cases, 0, null), tuple(Measure.deaths, 1, "the total lacks B"));
    }

    @Test
    void namesAPathogenThatTooFewReport() {
        BatchAnalysis batch = analysed(
                settings(),
                child("A", week -> week.setConfirmedByPathogen(Map.of("influenza", week.getTotal() - 100))),
                child("B", week -> {}));

        assertThat(alerts(batch, AlertRule.UNEXPLAINED_EXCESS))
                .filteredOn(alert -> alert.getRegion().equals("Land"))
                .singleElement()
                .extracting(Alert::getSummary)
                .asString()
                .contains("too few of its regions report influenza for a sum");
    }

    /** ISO weeks are numbered one ahead of epi weeks throughout 2026. */
    @Test
    void namesASilentSeriesLastWeekInItsOwnCalendar() {
        List<SariReport> iso = Fixtures.reportedOn("2026-10-13", weeks("A", "2026-W38", 0, 5, 5, 5, 5));
        iso.forEach(week -> week.setCalendar(Calendar.iso));

        assertThat(alerts(analysedOn("2026-12-01", settings(), iso), AlertRule.SILENT_FEED))
                .singleElement()
                .satisfies(alert -> assertThat(alert.getSummary()).contains("after 2026-W41"))
                .extracting(Alert::getStart)
                .isEqualTo("2026-W42");
    }

    /** Five equal children peak at 400 each. One lacks that week: it is late if the week is the last, and otherwise silent. */
    @ParameterizedTest
    @ValueSource(ints = {155, 153})
    void fillsInAMissingChildOnce(int peak) {
        List<SariReport> reports = new ArrayList<>();
        for (String name : List.of("A", "B", "C", "D", "E")) {
            List<SariReport> weeks = new ArrayList<>(child(name, week -> {}));
            weeks.get(peak).setTotal(400L);
            if (name.equals("E")) {
                weeks.remove(peak);
            }
            reports.addAll(weeks);
        }

        assertThat(analysed(settings(), reports).rows(Catalogue.SEASONS))
                .filteredOn(row -> row.getRegion().equals("Land") && row.getPathogen() == null)
                .last()
                .satisfies(row -> assertThat(row.getPeak()).isCloseTo(2000, within(20.0)));
    }

    /** Without dates of publication, four children's halved last week only looks incomplete. */
    @Test
    void givesNoNowcastOfASumOfLowerBounds() {
        List<SariReport> reports = new ArrayList<>(child("Late", week -> {}).subList(0, 155));
        for (String name : List.of("A", "B", "C", "D")) {
            List<SariReport> weeks = child(name, week -> {});
            weeks.get(155).setTotal(150L);
            reports.addAll(weeks);
        }

        assertThat(analysed(settings(), reports).rows(Catalogue.SARI_WEEKS))
                .filteredOn(row -> row.getRegion().equals("Land"))
                .last()
                .extracting(SariWeek::getTotal, SariWeek::getProvisional, SariWeek::getNowcast, SariWeek::getComplete)
                .containsExactly(600L, true, null, null);
    }

    /** Of 100 each, A tests 10 and finds 5, and B tests all and finds 10. Pooled, that would be 27 cases. All the doubt is A's. */
    @Test
    void addsUpTheCasesOfChildrenThatTestAtDifferentRates() {
        BatchAnalysis batch = analysed(
                settings(),
                child("A", week -> {
                    week.setTested(10L);
                    week.setConfirmed(5L);
                }),
                child("B", week -> {
                    week.setTested(100L);
                    week.setConfirmed(10L);
                }));

        assertThat(batch.rows(Catalogue.PATHOGEN_WEEKS))
                .filteredOn(row -> row.getRegion().equals("Land"))
                .first()
                .satisfies(row -> assertThat(row.getEstimatedHigh())
                        .isEqualTo(batch.rows(Catalogue.PATHOGEN_WEEKS).get(0).getEstimatedHigh() + 10))
                .extracting(PathogenWeek::getTested, PathogenWeek::getConfirmed, PathogenWeek::getEstimated)
                .containsExactly(110L, 15L, 60.0);
    }
}
