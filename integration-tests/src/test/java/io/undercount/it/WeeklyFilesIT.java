package io.undercount.it;

import static io.undercount.it.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.Cluster;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** An agency that sends its whole file each week. */
class WeeklyFilesIT {
    private static final String HEADER = "region,epi_year,epi_week,measure,total,reported_at\n";
    private static final Path FOLDER = Scratch.folder();

    private static MailServer mail;
    private static Served service;

    @BeforeAll
    static void start() throws IOException {
        mail = new MailServer();
        // A day that is due now, in a zone where it is about noon.
        ZoneOffset zone = ZoneOffset.ofHours(12 - LocalTime.now(ZoneOffset.UTC).getHour());
        service = new Served("--config", Scratch.file("config.yml", """
            source.office: {feed: sari, settle: 1, folder: %s}
            bulletin.mail.weekly: {url: '%s', from: a@example.org, to: 'gone@example.org, b@example.org', day: %s, zone: '%s', language: pt}
            """.formatted(
                        FOLDER, mail.url(), LocalDate.now(zone).getDayOfWeek(), zone)));
    }

    @AfterAll
    static void stop() throws IOException {
        service.close();
        mail.close();
    }

    private static String rows(String region, String date, int... totals) {
        return IntStream.range(0, totals.length)
                .mapToObj(i -> "%s,2024,%d,cases,%d,%s\n".formatted(region, i + 1, totals[i], date))
                .collect(Collectors.joining());
    }

    private static JsonNode load(String rows) {
        return Json.parse(
                service.request("POST", "/api/v1/feeds/sari", HEADER + rows).body());
    }

    private static void undo(JsonNode load) {
        assertThat(service.request(
                                "POST", "/api/v1/loads/" + load.path("load_id").asText() + "/undo", "")
                        .statusCode())
                .isEqualTo(200);
    }

    private static List<String> get(String route, String... fields) {
        service.request("POST", "/api/v1/sync", "");
        return Json.parse(service.get("/api/v1/" + route).body())
                .valueStream()
                .map(row ->
                        Stream.of(fields).map(field -> row.path(field).asText()).collect(Collectors.joining(" ")))
                .toList();
    }

    @Test
    void writesOnlyWhatDiffersAndStillKnowsWhoSentWhat() {
        JsonNode first = load(rows("Coast", "2024-02-01", 10, 20, 30));
        JsonNode second = load(rows("Coast", "2024-02-08", 10, 20, 33, 40));
        load(rows("Coast", "2024-02-10", 11));
        JsonNode third = load(rows("Coast", "2024-02-15", 10, 20, 33, 44));
        load(rows("Coast", "2024-02-22", 10, 20, 33, 44));

        assertThat(third.path("repeats")).isEqualTo(second.path("load_id"));
        try (Cluster cluster = service.cluster()) {
            assertThat(Topical.records(cluster, Catalogue.SARI))
                    .filteredOn(record -> record.key().contains("Coast"))
                    .hasSize(3 + 2 + 1 + 1);
        }
        assertThat(get("sari-weeks?region=Coast", "total")).containsExactly("10", "20", "33", "44");
        assertThat(get("sari-weeks?region=Coast&as_of=2024-02-11", "total")).containsExactly("11", "20", "33", "40");
        assertThat(get("sari-weeks?region=Coast&as_of=2024-02-16", "total")).containsExactly("10", "20", "33", "44");
        assertThat(service.get("/api/v1/loads/" + third.path("load_id").asText() + "/changes")
                        .body())
                .contains("2024-W01", "2024-W04")
                .doesNotContain("2024-W02");

        undo(first);
        undo(third);

        assertThat(get("sari-weeks?region=Coast", "total")).containsExactly("10", "20", "33", "44");
        assertThat(get("sari-weeks?region=Coast&as_of=2024-02-16", "total")).containsExactly("11", "20", "33", "40");
        assertThat(get("reports?region=Coast&period=2024-W02", "state", "loads"))
                .containsExactly("UNDONE 1", "STANDS 1", "UNDONE 1", "STANDS 1");
    }

    @Test
    void sendsNoErasedRegionAgainAfterASourceIsUndone() throws IOException {
        Files.writeString(FOLDER.resolve("first.csv"), HEADER + rows("Hill", "", 1, 2) + rows("Vale", "", 3, 4));
        await().until(() -> get("sari-weeks?region=Vale", "total").size() == 2);
        service.request("POST", "/api/v1/erase?region=Hill", "");
        Files.writeString(FOLDER.resolve("second.csv"), HEADER + rows("Vale", "", 3, 5));
        await().until(() -> get("sari-weeks?region=Vale", "total").contains("5"));

        undo(Json.where(service.query("loads"), "by", "source:office").get(1));
        await().until(() -> Json.where(service.query("loads"), "by", "source:office", "state", "LOADED")
                        .size()
                == 2);

        assertThat(get("sari-weeks?region=Vale", "total")).containsExactly("3", "4");
        assertThat(get("sari-weeks?region=Hill", "total")).isEmpty();
    }

    @Test
    void listsARegionThatWasOnlyADestination() {
        service.request("POST", "/api/v1/feeds/travel", "date,origin,destination,index\n2024-01-01,Port,Isle,3\n");
        service.request("POST", "/api/v1/erase?region=Isle", "");

        assertThat(get("erasures", "region")).contains("Isle").doesNotContain("Port");
    }

    @Test
    void mailsTheBulletin() throws Exception {
        load(rows("Bay", "2024-02-01", 10, 20, 30));
        await().until(() -> !mail.mails.isEmpty());

        MimeMessage message =
                new MimeMessage(null, new ByteArrayInputStream(mail.mails.get(0).getBytes(UTF_8)));
        assertThat(message.getSubject()).contains("2024-W0");
        assertThat(((Multipart) message.getContent())
                        .getBodyPart(1)
                        .getContent()
                        .toString())
                .contains("<html lang=\"pt\">");
        assertThat(mail.mails).hasSize(1);
    }
}
