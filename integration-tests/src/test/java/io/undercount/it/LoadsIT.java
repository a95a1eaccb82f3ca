package io.undercount.it;

import static io.undercount.it.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.internal.loads.LoadWriter;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.topology.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A data manager's mistakes, on one service. Each test has regions of its own. */
class LoadsIT {
    private static final String WEEKS = "region,epi_year,epi_week,measure,total,reported_at\n";

    private static Path inbox;
    private static Served service;

    @BeforeAll
    static void start() {
        inbox = Scratch.folder();
        service = new Served(
                "--config",
                Scratch.file(
                        "loads.yml",
                        "region.merge.Hamlet: County\nregion.known.travel: 'Port; Main*'\nsource.inbox: {feed: sari, settle: 1, folder: %s}"
                                .formatted(inbox)));
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    private static JsonNode run(Object... arguments) {
        return Json.of(Stream.concat(Stream.of(arguments), Stream.of("--server", service.url()))
                .toArray());
    }

    private static JsonNode load(String rows) {
        return run("load", "--wait", "--sari", Scratch.file("sari.csv", WEEKS + rows))
                .get(0);
    }

    private static List<Integer> counts(JsonNode receipt) {
        return Stream.of("new", "changed", "unchanged", "ignored", "rejected")
                .map(field -> receipt.path(field).asInt())
                .toList();
    }

    private static List<Integer> totals(String region) {
        return run("query", "sari-weeks", "--region", region)
                .valueStream()
                .map(week -> week.path("total").asInt())
                .toList();
    }

    @Test
    void saysThatACorrectionWasIgnoredAndWhatToDo() {
        load("Dated,2024,1,cases,100,2024-02-01\nDated,2024,2,cases,100,2024-02-01\nDated,2024,3,cases,7,2024-02-01");
        JsonNode receipt = load(
                "Dated,2024,1,cases,80,2024-02-01\nDated,2024,2,cases,80,2024-02-02\nDated,2024,3,cases,7,2024-02-02\nDated,2024,4,cases,9,2024-02-02");

        assertThat(counts(receipt)).containsExactly(1, 1, 1, 1, 0);
        assertThat(receipt.path("advice").toString())
                .contains("2024-W01: total stays 100 and not 80", "later reported_at");
        assertThat(receipt.path("largest_changes").toString()).contains("Dated sari cases 2024-W02: total 100 to 80");
        assertThat(totals("Dated")).containsExactly(100, 80, 7, 9);
    }

    @Test
    void previewsTellsAndUndoesAnOldFileThatRevertsACorrection() {
        Path old = Scratch.file("old.csv", WEEKS + "Undated,2024,1,cases,100,");
        String first = run("load", "--sari", old).get(0).path("load_id").asText();
        load("Undated,2024,1,cases,80,");
        int loads = service.query("loads").size();

        JsonNode preview = run("load", "--preview", "--wait", "--sari", old).get(0);
        assertThat(preview.path("advice").toString()).contains("loaded before", first, "revert", "total 80 to 100");
        assertThat(service.query("loads")).hasSize(loads);
        assertThat(totals("Undated")).containsExactly(80);

        JsonNode again = run("load", "--wait", "--sari", old).get(0);
        assertThat(((ObjectNode) again.deepCopy())
                        .<JsonNode>without(List.of("load_id", "at", "dated_at", "state", "idempotency_key")))
                .isEqualTo(((ObjectNode) preview)
                        .without(List.of("load_id", "at", "dated_at", "state", "idempotency_key")));
        assertThat(totals("Undated")).containsExactly(100);

        run("undo", "--wait", again.path("load_id").asText());
        assertThat(totals("Undated")).containsExactly(80);
        assertThat(run("history", "--region", "Undated", "--period", "2024-W01")
                        .valueStream()
                        .map(row -> row.path("total") + " " + row.path("state").asText() + " "
                                + Path.of(row.path("source").asText()).getFileName()))
                .containsExactly("100 OUTRANKED old.csv", "80 STANDS sari.csv", "100 UNDONE old.csv");
    }

    @Test
    void namesTheRegionThatANewOneResemblesAndLeavesNoSilenceAfterTheUndo() {
        load("Pernambuco,2024,1,cases,5,");
        JsonNode receipt = load("Pernambucco,2024,2,cases,5,\nPERNAMBUCO,2024,2,cases,5,");

        assertThat(receipt.path("new_regions")).hasToString("[\"PERNAMBUCO\",\"Pernambucco\"]");
        assertThat(receipt.path("advice").toString())
                .contains("region.alias.Pernambucco=Pernambuco", "region.alias.PERNAMBUCO=Pernambuco");

        run("undo", "--wait", receipt.path("load_id").asText());
        assertThat(service.get("/api/v1/overview").body() + Json.where(service.query("alerts"), "state", "ACTIVE"))
                .doesNotContain("Pernambucco");
    }

    @Test
    void keepsRejectedRowsAndHoldsAFeedToItsRegions() {
        Path file = Scratch.file(
                "travel.csv",
                "date,origin,destination,index\n2020-03-01,Port,Mainland,1\n2020-03-01,Prot,Mainland,1\n2020-03-02,Port,Mainland,lots");
        Program.Ended ended = Program.undercount(
                        "load", "--travel", file, "--server", service.url(), "--format", "json")
                .end();
        JsonNode receipt = ended.json().get(0);
        service.request("POST", "/api/v1/sync", "");

        assertThat(ended.code()).isEqualTo(3);
        assertThat(ended.err()).contains("'Prot' is not in region.known", "1 rows accepted, 0 skipped, 2 rejected");
        assertThat(counts(receipt)).containsExactly(1, 0, 0, 0, 2);
        assertThat(run(
                        "query",
                        "rejected",
                        "--where",
                        "load_id=" + receipt.path("load_id").asText()))
                .hasSize(2);
    }

    @Test
    void takesNothingFromASenderThatStallsAndHoldsUpNoOther() throws IOException {
        try (Socket stalled = new Socket(InetAddress.getLoopbackAddress(), service.port)) {
            stalled.getOutputStream()
                    .write(("POST /api/v1/feeds/sari HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\n"
                                    + WEEKS + "Stalled,2024,1,cases,5,\n")
                            .getBytes(UTF_8));
            load("Prompt,2024,1,cases,6,");
            assertThat(totals("Prompt")).containsExactly(6);
        }
        service.request("POST", "/api/v1/sync", "");
        assertThat(totals("Stalled")).isEmpty();
    }

    @Test
    void refusesALoadThatIsCutShort() throws IOException {
        try (LoadWriter rows = new LoadWriter("cut", "0".repeat(64))) {
            rows.accept(new Report(
                    Catalogue.SARI,
                    SariReport.newBuilder()
                            .setRegion("Cut")
                            .setEpiYear(2024)
                            .setEpiWeek(1)
                            .setMeasure(Measure.cases)
                            .setTotal(1L)
                            .build()));
            byte[] whole = rows.open().readAllBytes();
            HttpResponse<String> answer =
                    service.request("POST", "/api/v1/loads", Arrays.copyOf(whole, whole.length - 5));

            assertThat(answer.statusCode()).isEqualTo(400);
            assertThat(answer.body()).contains("cut short");
        }
    }

    @Test
    void erasesARegionAndACase() {
        run(
                "load",
                "--sari",
                Scratch.file("sari.csv", RelaysIT.recent("Secret", true)),
                "--hcw",
                Scratch.file(
                        "hcw.csv", "case_id,region,date\nw1,Secret,2020-03-01\nw2,Ward,2020-03-01\nw3,Ward,2020-03-01"),
                "--wait");
        assertThat(run("query", "alerts", "--region", "Secret")).isNotEmpty();

        assertThat(run("erase", "--region", "Secret").get(0))
                .hasToString("{\"regions\":[\"Secret\"],\"cases\":1,\"origins\":0}");
        run("erase", "--case-id", "w2", "--truncate-inputs");

        for (ResultKind<?> kind : Catalogue.SERVED) {
            assertThat(service.query(kind.name())
                            .valueStream()
                            .filter(row -> !row.path("rule").asText().equals("SILENT_FEED"))
                            .map(JsonNode::toString))
                    .as(kind.name())
                    .noneMatch(row -> row.contains("Secret"));
        }
        assertThat(service.get("/api/v1/alerts/history?region=Secret").body()).doesNotContain("UNDER_REPORTING");
        assertThat(run("history", "--region", "Secret")).isEmpty();
        assertThat(run("history", "--case-id", "w2")).isEmpty();
        assertThat(run("query", "inventories", "--region", "Ward", "--where", "date=2020-03-01")
                        .get(0)
                        .path("confirmed")
                        .asInt())
                .isOne();
        try (Cluster cluster = service.cluster()) {
            assertThat(Topical.records(cluster, Catalogue.HCW_CASES)).isEmpty();
        }
        assertThat(Program.undercount("erase", "--region", "Secret", "--server", service.url())
                        .end()
                        .code())
                .isEqualTo(2);
    }

    @Test
    void undoesASourcesDocumentAndKeepsWhatALaterOneRepeated() throws IOException {
        Files.writeString(inbox.resolve("1.csv"), WEEKS + "Watched,2024,1,cases,1,\nWatched,2024,2,cases,2,\n");
        await().until(() -> totals("Watched").size() == 2);
        Files.writeString(inbox.resolve("2.csv"), WEEKS + "Watched,2024,2,cases,2,\nWatched,2024,3,cases,3,\n");
        await().until(() -> totals("Watched").size() == 3);

        run(
                "undo",
                Json.where(service.query("loads"), "by", "source:inbox")
                        .get(0)
                        .path("load_id")
                        .asText());

        await().untilAsserted(() -> assertThat(totals("Watched")).containsExactly(2, 3));
    }

    @Test
    void showsAMergedPlaceInTheHistoryAndErasesItOnlyByName() {
        load("County,2024,1,cases,50,\nHamlet,2024,1,cases,10,\n");

        assertThat(run("history", "--region", "County").findValuesAsText("total"))
                .containsExactly("50", "10");
        assertThat(service.request("POST", "/api/v1/erase?region=County", "").body())
                .contains("also rest on Hamlet");
        run("erase", "--region", "Hamlet");
        assertThat(totals("County")).containsExactly(50);
        run("erase", "--region", "County");
        assertThat(totals("County")).isEmpty();
    }
}
