package io.undercount.it;

import static io.undercount.it.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.Cluster;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class RelaysIT {

    /** Six weeks up to the last whole one with an excess of which a sixth is confirmed, or with none. */
    static String recent(String region, boolean outbreak) {
        return IntStream.range(-320, 6)
                .mapToObj(i -> "%s,%s,cases,%s\n"
                        .formatted(
                                region,
                                LocalDate.now(ZoneOffset.UTC).minusWeeks(6 - i),
                                i >= 0 && outbreak ? "400,50" : "100,0"))
                .collect(Collectors.joining("", "region,week,measure,total,confirmed\n", ""));
    }

    private static Program worker(Served service, Path folder, Path offsets) {
        Path plugins =
                Needs.ROOT.resolve("connectors/target/undercount-connect-" + System.getProperty("undercount.version"));
        Path worker = Scratch.file(
                "worker.properties",
                List.of(
                        "bootstrap.servers=" + service.broker(),
                        "listeners=http://127.0.0.1:" + ReservedPorts.next(),
                        "key.converter=org.apache.kafka.connect.json.JsonConverter",
                        "value.converter=org.apache.kafka.connect.json.JsonConverter",
                        "offset.storage.file.filename=" + offsets,
                        "plugin.discovery=service_load",
                        "plugin.path=" + plugins));
        Function<String, Path> connector = feed -> Scratch.file(
                "source.properties",
                List.of(
                        "name=" + feed,
                        "connector.class=io.undercount.connectors.connect.ReportSourceConnector",
                        "key.converter=org.apache.kafka.connect.storage.StringConverter",
                        "value.converter=org.apache.kafka.connect.converters.ByteArrayConverter",
                        "schema.registry.url=" + service.url() + "/registry",
                        "source.feed=" + feed,
                        "source.settle=1",
                        "source.folder=" + folder,
                        "source.files=*." + (feed.equals("sari") ? "csv" : feed)));
        // Without our classes and their libraries, so that the plugin must bring its own.
        String classes = Stream.of(Scratch.read(Path.of("target/classpath")).split(File.pathSeparator))
                .filter(
                        jar -> !Path.of(jar)
                                .getFileName()
                                .toString()
                                .matches(
                                        "(undercount|classes|avro|commons-(csv|io|compress|codec)|fastexcel|juniversal|micronaut).*"))
                .collect(Collectors.joining(File.pathSeparator));
        return Program.start(
                Program.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classes,
                "org.apache.kafka.connect.cli.ConnectStandalone",
                worker,
                connector.apply("sari"),
                connector.apply("cases"),
                connector.apply("signals"));
    }

    /** A source that stops between sending rows and noting that sends the same bytes again. */
    private static long reports(Served service) {
        try (Cluster cluster = service.cluster()) {
            return Topical.records(cluster, Catalogue.SARI).stream()
                    .map(record -> ByteBuffer.wrap(record.value()))
                    .distinct()
                    .count();
        }
    }

    @Test
    void turnsAFileInConnectsFolderIntoASignedWebhookCall() throws Exception {
        Path folder = Scratch.folder();
        Path offsets = Scratch.folder().resolve("offsets");
        try (Receiver receiver = new Receiver(3);
                Served service = new Served(
                        "--set", "webhook.duty.url=" + receiver.url(), "--set", "webhook.duty.secret=between us")) {
            try (Program connect = worker(service, folder, offsets)) {
                Files.writeString(folder.resolve("first.csv"), recent("A", true));
                Files.writeString(folder.resolve("c.cases"), "region,date,new_cases,coverage\nS,2024-03-01,50,0.5\n");
                Files.writeString(
                        folder.resolve("s.signals"),
                        "region,date,signal,value,population\nS,2024-03-01,prevalence,0.01,90000\n");
                connect.awaitThat(() -> !receiver.taken().isEmpty()
                        && service.get("/api/v1/undercounts?region=S").body().contains("coverage, prevalence"));
            }
            assertThat(receiver.taken()).startsWith("A ACTIVE 1");
            Receiver.Call call = receiver.calls.get(3);
            assertThat(call.body())
                    .isEqualTo(receiver.calls.get(0).body())
                    .contains("\"specversion\":\"1.0\"", "SARI_UNDER_REPORTING");
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec("between us".getBytes(UTF_8), "HmacSHA256"));
            String signed = call.headers().getFirst("webhook-id") + "."
                    + call.headers().getFirst("webhook-timestamp") + "." + call.body();
            assertThat(call.headers().getFirst("webhook-signature"))
                    .isEqualTo("v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed.getBytes(UTF_8))));
            try (Program connect = worker(service, folder, offsets)) {
                Files.writeString(folder.resolve("second.csv"), recent("A", false));
                connect.awaitThat(
                        () -> receiver.taken().toString().contains("RETRACTED") && reports(service) >= 326 + 6);
            }
            assertThat(reports(service)).isEqualTo(326 + 6);
        }
    }

    @Test
    void resumesItsOwnSourceAndWebhookAfterACrash() throws IOException {
        Path folder = Scratch.folder();
        try (Receiver receiver = new Receiver(Integer.MAX_VALUE)) {
            Path config = Scratch.file(
                    "config.yml",
                    "source.sari: {feed: sari, settle: 1, folder: %s}\nwebhook.duty: {url: '%s', regions: A}"
                            .formatted(folder, receiver.url()));
            try (Served service = new Served("--config", config)) {
                Files.writeString(folder.resolve("first.csv"), recent("A", true) + recent("B", true));
                await().until(() -> !receiver.calls.isEmpty());
                service.program.kill();
                Files.writeString(folder.resolve("second.csv"), recent("A", false) + recent("B", true));
                receiver.failuresLeft.set(0);
                service.start("--config", config);
                try (Cluster cluster = service.cluster()) {
                    await().untilAsserted(() -> assertToldOfAllUntilRetracted(receiver, cluster));
                }
                assertThat(reports(service)).isEqualTo(2 * 326 + 6);
            }
        }
    }

    /** The receiver must have all that the topic has. */
    private static void assertToldOfAllUntilRetracted(Receiver receiver, Cluster cluster) {
        List<Alert> alerts = Topical.alerts(cluster).stream()
                .filter(alert -> alert.getRegion().equals("A"))
                .toList();
        assertThat(alerts).isNotEmpty().allMatch(alert -> alert.getState() == AlertState.RETRACTED);
        assertThat(receiver.sequences())
                .isEqualTo(alerts.stream()
                        .collect(Collectors.toMap(
                                Alert::getAlertId,
                                alert -> LongStream.rangeClosed(1, alert.getSequence())
                                        .boxed()
                                        .toList())));
    }
}
