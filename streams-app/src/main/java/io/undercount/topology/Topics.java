package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import io.undercount.settings.Settings;
import io.undercount.topology.internal.ErasureLog;
import io.undercount.topology.internal.TopicPlan;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.schedule.AnalysisProcessor;
import io.undercount.topology.internal.store.OutboxStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** Which topics the service needs, and how wide they are. */
public final class Topics {
    /** What the service's own sources have sent. */
    public static final String SOURCES = "undercount.internal.sources";

    /** How long a deleted row stays visible as a tombstone. */
    public static final Duration TOMBSTONES = TopicPlan.TOMBSTONES;

    private final Admin admin;
    private final Settings settings;

    Topics(Admin admin, Settings settings) {
        this.admin = admin;
        this.settings = settings;
    }

    /** Those of Kafka Streams too, since it would ask for settings that some clusters forbid. The class is internal, and may change. */
    public static List<TopicPlan> plans(Settings settings, int partitions) {
        List<TopicPlan> plans = new ArrayList<>();
        for (Topic<?> topic : Catalogue.TOPICS) {
            plans.add(
                    topic.retention() == Topic.Retention.FOREVER
                            ? TopicPlan.keptWhole(topic.name(), partitions)
                            : TopicPlan.compacted(topic.name(), partitions));
        }
        plans.addAll(List.of(
                TopicPlan.compacted(Wiring.CONTRIBUTIONS, partitions).compressed(),
                TopicPlan.compacted(SOURCES, 1),
                TopicPlan.compacted(ErasureLog.TOPIC, 1),
                TopicPlan.compacted(InitialPartitionCounts.TOPIC, 1),
                TopicPlan.keptAnHour(Wiring.BARRIERS, partitions),
                TopicPlan.keptAnHour(Wiring.BARRIER_ACKS, 1),
                TopicPlan.repartition(ofStreams(settings, "by-subject-repartition"), partitions),
                TopicPlan.compacted(changelog(settings, OutboxStore.NAME), partitions)));
        AnalysisProcessor.STORES.forEach(store -> plans.add(
                TopicPlan.compacted(changelog(settings, store), partitions).compressed()));
        return plans;
    }

    /** Returns the partitions over which subjects are spread. That number is fixed when the topics are first created. */
    int ensure(Cluster cluster) {
        Set<String> existing = Cluster.answer(admin.listTopics().names(), "list the topics");
        int partitions = Stream.of(ofStreams(settings, "by-subject-repartition"), Wiring.CONTRIBUTIONS)
                .filter(existing::contains)
                .findFirst()
                .map(topic -> partitionsOf(admin, List.of(topic)).size())
                .orElseGet(() -> settings.get(Cluster.PARTITIONS));
        List<TopicPlan> plans = plans(settings, partitions);
        new TopicCreator(admin, settings).ensure(plans, existing);
        widen();
        List<String> keyed = plans.stream()
                .map(TopicPlan::name)
                .filter(name -> !Wiring.INPUTS.contains(name))
                .toList();
        cluster.initialPartitionCounts()
                .putAll(InitialPartitionCounts.of(
                        cluster, describe(admin, keyed).values()));
        return partitions;
    }

    /** Follows an operator who has added partitions. Kafka Streams makes a task for each, which needs its changelogs, and its barrier. */
    synchronized void widen() {
        List<String> checking = Stream.concat(Wiring.INPUTS_AND_LOADS.stream(), Stream.of(Wiring.BARRIERS))
                .toList();
        widen(checking, List.of(Wiring.BARRIERS, changelog(settings, OutboxStore.NAME)));
        widen(
                List.of(Wiring.CONTRIBUTIONS),
                AnalysisProcessor.STORES.stream()
                        .map(store -> changelog(settings, store))
                        .toList());
    }

    private void widen(List<String> sources, List<String> followers) {
        Map<String, Integer> widths = new HashMap<>();
        describe(
                        admin,
                        Stream.concat(sources.stream(), followers.stream())
                                .distinct()
                                .toList())
                .forEach((name, topic) -> widths.put(name, topic.partitions().size()));
        int widest = sources.stream()
                .mapToInt(topic -> widths.getOrDefault(topic, 0))
                .max()
                .orElseThrow();
        for (String topic : followers) {
            if (widths.getOrDefault(topic, 0) < widest) {
                try {
                    Cluster.answer(
                            admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(widest)))
                                    .all(),
                            "widen " + topic);
                } catch (ServiceException e) {
                    // Another instance may have been first.
                    if (!(requireNonNull(e.getCause()).getCause() instanceof InvalidPartitionsException)) {
                        throw e;
                    }
                }
            }
        }
    }

    private static String changelog(Settings settings, String store) {
        return ofStreams(settings, store + "-changelog");
    }

    private static String ofStreams(Settings settings, String name) {
        return StreamsProperties.application(settings.family(Cluster.KAFKA)) + "-" + name;
    }

    /** A broker may need a moment to learn of a topic that has just been created. */
    public static Map<String, TopicDescription> describe(Admin admin, Collection<String> topics) {
        for (int tries = 1; ; tries++) {
            try {
                return Cluster.answer(admin.describeTopics(topics).allTopicNames(), "describe " + topics);
            } catch (ServiceException e) {
                if (tries == 50
                        || !(requireNonNull(e.getCause()).getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
                Utils.sleep(100);
            }
        }
    }

    public static List<TopicPartition> partitionsOf(Admin admin, Collection<String> topics) {
        return describe(admin, topics).values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(info -> new TopicPartition(topic.name(), info.partition())))
                .toList();
    }

    /** The ends of the partitions of these topics that hold anything. */
    public static Map<TopicPartition, Long> ends(Admin admin, Collection<String> topics, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitionsOf(admin, topics).forEach(partition -> request.put(partition, OffsetSpec.latest()));
        Map<TopicPartition, Long> ends = new HashMap<>();
        Cluster.answer(
                        admin.listOffsets(request, new ListOffsetsOptions(isolation))
                                .all(),
                        "read offsets")
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        ends.values().removeIf(end -> end == 0);
        return ends;
    }
}
