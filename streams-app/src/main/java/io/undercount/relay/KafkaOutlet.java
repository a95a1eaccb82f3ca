package io.undercount.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.connectors.source.Outlet;
import io.undercount.schemas.Keys;
import io.undercount.schemas.Topic;
import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import io.undercount.topology.internal.BackgroundTask;
import io.undercount.topology.internal.RetryingCodec;
import io.undercount.topology.internal.SinglePartition;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends a source's records, and keeps its memory in a compacted topic, for whichever instance runs it next. */
final class KafkaOutlet implements Outlet, AutoCloseable {
    private final String source;
    private final String prefix;

    private final RetryingCodec codec;
    private final Producer<String, byte[]> producer;
    private final Map<String, String> stored = new HashMap<>();
    private final Map<String, String> earlier = new HashMap<>();
    private final Map<String, String> unstored = new HashMap<>();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** A source has a new memory for each {@code generation}, which starts at 0. */
    KafkaOutlet(String source, int generation, Cluster cluster, RetryingCodec codec) {

        this.codec = codec;
        this.source = source;
        prefix = Keys.prefix(source + (generation == 0 ? "" : "#" + generation));
        SinglePartition.read(cluster, Topics.SOURCES, (key, page) -> keep(key, new String(page, UTF_8)));
        producer = cluster.producer();
    }

    private void keep(String key, String content) {
        String owner = Keys.parts(key).get(0);
        if (owner.equals(source) || owner.startsWith(source + "#")) {
            (key.startsWith(prefix) ? stored : earlier).put(key.substring(key.indexOf('/') + 1), content);
        }
    }

    /** A source asks for each page once, and then holds it itself. */
    @Override
    public Map<String, String> recall(Set<String> pages) {
        return pages.stream().filter(stored::containsKey).collect(Collectors.toMap(page -> page, stored::remove));
    }

    @Override
    public Map<String, String> recallEarlier(Set<String> pages) {
        return pages.stream().filter(earlier::containsKey).collect(Collectors.toMap(page -> page, earlier::get));
    }

    @Override
    public void send(Topic<?> topic, String key, SpecificRecord value, String page, String content) {
        produce(topic.name(), key, codec.encode(topic, value));
        remember(page, content);
    }

    /** It is stored at the next flush. */
    void remember(String page, String content) {
        unstored.put(page, content);
    }

    /** The records first: a crash in between sends them again, with the same dates. */
    void flush() {
        awaitKafka();
        unstored.forEach((page, content) -> produce(Topics.SOURCES, prefix + page, content.getBytes(UTF_8)));
        unstored.clear();
        awaitKafka();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void produce(String topic, String key, byte[] value) {
        producer.send(new ProducerRecord<>(topic, key, value), (sent, problem) -> failure.compareAndSet(null, problem));
    }

    private void awaitKafka() {
        producer.flush();
        Exception problem = failure.get();
        if (problem != null) {
            throw new ServiceException("Kafka has not taken every row", problem);
        }
    }

    @Override
    public void close() {
        BackgroundTask.release(() -> producer.close(Duration.ofSeconds(2)));
    }
}
