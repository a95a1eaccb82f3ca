package io.undercount.topology;

import io.undercount.analysis.Analysis;
import java.time.Clock;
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
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** The wiring. Stored state and internal topics are known by the names given here, so none may change. */
public final class SurveillanceTopology {
    static final String PAGES_OUT = "unwrap";
    static final String REJECTS_OUT = "rejects-out";
    static final String RESULTS_OUT = "results-out";
    static final String CONTRIBUTIONS_OUT = "contributions-out";

    private SurveillanceTopology() {}

    /** Subjects are spread over {@code partitions}. Both processors forward to their children by name. */
    public static Topology build(Analysis analysis, PatientCodec codec, Clock clock, Meters meters, int partitions) {
        StreamsBuilder builder = new StreamsBuilder();
        Flood flood = Flood.ofInstance();
        // The cache is the outbox's alone: were it full of other stores' entries, each put would go to the changelog.
        builder.addStateStore(store(Outbox.STORE).withCachingEnabled());
        AnalyseSubjects.STORES.forEach(name -> builder.addStateStore(store(name)));

        KStream<String, Outgoing> checked = builder.stream(
                        Stream.concat(Topics.INPUTS.stream(), Stream.of(Topics.BARRIERS))
                                .toList(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("reports-in"))
                .process(
                        () -> new CheckReports(codec, clock, meters, flood, partitions),
                        Named.as("check"),
                        Outbox.STORE);
        checked.to(SurveillanceTopology::topicOf, sink(REJECTS_OUT));
        KStream<String, Mail> pages = checked.mapValues(Outgoing::bytes, Named.as(PAGES_OUT))
                .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                        .withName("by-subject")
                        .withNumberOfPartitions(partitions)
                        .withStreamPartitioner(new BySubject<>()))
                .mapValues(Mail::ofPage, Named.as("read-page"));

        KStream<String, Outgoing> findings = builder.stream(
                        Topics.CONTRIBUTIONS,
                        Consumed.with(Serdes.String(), Serdes.ByteArray()).withName("contributions-in"))
                .mapValues(Mail::ofContribution, Named.as("read-contribution"))
                .merge(pages, Named.as("mail"))
                .process(
                        () -> new AnalyseSubjects(analysis, codec, meters, flood),
                        Named.as("analyse"),
                        AnalyseSubjects.STORES.toArray(String[]::new));
        findings.to(SurveillanceTopology::topicOf, sink(RESULTS_OUT));
        findings.to(Topics.CONTRIBUTIONS, sink(CONTRIBUTIONS_OUT).withStreamPartitioner(new BySubject<>()));
        return builder.build();
    }

    private static StoreBuilder<KeyValueStore<String, byte[]>> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.String(), Serdes.ByteArray());
    }

    private static Produced<String, Outgoing> sink(String name) {
        return Produced.with(Serdes.String(), Outgoing.serde()).withName(name);
    }

    private static String topicOf(String key, Outgoing outgoing, RecordContext context) {
        return outgoing.topic();
    }
}
