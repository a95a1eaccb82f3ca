package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.Analysis;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import java.time.Clock;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Branched;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.RecordContext;
import org.apache.kafka.streams.state.Stores;

/** The wiring. Stored state and internal topics are known by the names given here, so none may change. */
public final class SurveillanceTopology {
    private SurveillanceTopology() {}

    /** Subjects are spread over {@code partitions}. */
    public static Topology build(Analysis analysis, PatientCodec codec, Clock clock, Meters meters, int partitions) {
        StreamsBuilder builder = new StreamsBuilder();
        Flood flood = Flood.ofInstance();
        for (String store : AnalyseSubjects.STORES) {
            builder.addStateStore(Stores.keyValueStoreBuilder(
                            Stores.persistentKeyValueStore(store), Serdes.String(), Serdes.ByteArray())
                    .withCachingEnabled());
        }

        Map<String, KStream<String, Outgoing>> checked = builder.stream(
                        Catalogue.INPUTS.stream().map(Topic::name).toList(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("reports-in"))
                .process(() -> new CheckReports(codec, clock, meters, flood), Named.as("check"))
                .split(Named.as("checked-"))
                .branch((key, checkedReport) -> checkedReport.topic().equals(CheckReports.FILED), Branched.as("good"))
                .defaultBranch(Branched.as("bad"));
        requireNonNull(checked.get("checked-bad")).to(SurveillanceTopology::topicOf, sink("rejects-out"));

        KStream<String, Mail> filings = requireNonNull(checked.get("checked-good"))
                .mapValues(Outgoing::bytes, Named.as("unwrap"))
                .merge(builder.stream(Topics.BARRIERS, source("barriers-in")), Named.as("with-barriers"))
                .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                        .withName("by-subject")
                        .withNumberOfPartitions(partitions)
                        .withStreamPartitioner(new BySubject<>()))
                .mapValues(Mail::ofFiling, Named.as("read-filing"));

        builder.stream(Topics.CONTRIBUTIONS, source("contributions-in"))
                .mapValues(Mail::ofContribution, Named.as("read-contribution"))
                .merge(filings, Named.as("mail"))
                .process(
                        () -> new AnalyseSubjects(analysis, codec, meters, flood),
                        Named.as("analyse"),
                        AnalyseSubjects.STORES.toArray(String[]::new))
                .to(SurveillanceTopology::topicOf, sink("results-out"));
        return builder.build();
    }

    private static Consumed<String, byte[]> source(String name) {
        return Consumed.with(Serdes.String(), Serdes.ByteArray()).withName(name);
    }

    private static Produced<String, Outgoing> sink(String name) {
        return Produced.with(Serdes.String(), Outgoing.serde()).withName(name).withStreamPartitioner(new BySubject<>());
    }

    private static String topicOf(String key, Outgoing outgoing, RecordContext context) {
        return outgoing.topic();
    }
}
