package io.undercount.connectors.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Severity;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a mock of Kafka's consumer, and a receiver that answers as told. */
class WebhookSinkTest {
    private static final TopicPartition PARTITION =
            new TopicPartition(Catalogue.ALERTS.topic().name(), 0);

    private final List<Instant> calls = new CopyOnWriteArrayList<>();
    private final MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest");

    /** What an earlier run has committed. With it, both messages are of one alert. */
    private Map<TopicPartition, OffsetAndMetadata> before = Map.of();

    /** Runs until the sink has polled so often, or has committed both of two alerts. */
    private void run(Map<String, String> options, int mostPolls, int... statuses) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            calls.add(Instant.now());
            exchange.getResponseHeaders().add("Retry-After", "1");
            exchange.sendResponseHeaders(statuses[Math.min(calls.size(), statuses.length) - 1], -1);
            exchange.close();
        });
        server.start();
        consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
        consumer.schedulePollTask(() -> {
            consumer.rebalance(List.of(PARTITION));
            consumer.commitSync(before);
        });
        consumer.schedulePollTask(() -> IntStream.range(0, 2)
                .forEach(i -> consumer.addRecord(new ConsumerRecord<>(
                        PARTITION.topic(),
                        0,
                        i,
                        System.currentTimeMillis(),
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        "key",
                        new byte[] {(byte) i},
                        new RecordHeaders(),
                        Optional.empty()))));
        consumer.schedulePollTask(() -> endAfter(mostPolls));
        Map<String, String> given = new HashMap<>(options);
        given.put("url", "http://127.0.0.1:" + server.getAddress().getPort());
        WebhookSink sink = new WebhookSink(
                new Webhook("w", given),
                consumer,
                bytes -> Optional.of(new Alert(
                        "id" + (before.isEmpty() ? bytes[0] : 0),
                        AlertRule.DATA_QUALITY,
                        AlertState.ACTIVE,
                        1L,
                        Severity.WARNING,
                        "A",
                        null,
                        "2020-01-01",
                        "2020-01-01",
                        false,
                        "text",
                        Map.of())),
                () -> {});
        try {
            assertThatThrownBy(sink::run).isInstanceOf(WakeupException.class);
        } finally {
            server.stop(0);
        }
    }

    private void endAfter(int polls) {
        Utils.sleep(50);
        if (polls == 0 || committed() == 2) {
            consumer.wakeup();
        }
        consumer.schedulePollTask(() -> endAfter(polls - 1));
    }

    private long committed() {
        OffsetAndMetadata next = consumer.committed(Set.of(PARTITION)).get(PARTITION);
        return next == null ? 0 : next.offset();
    }

    @Test
    void stopsAtGoneAndKeepsItsPlace() throws IOException {
        run(Map.of(), 30, 410);
        assertThat(calls).hasSize(1);
        assertThat(committed()).isZero();
    }

    @Test
    void waitsAsLongAsItIsAsked() throws IOException {
        run(Map.of(), 600, 429, 204);
        assertThat(calls).hasSize(3);
        assertThat(calls.get(1)).isAfter(calls.get(0).plusSeconds(1));
        assertThat(Webhook.retryAfter("Fri, 31 Dec 1999 23:59:59 GMT", Instant.parse("1999-12-31T23:49:59Z")))
                .hasMinutes(10);
    }

    @Test
    void sendsAChatOneMessageASecond() throws IOException {
        run(Map.of("format", "slack", "digest", "false"), 600, 200);
        assertThat(calls).hasSize(2);
        assertThat(calls.get(1)).isAfter(calls.get(0).plusSeconds(1));
    }

    /** The first message may have been muted, or outside the filters of its time. */
    @ParameterizedTest
    @CsvSource({"id0, 0", "other, 1"})
    void tellsAChatAfterARestartOfWhatItHasNotHeard(String followed, int posts) throws IOException {
        before = Map.of(PARTITION, new OffsetAndMetadata(1, FollowedAlerts.metadataOf(List.of(followed))));
        run(Map.of("format", "slack", "digest", "false"), 10, 200);

        assertThat(calls).hasSize(posts);
        assertThat(FollowedAlerts.in(
                        consumer.committed(Set.of(PARTITION)).get(PARTITION).metadata()))
                .hasValueSatisfying(alerts -> assertThat(alerts.has("id0")).isTrue());
    }
}
