package io.undercount.topology;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.ledger.Filing;
import io.undercount.avro.Rejected;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import io.undercount.schemas.Topic;
import java.nio.ByteBuffer;
import java.time.Clock;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Decodes and checks each input record. A good one goes on under its subject's key; a bad one, to the rejects. */
final class CheckReports extends ContextualProcessor<byte[], byte[], String, Outgoing> {
    /** Stands for the repartition topic, whose real name is up to Kafka Streams. */
    static final String FILED = "filed";

    /** With these, a reject still fits Kafka's usual limit of a megabyte. */
    private static final int MOST_VALUE_BYTES = 900_000;

    private static final int MOST_KEY_BYTES = 50_000;
    private static final int MOST_REASON_CHARS = 2_000;

    private final PatientCodec codec;
    private final Clock clock;
    private final Meters meters;
    private final Flood flood;

    CheckReports(PatientCodec codec, Clock clock, Meters meters, Flood flood) {
        this.flood = flood;
        this.meters = meters;
        this.codec = codec;
        this.clock = clock;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata origin = context().recordMetadata().orElseThrow();
        Topic<?> topic = Catalogue.topic(origin.topic()).orElseThrow();
        Filing filing;
        try {
            filing = Analysis.file(checked(topic, record.value()));
        } catch (BadReportException e) {
            reject(record, origin, e.reason());
            meters.countRejected(Catalogue.feedOf(topic));
            return;
        }
        flood.count(context().currentSystemTimeMs());
        meters.countTaken(Catalogue.feedOf(topic));
        forward(filing.subject().key(), FILED, filing.toBytes());
    }

    private Report checked(Topic<?> topic, byte @Nullable [] bytes) {
        if (bytes == null) {
            throw new BadReportException("the record has no value; to withdraw a count, report it as null");
        }
        SpecificRecord report;
        try {
            report = codec.decode(topic, bytes);
        } catch (ServiceException stopping) {
            throw stopping;
        } catch (RuntimeException e) {
            throw new BadReportException(ServiceException.rootMessage(e));
        }
        ReportRules.check(report, clock.instant());
        return new Report(topic, report);
    }

    private void reject(Record<byte[], byte[]> record, RecordMetadata origin, String reason) {
        Rejected rejected = Rejected.newBuilder()
                .setPlace("%s partition %d offset %d".formatted(origin.topic(), origin.partition(), origin.offset()))
                .setReason(reason.substring(0, Math.min(reason.length(), MOST_REASON_CHARS)))
                .setTopic(origin.topic())
                .setPartition(origin.partition())
                .setOffset(origin.offset())
                .setKey(head(record.key(), MOST_KEY_BYTES))
                .setValue(head(record.value(), MOST_VALUE_BYTES))
                .setTruncated(length(record.key()) > MOST_KEY_BYTES || length(record.value()) > MOST_VALUE_BYTES)
                .build();
        Topic<Rejected> topic = Catalogue.REJECTED.topic();
        forward(Catalogue.REJECTED.keyOf(rejected), topic.name(), codec.encode(topic, rejected));
    }

    private static @Nullable ByteBuffer head(byte @Nullable [] bytes, int most) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    private void forward(String key, String topic, byte[] bytes) {
        context()
                .forward(new Record<>(key, new Outgoing(topic, bytes), context().currentSystemTimeMs()));
    }
}
