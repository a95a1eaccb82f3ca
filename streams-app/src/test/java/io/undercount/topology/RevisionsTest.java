package io.undercount.topology;

import static io.undercount.Fixtures.settings;

import io.undercount.Fixtures;
import io.undercount.avro.SariReport;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The service leaves the weeks before a change as they were, so each input is changed alone, in any year. */
class RevisionsTest {
    private static final int WEEKS = 6 * 52;
    private static final List<List<String>> SERIES =
            List.of(List.of("A", "0-14"), List.of("A", "15+"), List.of("B", ""));

    private static SariReport report(List<String> series, int index, Random random) {
        EpiWeek week = WeekCalendar.EPI.plusWeeks(new EpiWeek(2016, 1), index);
        SariReport report = Fixtures.week(
                series.get(0), week, (index / 12 == 21 ? 400 : 100) + random.nextInt(30), random.nextInt(9));
        report.setAgeGroup(series.get(1).isEmpty() ? null : series.get(1));
        report.setParent("Land");
        report.setTested(50L);
        report.setConfirmedByPathogen(Map.of("rsv", (long) random.nextInt(9)));
        report.setReportedAt(Fixtures.at(WeekCalendar.EPI.lastDayOf(week).toString()));
        return report;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void sendsWhatAnyOneChangeAltersInAnyYear(int seed) {
        Random random = new Random(seed);
        List<SariReport> reports = new ArrayList<>();
        for (int week = 0; week < WEEKS; week++) {
            for (List<String> series : SERIES) {
                reports.add(report(series, week, random));
            }
        }
        List<Consumer<SariReport>> changes = List.of(
                report -> report.setTotal(report.getTotal() + 1),
                report -> report.setTotal(20_000L),
                report -> report.setTotal(null),
                report -> report.setConfirmed(20L),
                report -> report.setTested(60L),
                report -> report.setPopulation(50_000L + random.nextInt(1_000)),
                report -> report.setConfirmedByPathogen(Map.of("rsv", 11L)),
                report -> report.setConfirmedByPathogen(Map.of("influenza", 3L)),
                report -> report.setReportedAt(report.getReportedAt().plus(Duration.ofDays(21))),
                report -> report.setAgeGroup("unknown"));
        try (DrivenService service = new DrivenService(settings())) {
            service.send(reports).settle();
            for (int step = 0; step < 2 * changes.size(); step++) {
                int newest = WEEKS * SERIES.size() - 1;
                int back = random.nextInt(step < changes.size() ? 9 : newest);
                SariReport revised =
                        SariReport.newBuilder(reports.get(newest - back)).build();
                revised.setReportedAt(revised.getReportedAt().plusSeconds(step + 1));
                changes.get(step % changes.size()).accept(revised);
                reports.add(revised);
                OneRuleTest.assertEqual(service.send(List.of(revised)).settle(), settings(), reports);
            }
        }
    }
}
