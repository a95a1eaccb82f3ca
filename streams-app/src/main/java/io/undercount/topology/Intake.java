package io.undercount.topology;

import io.undercount.avro.Rejected;
import io.undercount.connectors.ReportSink;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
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

    /** The rows of one file. */
    public final class Delivery implements ReportSink {
        private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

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
                    new ProducerRecord<>(topic.name(), key, cluster.codec().encode(topic, value)),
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
