package io.undercount.connectors.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.undercount.avro.Mute;
import io.undercount.avro.Severity;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A seeded mix of alerts, mutes, extensions, lifts and failed calls, with a restart after each message. */
class MutesTest {
    private static final TopicPartition PARTITION =
            new TopicPartition(Catalogue.ALERTS.topic().name(), 0);

    private final List<Notice> topic = new ArrayList<>();
    private final List<Mute> mutes = new ArrayList<>();
    private final Set<Integer> posted = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean failsOnce = new AtomicBoolean();
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();

    private void runSink(int port) {
        MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest");
        consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
        consumer.schedulePollTask(() -> {
            consumer.rebalance(List.of(PARTITION));
            consumer.commitSync(committed);
        });
        consumer.schedulePollTask(() -> IntStream.range(0, topic.size())
                .forEach(i -> consumer.addRecord(new ConsumerRecord<>(
                        PARTITION.topic(),
                        0,
                        i,
                        topic.get(i).raised().toEpochMilli(),
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        "key",
                        new byte[] {(byte) i},
                        new RecordHeaders(),
                        Optional.empty()))));
        consumer.schedulePollTask(() -> endOnceCommitted(consumer, Instant.now().plusSeconds(5)));
        assertThatThrownBy(new WebhookSink(
                        new Webhook("w", Map.of("url", "http://127.0.0.1:" + port)),
                        consumer,
                        bytes -> Optional.of(topic.get(bytes[0]).alert()),
                        () -> {},
                        new AlertContext(null, region -> mutes, alert -> List.of(), name -> name))::run)
                .isInstanceOf(WakeupException.class);
        committed = consumer.committed(Set.of(PARTITION));
    }

    private void endOnceCommitted(MockConsumer<String, byte[]> consumer, Instant latest) {
        OffsetAndMetadata next = consumer.committed(Set.of(PARTITION)).get(PARTITION);
        if ((next != null && next.offset() == topic.size()) || Instant.now().isAfter(latest)) {
            consumer.wakeup();
        }
        consumer.schedulePollTask(() -> endOnceCommitted(consumer, latest));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void sendsNothingMutedAndEveryRise(int seed) throws IOException {
        Random random = new Random(seed);
        HttpServer server = DeliveryTest.answering(body -> {
            if (failsOnce.getAndSet(false)) {
                return 503;
            }
            posted.add(Integer.valueOf(StringUtils.substringBetween(body, "message ", ".")));
            return 204;
        });
        Map<String, Severity> standing = new HashMap<>();
        Map<String, Severity> accepted = new HashMap<>();
        Set<Integer> due = new HashSet<>();
        Instant start = Instant.ofEpochMilli(System.currentTimeMillis());
        try {
            for (int step = 0; step < 20; step++) {
                Instant now = start.plusSeconds(step);
                if (random.nextInt(3) == 0) {
                    mutes.clear();
                    if (random.nextInt(3) > 0) {
                        mutes.add(new Mute(
                                "A",
                                null,
                                LocalDate.parse("2100-01-01"),
                                null,
                                now.minusMillis(1),
                                null,
                                standing.values().stream()
                                        .max(Severity::compareTo)
                                        .orElse(null)));
                        accepted = new HashMap<>(standing);
                    }
                }
                String id = "id" + random.nextInt(5);
                Severity severity = Severity.values()[
                        Math.min(2, standing.getOrDefault(id, Severity.INFO).ordinal() + random.nextInt(5) / 3)];
                standing.put(id, severity);
                Severity worstMuted = mutes.isEmpty() ? null : mutes.get(0).getSeverity();
                accepted.putIfAbsent(
                        id, worstMuted != null && worstMuted.compareTo(severity) < 0 ? worstMuted : severity);
                if (mutes.isEmpty() || severity.compareTo(accepted.get(id)) > 0) {
                    due.add(step);
                }
                topic.add(new Notice(DeliveryTest.alert(id, step, severity, "message " + step + "."), now));
                failsOnce.set(random.nextInt(15) == 0);

                runSink(server.getAddress().getPort());

                assertThat(posted).as("step " + step).isEqualTo(due);
            }
        } finally {
            server.stop(0);
        }
    }
}
