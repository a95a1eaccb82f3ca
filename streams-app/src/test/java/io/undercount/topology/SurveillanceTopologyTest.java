package io.undercount.topology;

import static io.undercount.Fixtures.flatYears;
import static io.undercount.Fixtures.reportedOn;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.DailyReport;
import io.undercount.avro.Inventory;
import io.undercount.avro.Rejected;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SurveillanceTopologyTest {
    private static final List<SariReport> OUTBREAK =
            reportedOn("2020-04-20", weeks("A", "2020-W11", 0.25, 200, 240, 280, 320, 360, 400));

    private final DrivenService service = new DrivenService(settings("sari.rupture=2020-W11"));

    @AfterEach
    void stop() {
        service.close();
    }

    private List<Alert> underReporting() {
        return service.log(Catalogue.ALERTS).stream()
                .filter(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                .toList();
    }

    @Test
    void keepsTheNamesThatStoredStateDependsOn() throws IOException {
        String description =
                DrivenService.topology(settings()).describe().toString().replaceAll("\\$\\$Lambda[^)]*", "");
        Files.writeString(Path.of("target/topology.txt"), description.stripTrailing() + "\n");

        assertThat(wordsByLine(description))
                .isEqualTo(wordsByLine(Files.readString(Path.of("src/test/resources/topology.txt"))));
    }

    /** Kafka lists a node's topics and stores in no fixed order. */
    private static List<Set<String>> wordsByLine(String description) {
        return description
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> Set.copyOf(List.of(line.strip().split("[\\s,()\\[\\]]+"))))
                .toList();
    }

    @Test
    void passesOnEveryReportOfABackFill() {
        List<SariReport> reports = Stream.of("A", "B", "C", "D", "E")
                .flatMap(region -> Fixtures.flatYears(region, 100).stream())
                .toList();

        service.send(reports).pass(Duration.ofSeconds(1)).settle();

        assertThat(service.rows(Catalogue.SARI_WEEKS)).hasSameSizeAs(reports);
    }

    @Test
    void touchesOnlyTheInventoriesThatANewDayBearsOn() {
        service.send(Fixtures.days(Catalogue.CASES, "A", "2020-01-01", Fixtures.counts(300, day -> 100 + day)))
                .settle();
        int sent = service.count(Catalogue.INVENTORIES);
        service.send(Fixtures.days(Catalogue.CASES, "A", "2020-10-27", 400)).settle();
        // The day itself and the 13 before it, in the region and in its parent.
        assertThat(service.log(Catalogue.INVENTORIES).stream().skip(sent).map(Inventory::getDate))
                .hasSizeBetween(2, 28)
                .allMatch(date -> date.compareTo("2020-10-14") >= 0);
    }

    @Test
    void raisesSilenceAsTheClockMovesAndResolvesItWhenReportsResume() {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        Consumer<DailyReport> dated =
                report -> report.setReportedAt(Fixtures.at(report.getDate().toString()));
        service.send(Fixtures.with(
                        dated,
                        Fixtures.days(Catalogue.CASES, "A", today.minusDays(9).toString(), 1, 1, 1, 1)))
                .settle();
        assertThat(service.log(Catalogue.ALERTS)).isEmpty();
        service.pass(Duration.ofDays(3)).settle();
        service.send(Fixtures.with(dated, Fixtures.days(Catalogue.CASES, "A", today.toString(), 1)))
                .settle();
        assertThat(service.log(Catalogue.ALERTS))
                .extracting(Alert::getRule, Alert::getState)
                .containsExactly(
                        tuple(AlertRule.SILENT_FEED, AlertState.ACTIVE),
                        tuple(AlertRule.SILENT_FEED, AlertState.RESOLVED));
    }

    @Test
    void raisesUpdatesAndRetractsAnAlertInSequence() {
        service.send(flatYears("A", 100)).send(OUTBREAK).settle();
        service.send(reportedOn("2020-04-27", weeks("A", "2020-W17", 0.25, 500)))
                .settle();
        service.send(reportedOn("2020-04-28", weeks("A", "2020-W11", 0.25, 100, 100, 100, 100, 100, 100, 100)));
        service.send(OUTBREAK).settle();
        assertThat(underReporting())
                .extracting(Alert::getSequence, Alert::getState, Alert::getEnd)
                .containsExactly(
                        tuple(1L, AlertState.ACTIVE, "2020-W16"),
                        tuple(2L, AlertState.ACTIVE, "2020-W17"),
                        tuple(3L, AlertState.RETRACTED, "2020-W17"));
    }

    @Test
    void sendsNothingForAFileThatIsLoadedAgain() {
        int sent = service.send(flatYears("A", 100)).send(OUTBREAK).settle().count();
        service.send(flatYears("A", 100))
                .send(reportedOn("2020-04-21", OUTBREAK))
                .settle();
        assertThat(service.count()).isEqualTo(sent);
    }

    @Test
    void sendsOneWeekForOneMoreOrdinaryWeek() {
        int sent = service.send(flatYears("A", 100)).settle().count(Catalogue.SARI_WEEKS);
        service.send(weeks("A", "2020-W11", 0, 100)).settle();
        assertThat(service.count(Catalogue.SARI_WEEKS)).isEqualTo(sent + 1);
    }

    @Test
    void deletesARowThatNoLongerHolds() {
        assertThat(service.send(flatYears("A", 100)).settle().rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStartWeek)
                .containsExactly((String) null);
        assertThat(service.send(OUTBREAK).settle().rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStartWeek)
                .containsExactly("2020-W11");
    }

    @Test
    void setsBadRecordsAsideWithTheirBytesAndGoesOn() {
        service.sendBytes(Catalogue.SARI, "{}".getBytes(UTF_8));
        service.sendBytes(Catalogue.SARI, null);
        service.send(weeks("A", "2020-W11", 2, 5))
                .send(weeks("A", "2020-W12", 0, 5))
                .settle();
        List<Rejected> rejects = service.log(Catalogue.REJECTED);
        assertThat(rejects).extracting(Rejected::getOffset).containsExactly(0L, 1L, 2L);
        assertThat(rejects.get(0).getValue()).isEqualTo(UTF_8.encode("{}"));
        assertThat(rejects.get(2).getReason()).isEqualTo("confirmed (10) is above total (5)");
        assertThat(service.rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getWeek)
                .containsExactly("2020-W12");
    }

    @Test
    void waitsOutAnOutageRatherThanReject() {
        BareSerde.OUTAGES.set(2);
        service.send(weeks("A", "2020-W12", 0, 5)).settle();
        assertThat(service.log(Catalogue.REJECTED)).isEmpty();
        assertThat(service.rows(Catalogue.SARI_WEEKS)).hasSize(1);
    }
}
