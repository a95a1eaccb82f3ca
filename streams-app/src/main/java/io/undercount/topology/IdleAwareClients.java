package io.undercount.topology;

import java.time.Duration;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Kafka Streams' usual clients, but its consumer waits longer while there is nothing to do. Turns of analysis run between polls, so
 * those must be short while there is work. A record ends any wait at once.
 *
 * @param lastTurn by {@link System#nanoTime}
 */
record IdleAwareClients(LongSupplier lastTurn) implements KafkaClientSupplier {
    private static final Duration IDLE_AFTER = Duration.ofSeconds(1);
    private static final Duration IDLE_POLL = Duration.ofMillis(250);

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
            private long lastRecord = System.nanoTime();

            @Override
            public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
                long now = System.nanoTime();
                boolean idle = Math.min(now - lastRecord, now - lastTurn.getAsLong()) > IDLE_AFTER.toNanos();
                ConsumerRecords<byte[], byte[]> records = super.poll(idle && !timeout.isZero() ? IDLE_POLL : timeout);
                lastRecord = records.isEmpty() ? lastRecord : System.nanoTime();
                return records;
            }
        };
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
        return Admin.create(config);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }
}
