package io.undercount.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.topology.Cluster;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The packaged service, as a process of its own. */
final class Served implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final Path dataDir;
    final int port = ReservedPorts.next();
    final int kafkaPort = ReservedPorts.next();
    Program program;

    private final Path home;
    private final Map<String, String> environment;

    Served(Object... options) {
        this(Scratch.folder(), Map.of(), options);
    }

    Served(Path dataDir, Map<String, String> environment, Object[] options) {
        this(Program.INSTALLED, dataDir, environment, options);
    }

    /** Of the build that is installed in {@code home}. */
    Served(Path home, Path dataDir, Map<String, String> environment, Object[] options) {
        this.home = home;
        this.dataDir = dataDir;
        this.environment = environment;
        start(options);
    }

    void start(Object... options) {
        ClassArchive.made();
        Stream<Object> usual = Stream.of(
                home.resolve("bin/undercount"),
                "serve",
                "--data-dir",
                dataDir,
                "--port",
                port,
                "--kafka-port",
                kafkaPort);
        // Every partition has seven stores to open. The demo and the benchmarks keep the usual number.
        Map<String, String> all = new HashMap<>(Map.of("UNDERCOUNT_TOPICS_PARTITIONS", "2"));
        all.putAll(environment);
        program = new Program("", all, Stream.concat(usual, Stream.of(options)).toList());
        program.awaitThat(() -> program.err().contains("Undercount is ready"));
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    String broker() {
        return "127.0.0.1:" + kafkaPort;
    }

    void load(Object... inputs) {
        Json.of(Stream.concat(Stream.of("load", "--wait", "--server", url()), Stream.of(inputs))
                .toArray());
    }

    JsonNode query(String kind) {
        return Json.of("query", kind, "--server", url());
    }

    HttpResponse<String> get(String path, String... headers) {
        return request("GET", path, "", headers);
    }

    HttpResponse<String> request(String method, String path, String body, String... headers) {
        return request(method, path, body.getBytes(UTF_8), headers);
    }

    HttpResponse<String> request(String method, String path, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + path))
                .timeout(Patience.LIMIT)
                .method(
                        method,
                        body.length == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(body));
        if (headers.length > 0) {
            request.headers(headers);
        }
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    /** Every kind of row, and every alert that stands, equals what {@code analyze} gives for these arguments. */
    void assertEqualsAnalyze(Object... arguments) {
        BatchAnalysis batch = AnalyzeOnce.of(arguments);
        for (ResultKind<?> kind : Catalogue.KINDS) {
            if (!kind.equals(Catalogue.REJECTED)) {
                List<JsonNode> analysed = comparable(Json.parse(Format.JSON.text(
                        List.of(), batch.rows(kind).stream().map(Rows::of).iterator())));
                List<JsonNode> served = comparable(query(kind.name()));
                assertThat(served.size()).as(kind.name()).isEqualTo(analysed.size());
                IntStream.range(0, served.size())
                        .forEach(i -> assertThat(served.get(i)).isEqualTo(analysed.get(i)));
            }
        }
    }

    private static List<JsonNode> comparable(JsonNode rows) {
        return rows.valueStream()
                .filter(row -> !row.path("state").asText().equals("RETRACTED"))
                .filter(row -> !row.path("rule").asText().equals("SILENT_FEED"))
                .<JsonNode>map(row -> ((ObjectNode) row).without("sequence"))
                .toList();
    }

    Cluster cluster() {
        return Topical.cluster(broker(), url() + "/registry");
    }

    @Override
    public void close() {
        program.close();
    }
}
