package io.undercount.topology;

import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.Fixtures;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.DailyReport;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.demo.internal.SimulatedDelta;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.avro.specific.SpecificRecord;

/** Every result is a function of the reports and the settings: not of order, duplicates or timing. */
class OneRuleTest {
    @Property(tries = 16, seed = "2020", shrinking = ShrinkingMode.OFF)
    void weeklyResultsEqualAnalyzeInAnyOrder(@ForAll long seed, @ForAll boolean fixedRupture) {
        Random random = new Random(seed);
        List<Object> reports = new ArrayList<>(weekly("A/1", random));
        reports.addAll(weekly("A", random));
        check(fixedRupture ? settings("sari.rupture=2020-W11") : settings(), reports, random);
    }

    @Property(tries = 10, seed = "2020", shrinking = ShrinkingMode.OFF)
    void dailyResultsEqualAnalyzeInAnyOrder(@ForAll long seed) {
        Random random = new Random(seed);
        // Parents change from day to day, and may form a circle.
        List<String> regions = List.of("A", "B", "C", "D", "Old A", "Land");
        Supplier<String> anyRegion = () -> regions.get(random.nextInt(regions.size()));
        List<Object> reports = new ArrayList<>();
        for (String region : regions.subList(0, 5)) {
            for (Topic<DailyReport> feed : List.of(Catalogue.CASES, Catalogue.HCW)) {
                int peak = 25 + random.nextInt(20);
                long[] wave = Fixtures.counts(
                        60 + random.nextInt(30),
                        day -> random.nextInt(9) - 1 + (long) (300 * Math.exp(-Math.pow(day - peak, 2) / 150)));
                List<Report> days = Fixtures.days(feed, region, "2020-02-01", wave);
                Fixtures.with(report -> report.setParent(random.nextInt(4) == 0 ? anyRegion.get() : "Land"), days);
                days.stream()
                        .filter(day -> random.nextInt(15) > 0 && !(feed.equals(Catalogue.HCW) && region.equals("D")))
                        .forEach(reports::add);
            }
        }
        for (int i = 0; i < 80; i++) {
            String date = random.nextInt(6) == 0 ? null : "2020-03-1" + random.nextInt(10);
            reports.add(Fixtures.workerCase(
                    "case " + random.nextInt(40), anyRegion.get(), date, "2020-04-0" + (1 + random.nextInt(3))));
        }
        check(settings("region.alias.Old A=A", "region.merge.C=B"), reports, random);
    }

    @Property(tries = 3, seed = "2020", shrinking = ShrinkingMode.OFF)
    void agesPathogensParentsAndDeathsEqualAnalyzeInAnyOrder(@ForAll long seed) {
        Random random = new Random(seed);
        List<Object> reports = new ArrayList<>();
        // The later simulations revise the earlier ones, at the same time or a week on.
        for (int round = 0; round < 3; round++) {
            String region = round == 0 ? "A" : "B";
            for (Report report : new SimulatedDelta(
                            LocalDate.parse("2024-03-04").plusWeeks(random.nextInt(2)), seed + round)
                    .reports()) {
                report.value().put(0, region);
                Optional.ofNullable(report.value().getSchema().getField("parent"))
                        .ifPresent(parent -> report.value().put(parent.pos(), "Land"));
                if (random.nextInt(40) > 0) {
                    reports.add(report);
                }
            }
        }
        check(settings("ascertainment.fatality=0.01"), reports, random);
    }

    static void check(Settings settings, List<Object> reports, Random random) {

        List<Object> arrivals = new ArrayList<>(reports);
        reports.stream().filter(report -> random.nextInt(5) == 0).forEach(arrivals::add);
        Collections.shuffle(arrivals, random);
        try (DrivenService service = new DrivenService(settings)) {
            for (int from = 0, to; from < arrivals.size(); from = to) {
                to = Math.min(arrivals.size(), from + 1 + random.nextInt(arrivals.size() / 3));
                service.send(arrivals.subList(from, to)).settle();
            }
            assertEqual(service, settings, reports);
        }
    }

