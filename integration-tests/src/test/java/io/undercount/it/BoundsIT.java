package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No input stops the service, even in a small heap. */
class BoundsIT {
    private static final Map<String, String> SMALL_HEAP =
            Map.of("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC");

    @Test
    @Fault
    void takesOrRefusesEachHardInputAndGoesOn() throws IOException {
        try (Served service = new Served(Scratch.folder(), SMALL_HEAP, new Object[] {})) {
            Program.Ended century = Program.undercount(
                            "load", "--wait", "--server", service.url(), "--cases", HardInputs.mistypedCentury())
                    .end()
                    .succeeded();
            assertThat(century.err()).contains("1916-03-03 of 'Town' lies 110 years");

            service.load("--sari", HardInputs.revisions(90_000));

            byte[] workbook = Files.readAllBytes(HardInputs.workbookOfLongTexts());
            assertThat(service.request(
                                    "POST", "/api/v1/feeds/cases", workbook, "Content-Type", "application/octet-stream")
                            .body())
                    .contains("MB of memory", "-Xmx");
            service.load("--sari", Outbreak.file("Next"));
            assertThat(service.get("/api/v1/sari-weeks?region=Revised").body()).contains("\"total\":90000");
            assertThat(service.get("/api/v1/inventories?region=Land&date=2026-03-02")
                            .body())
                    .contains("\"confirmed\":4");
            assertThat(service.get("/api/v1/alerts?region=Next").body()).contains("SARI_UNDER_REPORTING");
            assertThat(service.get("/api/v1/alerts").body()).doesNotContain("analysis-failed");
        }
    }

    @Test
    @Fault
    void refusesAFileWhoseIdsAreTakenForPlaces() {
        try (Served service = new Served(Scratch.folder(), SMALL_HEAP, new Object[] {})) {
            String rows = IntStream.range(0, 300_000)
                    .mapToObj(id -> "P" + id + ",2024,1,cases,1\n")
                    .collect(Collectors.joining());
            HttpResponse<String> refusal =
                    service.request("POST", "/api/v1/feeds/sari", "region,epi_year,epi_week,measure,total\n" + rows);

            assertThat(refusal.statusCode()).isEqualTo(400);
            assertThat(refusal.body()).contains("regions, which is the most for its heap");
            assertThat(service.query("sari-weeks")).isEmpty();
        }
    }

    @Test
    @Fault
    void answersOrPutsOff200ReadersWhileALoadGoesThrough() {
        ExecutorService readers = Executors.newFixedThreadPool(200);
        try (Served service = new Served(
                Scratch.folder(), Map.of("JAVA_OPTS", "-Xmx512m -XX:TieredStopAtLevel=1"), new Object[] {})) {
            service.load("--sari", towns());
            List<String> routes = List.of(
                    "sari-weeks?limit=50000",
                    "sari-weeks",
                    "sari-weeks?format=csv",
                    "sari-weeks?format=xlsx",
                    "sari-weeks?as_of=2024-06-01",
                    "undercounts?by=year",
                    "forecasts",
                    "alerts",
                    "situation",
                    "briefing",
                    "story?region=T1",
                    "bulletin",
                    "alerts/board",
                    "reports?region=T1",
                    "loads");
            HttpClient http = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .executor(readers)
                    .build();
            List<CompletableFuture<HttpResponse<Void>>> replies = IntStream.range(0, 200)
                    .mapToObj(i -> http.sendAsync(
                            HttpRequest.newBuilder(
                                            URI.create(service.url() + "/api/v1/" + routes.get(i % routes.size())))
                                    .timeout(Duration.ofMinutes(4))
                                    .build(),
                            HttpResponse.BodyHandlers.discarding()))
                    .toList();

            service.load("--sari", Outbreak.file("Next"));

            assertThat(replies.stream().map(CompletableFuture::join))
                    .anyMatch(reply -> reply.statusCode() == 200)
                    .allMatch(reply -> reply.statusCode() == 200
                            || (reply.statusCode() == 503
                                    && reply.headers().firstValue("Retry-After").isPresent()));
            assertThat(service.get("/health/readiness").statusCode()).isEqualTo(200);
            assertThat(service.get("/api/v1/alerts?region=Next").body()).contains("SARI_UNDER_REPORTING");
            assertPagesJoin(service);
        } finally {
            readers.shutdownNow();
        }
    }

    @Test
    void keepsAKeyThatIsHeldToARegionFromMovingIt() {
        String key = "north-0123456789abcdef";
        try (Served service = new Served(
                "--set",
                "access.key.north.secret=" + key,
                "--set",
                "access.key.north.roles=read,feed",
                "--set",
                "access.key.north.regions=North*",
                "--set",
                "region.alias.Northold=North")) {
            BiFunction<String, Integer, Integer> send = (parent, week) -> service.request(
                            "POST",
                            "/api/v1/feeds/sari",
                            "region,parent,epi_year,epi_week,measure,total\nNorth,%s,2024,%d,cases,5\n"
                                    .formatted(parent, week),
                            "X-API-Key",
                            key)
                    .statusCode();

            assertThat(List.of(send.apply("Land", 1), send.apply("Land", 2), send.apply("", 3)))
                    .allMatch(status -> status < 300);
            assertThat(send.apply("Elsewhere", 4)).isEqualTo(403);
            BiFunction<String, String, Integer> post =
                    (feed, rows) -> service.request("POST", "/api/v1/feeds/" + feed, rows, "X-API-Key", key)
                            .statusCode();
            String weeks = "region,parent,age_group,epi_year,epi_week,measure,total\n";
            String cases = "case_id,region,parent,date\n";
            assertThat(post.apply("hcw", cases + "North:1,North,Land,2024-01-01"))
                    .isEqualTo(200);
            assertThat(List.of(
                            post.apply("sari", weeks + "North,Elsewhere,0-14,2024,4,cases,1"),
                            post.apply("sari", weeks + "Northold,Elsewhere,,2024,4,cases,1"),
                            post.apply("sari", weeks + "North,Elsewhere,,2024,4,cases,1\nNorth,,,2025,1,cases,1"),
                            post.apply("hcw", cases + "North:2,North,Elsewhere,2024-01-02")))
                    .containsOnly(403);
            service.request("POST", "/api/v1/sync", "", "X-API-Key", key);
            assertThat(Json.parse(service.get("/api/v1/sari-weeks?region=Land", "X-API-Key", key)
                            .body()))
                    .hasSize(3);
        }
    }

    private static void assertPagesJoin(Served service) {
        HttpResponse<String> page = service.get("/api/v1/sari-weeks?limit=2500&fields=region,week");
        JsonNode next = Json.parse(
                service.get(page.headers().firstValue("Link").orElseThrow().replaceAll("<(.*)>.*", "$1"))
                        .body());
        assertThat(Json.parse(page.body())).hasSize(2500);
        assertThat(next.get(0))
                .isEqualTo(Json.parse(service.get("/api/v1/sari-weeks?limit=2501&fields=region,week")
                                .body())
                        .get(2500));
    }

    private static Path towns() {
        Random random = new Random(1);
        return Scratch.file(
                "towns.csv",
                "region,epi_year,epi_week,measure,total\n"
                        + IntStream.range(0, 270 * 208)
                                .mapToObj(i -> "T%d,%d,%d,cases,%d\n"
                                        .formatted(i / 208, 2021 + i % 208 / 52, 1 + i % 52, 90 + random.nextInt(20)))
                                .collect(Collectors.joining()));
    }
}
