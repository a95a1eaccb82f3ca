package io.undercount.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.Fixtures;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.TopicCodec;
import io.undercount.settings.Settings;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.schedule.AnalysisProcessor;
import io.undercount.topology.internal.store.CheckpointStore;
import io.undercount.topology.internal.store.DirtySubjects;
import io.undercount.topology.internal.store.LoadStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The production topology under Kafka's test driver, with everything that it has sent. */
final class DrivenService implements AutoCloseable {
    private final TopicCodec codec = new TopicCodec(BareSerde.class, Map.of());
    private final Map<ResultKind<?>, List<KeyValue<String, byte[]>>> sent = new HashMap<>();
    private final Map<ResultKind<?>, SortedMap<String, SpecificRecord>> standing = new HashMap<>();
    private final Map<String, TestInputTopic<String, byte[]>> inputs = new HashMap<>();
    private final Settings settings;
    private TopologyTestDriver driver;
    private Path folder;

    DrivenService(Settings settings) {
        this.settings = settings;
        start(newFolder());
    }

    private static Path newFolder() {
        return Path.of("target/test-state", UUID.randomUUID().toString());
    }

    private void start(Path stateDir) {
        folder = stateDir;
        inputs.clear();
        Properties properties = new Properties();
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
        properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        driver = new TopologyTestDriver(topology(settings), properties);
    }

    /** Abandons the topology, and starts another on a copy of the stores, so that all that was only in memory is lost. */
    void restart() throws IOException {
        driver.getAllStateStores().values().forEach(StateStore::close);
        Catalogue.KINDS.forEach(this::records);
        Path copy = newFolder();
        org.apache.commons.io.FileUtils.copyDirectory(folder.toFile(), copy.toFile());
        start(copy);
    }

    /** They take effect once {@link #record} says so. */
    DrivenService send(String load, List<?> reports) {
        RecordHeaders headers = new RecordHeaders();
        headers.add(Catalogue.LOAD_HEADER, load.getBytes(UTF_8));
        reports.stream()
                .map(Fixtures::report)
                .forEach(report -> input(report.topic().name())
                        .pipeInput(new TestRecord<>("", codec.encode(report.topic(), report.value()), headers)));
        return this;
    }

    private TestInputTopic<String, byte[]> input(String topic) {
        return inputs.computeIfAbsent(
                topic, name -> driver.createInputTopic(name, new StringSerializer(), new ByteArraySerializer()));
    }

    DrivenService record(Load load) {
        sendBytes(Catalogue.LOADS.topic(), codec.encode(Catalogue.LOADS.topic(), load));
        return this;
    }

    DrivenService record(String load, LoadState state, int rows) {
        return record(Load.newBuilder()
                .setLoadId(load)
                .setSource("")
                .setSha256("")
                .setAt(Instant.EPOCH)
                .setState(state)
                .setRows(rows)
                .build());
    }

    DrivenService erase(Subject subject) {
        input(Wiring.BARRIERS).pipeInput(SubjectMessage.ERASE_PREFIX + subject.key(), new byte[0]);
        return this;
    }

    /** Throws away the checkpoints of the subjects whose keys have a prefix. */
    DrivenService loseCheckpoints(String prefix) {
        keys(CheckpointStore.NAME).stream()
                .filter(key -> key.startsWith(prefix))
                .forEach(store(CheckpointStore.NAME)::delete);
        return this;
    }

    List<String> keys(String store) {
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> scan = store(store).all()) {
            scan.forEachRemaining(entry -> keys.add(entry.key));
        }
        return keys;
    }

    static Topology topology(Settings settings) {
        PatientCodec codec = new PatientCodec(new TopicCodec(BareSerde.class, Map.of()), () -> false);
        return SurveillanceTopology.build(
                new Analysis(settings),
                codec,
                Clock.systemUTC(),
                new Meters(new io.micrometer.core.instrument.simple.SimpleMeterRegistry()),
                1);
    }

    DrivenService send(List<?> reports) {
        reports.stream()
                .map(Fixtures::report)
                .forEach(report -> sendBytes(report.topic(), codec.encode(report.topic(), report.value())));
        return this;
    }

    void sendBytes(Topic<?> topic, byte[] value) {
        input(topic.name()).pipeInput("a key that means nothing", value);
    }

    /** Lets time pass until nothing awaits analysis. */
    DrivenService settle() {
        do {
            driver.advanceWallClockTime(Duration.ofSeconds(2));
        } while (has(DirtySubjects.NAME, "dirty/") || has(DirtySubjects.NAME, "inbox/") || has(LoadStore.NAME, "due/"));
        return this;
    }

    private boolean has(String name, String prefix) {
        try (KeyValueIterator<String, byte[]> scan = store(name).prefixScan(prefix, new StringSerializer())) {
            return scan.hasNext();
        }
    }

    KeyValueStore<String, byte[]> store(String name) {
        return driver.getKeyValueStore(name);
    }

    /** Of all that is stored, and so of the changelogs' records and the contributions. */
    int largestValue() {
        IntSummaryStatistics sizes = new IntSummaryStatistics();
        for (String name : AnalysisProcessor.STORES) {
            try (KeyValueIterator<String, byte[]> scan = store(name).all()) {
                scan.forEachRemaining(entry -> sizes.accept(entry.value.length));
            }
        }
        return sizes.getMax();
    }

    DrivenService pass(Duration time) {
        driver.advanceWallClockTime(time);
        return this;
    }

    private List<KeyValue<String, byte[]>> records(ResultKind<?> kind) {
        List<KeyValue<String, byte[]>> records = sent.computeIfAbsent(kind, unused -> new ArrayList<>());
        for (KeyValue<String, byte[]> record : driver.createOutputTopic(
                        kind.topic().name(), new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList()) {
            records.add(record);
            standing.computeIfAbsent(kind, unused -> new TreeMap<>(Keys.ORDER))
                    .compute(
                            record.key,
                            (key, old) -> record.value == null ? null : codec.decode(kind.topic(), record.value));
        }
        return records;
    }

    int count(ResultKind<?> kind) {
        return records(kind).size();
    }

    int count() {
        return Catalogue.KINDS.stream().mapToInt(this::count).sum();
    }

    /** Every message, in order. */
    <V extends SpecificRecord> List<V> log(ResultKind<V> kind) {
        return records(kind).stream()
                .map(record -> codec.decode(kind.topic(), record.value))
                .toList();
    }

    /** What a consumer is left with. */
    <V extends SpecificRecord> List<V> rows(ResultKind<V> kind) {
        records(kind);
        return standing.getOrDefault(kind, new TreeMap<>()).values().stream()
                .map(kind.topic().type()::cast)
                .toList();
    }

    @Override
    public void close() {
        driver.close();
    }
}
