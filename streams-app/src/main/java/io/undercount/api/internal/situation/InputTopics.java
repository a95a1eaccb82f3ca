package io.undercount.api.internal.situation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.TopicCodec;
import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import io.undercount.topology.internal.Wiring;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** Reads the input topics again from their start. */
record InputTopics(Cluster cluster, Admin admin) {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** Visits the reports of some loads. The id is empty for the reports that belong to none. */
    void forEach(Predicate<String> loads, Consumer<Observation> visitor) {
        Map<TopicPartition, Long> ends = Topics.ends(admin, Wiring.INPUTS, IsolationLevel.READ_COMMITTED);
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest", ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000))) {
            consumer.assign(ends.keySet());
            Instant heard = Instant.now();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    Header load = record.headers().lastHeader(Catalogue.LOAD_HEADER);
                    if (record.value() != null
                            && loads.test(
                                    load == null || load.value() == null ? "" : new String(load.value(), UTF_8))) {
                        filingOf(record).ifPresent(visitor);
                    }
                    heard = Instant.now();
                }
                if (heard.plus(PATIENCE).isBefore(Instant.now())) {
                    throw new ServiceException("Kafka does not give the input topics");
                }
            }
        }
    }

    private Optional<Observation> filingOf(ConsumerRecord<String, byte[]> record) {
        Topic<?> topic = Catalogue.topic(record.topic()).orElseThrow();
        try {
            return Optional.of(Observations.of(
                    new Report(topic, cluster.codec().decode(topic, record.headers(), record.value()))));
        } catch (RuntimeException e) {
            if (TopicCodec.isOutage(e)) {
                throw new ServiceException("cannot read the input topics", e);
            }
            // It was rejected when it came.
            return Optional.empty();
        }
    }
}