    /** With what {@code analyze} finds, for all kinds at once. Its clock stands before all the data, so that it finds nothing silent. */
    static void assertEqual(DrivenService service, Settings settings, List<?>... reports) {
        HeldReports held = new HeldReports();
        Stream.of(reports).flatMap(List::stream).map(Fixtures::report).forEach(held::add);
        Findings fresh = new Findings(Catalogue.KINDS);
        new Batch(new Analysis(settings).methods().runner(), held, LocalDate.EPOCH, Long.MAX_VALUE)
                .run(subject -> true, Catalogue.KINDS, findings -> findings)
                .forEach(fresh::addAll);
        for (ResultKind<?> kind : Catalogue.KINDS) {
            if (!kind.equals(Catalogue.ALERTS)) {
                assertSame(kind, service.rows(kind), fresh.rows(kind));
            }
        }
        assertSame(Catalogue.ALERTS, standing(service.rows(Catalogue.ALERTS)), standing(fresh.rows(Catalogue.ALERTS)));
        assertThat(service.largestValue()).isLessThan(1_000_000);
        Map<String, Long> sequences = new HashMap<>();
        for (Alert alert : service.log(Catalogue.ALERTS)) {
            assertThat(alert.getSequence()).isEqualTo(sequences.merge(alert.getAlertId(), 1L, Long::sum));
        }
    }

    @Property(tries = 10, seed = "2020", shrinking = ShrinkingMode.OFF)
    void childrenThatLackAMeasureEqualAnalyzeInAnyOrder(@ForAll long seed) {
        List<Object> reports = new ArrayList<>();
        for (String series : List.of("A cases", "A deaths", "B cases", "C deaths", "D cases")) {
            SariReport report = Fixtures.week(series.substring(0, 1), new EpiWeek(2024, 5), 10, 1);
            report.setMeasure(Measure.valueOf(series.substring(2)));
            report.setParent("Land");
            report.setReportedAt(Fixtures.at("2024-02-06"));
            reports.add(report);
        }
        check(settings(), reports, new Random(seed));
    }

    private static void assertSame(
            ResultKind<?> kind, List<? extends SpecificRecord> served, List<? extends SpecificRecord> fresh) {
        Map<String, SpecificRecord> expected = new HashMap<>();
        fresh.forEach(row -> expected.put(kind.keyOf(row), row));
        served.forEach(row -> {
            SpecificRecord wanted = expected.remove(kind.keyOf(row));
            if (!row.equals(wanted)) {
                assertThat(row).as(kind.name()).isEqualTo(wanted);
            }
        });
        assertThat(expected).as("the %s that the service lacks", kind).isEmpty();
    }

    /** Only the service knows how many messages an alert took, and which alerts it has had to take back. */
    private static List<Alert> standing(List<Alert> alerts) {
        return alerts.stream()
                .filter(alert -> alert.getState() != AlertState.RETRACTED && alert.getRule() != AlertRule.SILENT_FEED)
                .map(alert -> Alert.newBuilder(alert).setSequence(0).build())
                .toList();
    }

    /** A noisy series with gaps, unknown counts, an outbreak, and revisions that may tie. */
    static List<SariReport> weekly(String region, Random random) {
        List<SariReport> reports = new ArrayList<>();
        int level = 1 << random.nextInt(9);
        int outbreak = 280 + random.nextInt(50);
        for (int i = random.nextInt(40); i < 345; i += random.nextInt(30) == 0 ? 2 : 1) {
            EpiWeek week = WeekCalendar.EPI.plusWeeks(new EpiWeek(2014, 1), i);
            int extra = i >= outbreak && i < outbreak + 25 ? 6 * level : 0;
            do {
                long total = random.nextInt(40) == 0 ? -1 : extra + level + random.nextInt(level + 1);
                SariReport report = Fixtures.week(region, week, total, random.nextInt(extra / 2 + 2) - 1);
                String published = WeekCalendar.EPI
                        .lastDayOf(week)
                        .plusWeeks(random.nextInt(4))
                        .toString();
                report.setReportedAt(random.nextInt(10) == 0 ? null : Fixtures.at(published));
                if (random.nextInt(8) == 0) {
                    report.setStated(List.of("total"));
                    report.setConfirmed(null);
                }
                reports.add(report);
            } while (random.nextInt(4) == 0);
        }
        return reports;
    }
}
