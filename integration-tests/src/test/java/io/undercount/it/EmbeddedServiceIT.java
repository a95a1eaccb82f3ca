package io.undercount.it;

import static io.undercount.it.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.serde.RegistryClient;
import io.undercount.topology.Cluster;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What needs nothing but a JDK, and the outside clients. */
class EmbeddedServiceIT {
    private static Served service;

    @BeforeAll
    static void start() {
        service = new Served("--set", Outbreak.RUPTURE);
        service.load("--sari", Outbreak.file("São Paulo / 1"));
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @Test
    void isHealthy() {
        assertThat(Json.parse(service.get("/health").body()).path("status").asText())
                .isEqualTo("UP");
    }

    @Test
    void answersAQueryForOneRegionFromTheCommandLine() {
        JsonNode rows = Program.undercount(
                        "query",
                        "sari-estimates",
                        "--server",
                        service.url(),
                        "--region",
                        "São Paulo / 1",
                        "--format",
                        "json")
                .end()
                .succeeded()
                .json();
        assertThat(rows).extracting(row -> row.path("rate").asDouble()).containsExactly(3.0);
    }

    @Test
    void pagesThroughAFilter() {
        List<String> weeks = new ArrayList<>();
        String next = "/api/v1/sari-weeks?region=S%C3%A3o+Paulo+%2F+1&total=300&limit=4";
        for (int pages = 0; pages < 2; pages++) {
            HttpResponse<String> page = service.get(next);
            Json.parse(page.body()).forEach(row -> weeks.add(row.path("week").asText()));
            next = page.headers().firstValue("Link").orElse("").replaceAll("<|>.*", "");
        }
        assertThat(weeks).containsExactly("2020-W11", "2020-W12", "2020-W13", "2020-W14", "2020-W15", "2020-W16");
        assertThat(next).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"/api/v1/nothing, 404", "/nothing, 404", "/api/v1/alerts?colour=red, 400", "/api/v1/alerts?limit=0, 400"
    })
    void wordsErrorsAsProblems(String path, int status) {
        HttpResponse<String> response = service.get(path);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
        assertThat(Json.parse(response.body()).path("status").asInt()).isEqualTo(status);
    }

    @Test
    void takesAnUploadWhateverItsDeclaredType() {
        String csv = "region,epi_year,epi_week,measure,total\nUp,2020,1,cases,1\nUp,2020,60,cases,1\n";
        JsonNode receipt = Json.parse(
                service.request("POST", "/api/v1/feeds/sari", csv, "Content-Type", "application/x-www-form-urlencoded")
                        .body());
        assertThat(receipt.path("accepted").asInt()).as(receipt.toString()).isEqualTo(1);
        assertThat(receipt.at("/rejects/0/place").asText()).endsWith(":3");
    }

    @Test
    void waitsForReportsBehindAnOpenTransactionAndNotForAbortedOnes() throws Exception {
        try (KafkaProducer<String, byte[]> agency = new KafkaProducer<>(
                Map.of("bootstrap.servers", service.broker(), "transactional.id", "agency"),
                new StringSerializer(),
                new ByteArraySerializer())) {
            agency.initTransactions();
            agency.beginTransaction();
            for (int partition = 0;
                    partition < agency.partitionsFor(Catalogue.CASES.name()).size();
                    partition++) {
                agency.send(new ProducerRecord<>(Catalogue.CASES.name(), partition, "", new byte[1]))
                        .get();
            }
            service.request("POST", "/api/v1/feeds/cases", "region,date,new_cases\nBehind,2020-03-01,5\n");
            CompletableFuture<Integer> sync = CompletableFuture.supplyAsync(
                    () -> service.request("POST", "/api/v1/sync", "").statusCode());
            await().during(Duration.ofSeconds(2)).until(() -> !sync.isDone());

            agency.abortTransaction();

            assertThat(sync.get()).isEqualTo(204);
            assertThat(service.get("/api/v1/inventories?region=Behind").body()).contains("2020-03-01");
        }
    }

    @Test
    void setsAsideBytesThatAreNotAvro() {
        try (Cluster cluster = service.cluster();
                Producer<String, byte[]> producer = cluster.producer()) {
            producer.send(new ProducerRecord<>("undercount.in.sari", "k", "not Avro".getBytes(UTF_8)));
            producer.send(new ProducerRecord<>("undercount.in.sari", "k", new byte[] {0, 0, 0, 9, 9, 1}));
        }
        service.request("POST", "/api/v1/sync", "");
        assertThat(Json.where(service.query("rejected"), "topic", "undercount.in.sari"))
                .extracting(row -> row.path("value").asText())
                .containsExactlyInAnyOrder("bm90IEF2cm8=", "AAAACQkB");
    }

    @Test
    void refusesAnIncompatibleSchemaWithConfluentsCodes() {
        String body = Rows.JSON.createObjectNode().put("schema", "\"string\"").toString();
        assertThat(service.request(
                                "POST",
                                "/registry/subjects/undercount.in.sari-value/versions",
                                body,
                                "Content-Type",
                                RegistryClient.MEDIA_TYPE)
                        .statusCode())
                .isEqualTo(409);
        assertThat(service.get("/registry/subjects/none/versions/latest").body())
                .contains("40401");
        assertThat(service.get("/registry/schemas/ids/999").body()).contains("40403");
    }

    @Test
    void refusesToShareItsDataFolder() {
        Program.Ended second = Program.undercount(
                        "serve", "--data-dir", service.dataDir, "--port", 0, "--kafka-port", 0)
                .end();
        assertThat(second.code()).isEqualTo(1);
        assertThat(second.err().lines()).singleElement().asString().contains("in use by another Undercount");
    }

    @Test
    void worksWithTheJavaScriptClients() throws IOException {
        Path script = Needs.tool("node_modules").resolveSibling("client.js");
        Files.copy(
                Needs.ROOT.resolve("integration-tests/clients/client.js"), script, StandardCopyOption.REPLACE_EXISTING);
        assertRoundTrip("node", script, "From JavaScript");
    }

    @Test
    void worksWithThePythonClient() {
        String python = "/usr/bin/python3";
        Needs.that(
                Files.exists(Path.of(python))
                        && Program.start(python, "-c", "import confluent_kafka.avro")
                                        .end()
                                        .code()
                                == 0,
                "needs Debian's python3-confluent-kafka, python3-avro and python3-requests");
        assertRoundTrip(python, Needs.ROOT.resolve("integration-tests/clients/client.py"), "From Python");
    }

    private static void assertRoundTrip(String interpreter, Path script, String region) {
        List<Object> command = List.of(interpreter, script, service.broker(), service.url() + "/registry", region);
        JsonNode alert = new Program(Outbreak.reports(region).toString(), Map.of(), command)
                .end()
                .succeeded()
                .json();
        assertThat(alert.path("alert_id").asText()).isEqualTo("SARI_UNDER_REPORTING/" + region + "/cases/2020-W11");
        service.request("POST", "/api/v1/sync", "");
        assertThat(Json.where(service.query("sari-estimates"), "region", region))
                .extracting(row -> row.path("missing").asInt())
                .containsExactly(900);

        // A revision downwards wins only if the client's schema carries its time.
        ArrayNode lower = Outbreak.reports(region);
        ((ObjectNode) lower.get(325)).put("total", 280);
        new Program(lower.toString(), Map.of(), command).end().succeeded();
        service.request("POST", "/api/v1/sync", "");
        assertThat(Json.where(service.query("sari-weeks"), "region", region, "week", "2020-W16", "total", "280"))
                .hasSize(1);
    }
}
