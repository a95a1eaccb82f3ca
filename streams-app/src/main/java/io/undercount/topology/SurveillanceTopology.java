package io.undercount.topology;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.topology.internal.InputPressure;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.RetryingCodec;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.TopicPlan;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.ingest.BackfillDetector;
import io.undercount.topology.internal.ingest.ReportCheckProcessor;
import io.undercount.topology.internal.ingest.SubjectPartitioner;
import io.undercount.topology.internal.schedule.AnalysisProcessor;
import io.undercount.topology.internal.schedule.InstanceBacklog;
import io.undercount.topology.internal.store.CheckpointStore;
import io.undercount.topology.internal.store.OutboxStore;
import java.time.Clock;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.RecordContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** The wiring. Stored state and internal topics are known by the names given here, so none may change. */
public final class SurveillanceTopology {
    private SurveillanceTopology() {}

    /** Subjects are spread over {@code partitions}. Both processors forward to their children by name. */
    public static Topology build(Analysis analysis, PatientCodec patient, Clock clock, Meters meters, int partitions) {
        return build(analysis, patient, clock, meters, partitions, (observation, origin) -> false);
    }

    static Topology build(
            Analysis analysis,
            PatientCodec patient,
            Clock clock,
            Meters meters,
            int partitions,
            BiPredicate<Observation, RecordMetadata> erased) {
        RetryingCodec codec = patient.retrying();
        StreamsBuilder builder = new StreamsBuilder();
        BackfillDetector backfill = BackfillDetector.ofInstance();
        InputPressure pressure = new InputPressure();
        AnalysisProcessor.Instance instance =
                new AnalysisProcessor.Instance(backfill, pressure, new InstanceBacklog(), partitions);
        // The cache is the outbox's alone: were it full of other stores' entries, each put would go to the changelog.
        builder.addStateStore(store(OutboxStore.NAME).withCachingEnabled());
        AnalysisProcessor.STORES.forEach(name -> builder.addStateStore(store(name)));
        builder.addStateStore(store(CheckpointStore.NAME).withLoggingDisabled());

        KStream<String, Outgoing> checked = builder.stream(
                        Stream.concat(Wiring.INPUTS_AND_LOADS.stream(), Stream.of(Wiring.BARRIERS))
                                .toList(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("reports-in"))
                .process(
                        () -> new ReportCheckProcessor(
                                codec,
                                clock,
                                analysis.methods().knownRegions(),
                                meters.ofStages(),
                                backfill,
                                pressure,
                                partitions,
                                erased),
                        Named.as("check"),
                        OutboxStore.NAME);
        checked.to(SurveillanceTopology::topicOf, sink(Wiring.REJECTS_OUT));
        KStream<String, SubjectMessage> pages = checked.mapValues(Outgoing::bytes, Named.as(Wiring.PAGES_OUT))
                .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                        .withName("by-subject")
                        .withNumberOfPartitions(partitions)
                        .withStreamPartitioner(new SubjectPartitioner<>(partitions)))
                .mapValues(SubjectMessage::ofPage, Named.as("read-page"));

        KStream<String, Outgoing> findings = builder.stream(
                        Wiring.CONTRIBUTIONS,
                        Consumed.with(Serdes.String(), Serdes.ByteArray()).withName("contributions-in"))
                .mapValues(SubjectMessage::ofContribution, Named.as("read-contribution"))
                .merge(pages, Named.as("mail"))
                .process(
                        () -> new AnalysisProcessor(analysis, codec, meters.ofStages(), instance),
                        Named.as("analyse"),
                        Stream.concat(AnalysisProcessor.STORES.stream(), Stream.of(CheckpointStore.NAME))
                                .toArray(String[]::new));
        findings.to(SurveillanceTopology::topicOf, sink(Wiring.RESULTS_OUT));
        findings.to(
                Wiring.CONTRIBUTIONS,
                sink(Wiring.CONTRIBUTIONS_OUT).withStreamPartitioner(new SubjectPartitioner<>(partitions)));
        return builder.build();
    }

    private static StoreBuilder<KeyValueStore<String, byte[]>> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
                .withLoggingEnabled(TopicPlan.COMPACTION);
    }

    private static Produced<String, Outgoing> sink(String name) {
        return Produced.with(Serdes.String(), Outgoing.serde()).withName(name);
    }

    private static String topicOf(String key, Outgoing outgoing, RecordContext context) {
        return outgoing.topic();
    }
}
