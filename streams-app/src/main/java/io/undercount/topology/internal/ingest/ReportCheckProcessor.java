package io.undercount.topology.internal.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.analysis.internal.hierarchy.KnownRegions;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Load;
import io.undercount.avro.Rejected;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import io.undercount.schemas.Topic;
import io.undercount.topology.ServiceException;
import io.undercount.topology.internal.Initializer;
import io.undercount.topology.internal.InputPressure;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.RetryingCodec;
import io.undercount.topology.internal.StageMetrics;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.store.LoadChains;
import io.undercount.topology.internal.store.OutboxStore;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Decodes and checks each input record. A good one goes to its subject's partition; a bad one, to the rejects. */
public final class ReportCheckProcessor extends ContextualProcessor<byte[], byte[], String, Outgoing> {
    private static final Duration LONGEST_WAIT = Duration.ofMillis(100);

    /** With these, a reject still fits Kafka's usual limit of a megabyte. */
    private static final int MOST_VALUE_BYTES = 900_000;

    private static final int MOST_KEY_BYTES = 50_000;
    private static final int MOST_REASON_CHARS = 2_000;

    private static final Pattern LOAD_ID = Pattern.compile("[\\w-]{1,64}");

    private final RetryingCodec codec;
    private final Clock clock;
    private final KnownRegions known;
    private final StageMetrics metrics;
    private final BackfillDetector backfill;
    private final InputPressure pressure;
    private final int partitions;
    private final BiPredicate<Observation, RecordMetadata> erased;
    private PageBatcher outbox;
    private boolean recovered;
    private @Nullable Cancellable flushing;

    public ReportCheckProcessor(
            RetryingCodec codec,
            Clock clock,
            KnownRegions known,
            StageMetrics metrics,
            BackfillDetector backfill,
            InputPressure pressure,
            int partitions,
            BiPredicate<Observation, RecordMetadata> erased) {
        this.erased = erased;
        this.pressure = pressure;
        this.partitions = partitions;
        this.backfill = backfill;
        this.metrics = metrics;
        this.codec = codec;
        this.clock = clock;
        this.known = known;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Outgoing> context) {
        super.init(context);
        outbox = new PageBatcher(new OutboxStore(context), partitions, this::pass);
        recovered = false;
        flushSoon();
    }

    /** A task that is revived keeps its processor and its schedules. */
    @Override
    public void close() {
        stopFlushing();
    }

    private void stopFlushing() {
        if (flushing != null) {
            flushing.cancel();
            flushing = null;
        }
    }

    private void flushSoon() {
        if (flushing == null) {
            flushing = context().schedule(LONGEST_WAIT, PunctuationType.WALL_CLOCK_TIME, now -> {
                outbox().flush();
                stopFlushing();
            });
        }
    }

    /** Nothing can be forwarded while a task is being set up. */
    private PageBatcher outbox() {
        if (!recovered) {
            outbox.recover();
            recovered = true;
        }
        return outbox;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata origin = context().recordMetadata().orElseThrow();
        if (origin.topic().equals(Wiring.BARRIERS)) {
            outbox().flush();
            pass(new String(record.key(), UTF_8), record.value());
            return;
        }
        Topic<?> topic = Catalogue.topic(origin.topic()).orElseThrow();
        if (topic.equals(Catalogue.LOADS.topic())) {
            announce(record, origin);
            return;
        }
        String load = loadOf(record);
        if (load != null) {
            outbox().count(load);
            flushSoon();
        }
        Observation observation;
        try {
            observation = Observations.of(checked(topic, record));
        } catch (BadReportException e) {
            reject(record, origin, e.reason());
            metrics.countRejected(Catalogue.feedOf(topic));
            return;
        }
        if (erased.test(observation, origin)) {
            return;
        }
        metrics.countTaken(Catalogue.feedOf(topic));
        long now = context().currentSystemTimeMs();
        pressure.noteRecord(now);
        if (load != null) {
            outbox().add(observation, load);
            return;
        }
        backfill.count(1, now);
        boolean mayWait = backfill.holds(now, now);
        outbox().add(observation, mayWait);
        if (mayWait) {
            flushSoon();
        }
    }

    private static @Nullable String loadOf(Record<byte[], byte[]> record) {
        org.apache.kafka.common.header.Header header = record.headers().lastHeader(Catalogue.LOAD_HEADER);
        String load = header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
        return isLoadId(load) ? load : null;
    }

    private static boolean isLoadId(String text) {
        return !text.isEmpty() && LOAD_ID.matcher(text).matches();
    }

    /** Tells every partition of a load's new state. */
    private void announce(Record<byte[], byte[]> record, RecordMetadata origin) {
        Load load;
        try {
            load = decoded(Catalogue.LOADS.topic(), record);
        } catch (BadReportException e) {
            reject(record, origin, e.reason());
            return;
        }
        if (isLoadId(load.getLoadId())) {
            LoadChains.Link link = LoadChains.Link.of(load);
            SubjectMessage.LoadEvent event = new SubjectMessage.LoadEvent(
                    load.getLoadId(),
                    load.getState(),
                    load.getRows() - load.getRejected() - load.getRepeatedRows(),
                    link.base(),
                    link.date());
            outbox().toAllPartitions(SubjectMessage.LOAD_PREFIX, event.load(), event.toBytes());
        }
    }

    private Report checked(Topic<?> topic, Record<byte[], byte[]> record) {
        Report report = new Report(topic, decoded(topic, record));
        ReportRules.check(report.value(), clock.instant());
        known.check(report);
        return report;
    }

    private <V extends SpecificRecord> V decoded(Topic<V> topic, Record<byte[], byte[]> record) {
        if (record.value() == null) {
            throw new BadReportException("the record has no value; to withdraw a count, report it as null");
        }
        try {
            return codec.decode(topic, record.headers(), record.value());
        } catch (ServiceException stopping) {
            throw stopping;
        } catch (RuntimeException e) {
            throw new BadReportException(ServiceException.rootMessage(e));
        }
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
        forward(
                Wiring.REJECTS_OUT,
                Catalogue.REJECTED.keyOf(rejected),
                new Outgoing(topic.name(), codec.encode(topic, rejected)));
    }

    private static @Nullable ByteBuffer head(byte @Nullable [] bytes, int most) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    /** The repartition topic's name is up to Kafka Streams. */
    private void pass(String key, byte[] bytes) {
        forward(Wiring.PAGES_OUT, key, new Outgoing("", bytes));
    }

    private void forward(String child, String key, Outgoing value) {
        context().forward(new Record<>(key, value, context().currentSystemTimeMs()), child);
    }
}
