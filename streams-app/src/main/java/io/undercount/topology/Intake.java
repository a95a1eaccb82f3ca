package io.undercount.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.avro.Load;
import io.undercount.avro.Rejected;
import io.undercount.connectors.ReportSink;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.Wiring;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes reports to their topics, and rejected rows to theirs. */
public final class Intake implements AutoCloseable {
    private final Cluster cluster;
    private final Producer<String, byte[]> producer;

    public Intake(Cluster cluster) {
        this.cluster = cluster;
        producer = cluster.producer();
    }

    public Delivery delivery() {
        return new Delivery();
    }

    /** For rows that take effect only once their load is {@linkplain #record recorded} as loaded. */
    public Delivery delivery(String load) {
        return new Delivery(List.of(new RecordHeader(Catalogue.LOAD_HEADER, load.getBytes(UTF_8))));
    }

    /** Returns once Kafka has it. */
    public void record(Load load) {
        put(Catalogue.LOADS, load.getLoadId(), load);
    }

    /** Writes one of the service's own records, or deletes it if that is null. Returns once Kafka has it. */
    public <V extends SpecificRecord> void put(ResultKind<V> kind, String key, @Nullable V row) {
        byte[] value = row == null ? null : cluster.codec().encode(kind.topic(), row);
        Cluster.answer(
                producer.send(new ProducerRecord<>(kind.topic().name(), key, value)), "record " + key + " in " + kind);
    }

    /**
     * Asks for the stored reports whose keys have these prefixes to be erased, and returns once Kafka has the requests.
     *
     * @deprecated This leaves no record, so a replay brings the reports back. Use the service's route for erasure.
     */
    @Deprecated
    public void erase(Collection<String> prefixes) {
        prefixes.stream()
                .map(prefix -> producer.send(
                        new ProducerRecord<>(Wiring.BARRIERS, SubjectMessage.ERASE_PREFIX + prefix, new byte[0])))
                .toList()
                .forEach(sent -> Cluster.answer(sent, "ask for an erasure"));
    }

    /** The rows of one file. */
    public final class Delivery implements ReportSink {
        private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
        private final List<Header> headers;

        public Delivery() {
            this(List.of());
        }

        private Delivery(List<Header> headers) {
            this.headers = headers;
        }

        @Override
        public void accept(Report report) {
            send(report.topic(), report.key(), report.value());
        }

        @Override
        public void reject(Rejected row) {
            send(Catalogue.REJECTED.topic(), Catalogue.REJECTED.keyOf(row), row);
        }

        @SuppressWarnings("FutureReturnValueIgnored")
        private void send(Topic<?> topic, String key, SpecificRecord value) {
            throwIfFailed();
            producer.send(
                    new ProducerRecord<>(
                            topic.name(), null, key, cluster.codec().encode(topic, value), headers),
                    (sent, problem) -> failure.compareAndSet(null, problem));
        }

        /** Returns once Kafka has every row. */
        public void complete() {
            producer.flush();
            throwIfFailed();
        }

        private void throwIfFailed() {
            Exception problem = failure.get();
            if (problem != null) {
                throw new ServiceException("Kafka has not taken every row, so send the file again", problem);
            }
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
