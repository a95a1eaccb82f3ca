package io.undercount.it;

import static io.undercount.it.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What consumers and operators rely on, on one open service. */
class OperationsIT {
    private static final Path DOCKER = Needs.ROOT.resolve("docker");
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private static Served service;

    @BeforeAll
    static void start() {
        service = new Served();
        send("First");
        service.load("--cases", Scratch.file("cases.csv", "region,date,new_cases\n=1+1,2020-03-01,5\n"));
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    private static void send(String region) {
        service.load("--sari", Scratch.file("sari.csv", RelaysIT.recent(region, true)));
    }

    /** The lines of a stream, up to the first that has a text. */
    private static List<String> streamUpTo(String text, String query, String lastEvent) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(service.url() + "/api/v1/alerts/stream" + query))
                .header("Last-Event-ID", lastEvent)
                .build();
        List<String> read = new ArrayList<>();
        try (Stream<String> lines = HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()) {
            assertThat(lines.peek(read::add).anyMatch(line -> line.contains(text)))
                    .isTrue();
        }
        return read;
    }

    @Test
    @Timeout(value = Patience.MINUTES, unit = TimeUnit.MINUTES)
    void resumesTheStreamOfAlertsAfterAnEvent() {
        String id = streamUpTo("id:", "", "").get(0).substring("id: ".length());
        send("Second");

        assertThat(streamUpTo("Second", "", id)).noneMatch(line -> line.contains("First"));
        assertThat(streamUpTo("First", "?region=First", "start")).noneMatch(line -> line.contains("Second"));
    }

    @Test
    void followsAlertsThroughAGracefulRestart() {
        try (Program follower =
                Program.undercount("query", "alerts", "--follow", "--format", "json", "--server", service.url())) {
            follower.awaitThat(() -> follower.out().contains("First"));
            service.close();
            assertThat(service.program.err().lines()).singleElement().asString().startsWith("Undercount is ready");
            service.start();
            send("Third");

            follower.awaitThat(() -> follower.out().contains("Third"));
            assertThat(follower.out().lines()).doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:1, Accept: */*, 200",
        "example.org, Accept: */*, 403",
        "127.0.0.1.example.org, Accept: */*, 403",
        "localhost:1, Origin: http://localhost:1, 200",
        "localhost:1, Origin: http://localhost:2, 403",
        "localhost:1, Origin: null, 403"
    })
    void refusesAForeignHostOrOrigin(String host, String header, int status) throws IOException {
        for (String path : List.of("/", "/api/v1/lags", "/registry/subjects", "/health")) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), service.port)) {
                socket.getOutputStream()
                        .write("GET %s HTTP/1.1\r\nHost: %s\r\n%s\r\n\r\n"
                                .formatted(path, host, header)
                                .getBytes(UTF_8));

                assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                        .as(path)
                        .endsWith(" " + status);
            }
        }
    }

    @Test
    void defusesFormulasInCsv() {
        assertThat(service.get("/api/v1/inventories?format=csv&region=%3D1%2B1").body())
                .contains("\n'=1+1,cases");
    }

    @Test
    void describesItselfInValidOpenApiAndAsyncApi() {
        Path openApi = Scratch.file("openapi.yml", service.get("/openapi.yml").body());
        Path asyncApi =
                Scratch.file("asyncapi.yml", service.get("/asyncapi.yml").body());

        Program.Ended checked = new Program(
                        "",
                        Map.of("NODE_PATH", Needs.tool("node_modules").toString()),
                        List.of(
                                "node",
                                Needs.ROOT.resolve("integration-tests/clients/descriptions.cjs"),
                                openApi,
                                asyncApi))
                .end()
                .succeeded();

        assertThat(checked.out())
                .contains("/api/v1/sari-weeks")
                .contains(Catalogue.TOPICS.stream().map(Topic::name).toList());
    }

    @Test
    void hasAComposeFileThatComposeAccepts() {
        assertThat(Program.start(
                                Needs.program("docker-compose"),
                                "-f",
                                DOCKER.resolve("docker-compose.yml"),
                                "config",
                                "--services")
                        .end()
                        .succeeded()
                        .out()
                        .lines())
                .containsExactlyInAnyOrder(
                        "kafka", "registry", "connect", "undercount-1", "undercount-2", "prometheus", "grafana");
    }

    @Test
    void givesPrometheusDataForEveryPanelAndRule() throws IOException {
        Path shipped = DOCKER.resolve("prometheus/prometheus.yml");
        Program.start(Needs.program("promtool"), "check", "config", shipped)
                .end()
                .succeeded();
        Path rules = DOCKER.resolve("prometheus/rules.yml");
        List<String> queries =
                new ArrayList<>(Json.parse(Scratch.read(DOCKER.resolve("grafana/dashboards/undercount.json")))
                        .findValuesAsText("expr"));
        new YAMLMapper()
                .readTree(rules.toFile())
                .findValuesAsText("expr")
                .forEach(rule -> queries.add(rule.replaceFirst(" (>|==) \\d+$", "")));
        Path config = Scratch.file(
                "prometheus.yml",
                Scratch.read(shipped)
                        .replace("15s", "1s")
                        .replace("rules.yml", rules.toString())
                        .replace(
                                "/run/secrets/read-key",
                                Scratch.file("key", "none").toString())
                        .replace("undercount-1:8080, undercount-2:8080", "'127.0.0.1:" + service.port + "'"));
        String address = "127.0.0.1:" + ReservedPorts.next();

        try (Program prometheus = Program.start(
                Needs.program("prometheus"),
                "--config.file=" + config,
                "--web.listen-address=" + address,
                "--storage.tsdb.path=" + Scratch.folder())) {
            prometheus.awaitThat(() -> prometheus.err().contains("ready to receive"));
            await().until(() -> !values(address, "up == 1").isEmpty());
            send("Scraped");
            for (String query : queries) {
                await().untilAsserted(() -> assertThat(values(address, query))
                        .as(query)
                        .isNotEmpty()
                        .doesNotContain("NaN"));
            }
        }
        assertThat(queries).hasSizeGreaterThan(15);
        assertThat(service.get("/prometheus").body()).doesNotContain("Scraped");
    }

    private static List<String> values(String prometheus, String query) {
        URI url = URI.create("http://" + prometheus + "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8));
        return Json.parse(HTTP.sendAsync(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString())
                        .join()
                        .body())
                .findValues("value")
                .stream()
                .map(sample -> sample.get(1).asText())
                .toList();
    }
}
