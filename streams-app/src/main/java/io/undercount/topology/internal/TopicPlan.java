package io.undercount.topology.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * A topic that the service needs.
 *
 * @param required settings without which records would be lost or refused
 * @param wanted settings that it can do without, which some hosted clusters forbid
 */
public record TopicPlan(String name, int partitions, Map<String, String> required, Map<String, String> wanted) {
    /** How long a deleted row stays visible as a tombstone. */
    public static final Duration TOMBSTONES = Duration.ofDays(7);

    /** Without a longest lag, what has been erased could stay in a quiet topic for good. */
    public static final Map<String, String> COMPACTION = Map.of(
            "delete.retention.ms",
            String.valueOf(TOMBSTONES.toMillis()),
            "max.compaction.lag.ms",
            String.valueOf(TOMBSTONES.toMillis()));

    private static final Map<String, String> FOREVER =
            Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1");

    public static TopicPlan compacted(String name, int partitions) {
        return new TopicPlan(name, partitions, Map.of("cleanup.policy", "compact"), COMPACTION);
    }

    public static TopicPlan keptWhole(String name, int partitions) {
        Map<String, String> required = new HashMap<>(FOREVER);
        if (Wiring.INPUTS.contains(name)) {
            // The date of a report is in its payload, so no producer's clock may get it refused.
            required.put("message.timestamp.type", "LogAppendTime");
        }
        return new TopicPlan(name, partitions, required, Map.of());
    }

    /** Kafka Streams deletes what it has read, a segment at a time. */
    public static TopicPlan repartition(String name, int partitions) {
        return new TopicPlan(name, partitions, FOREVER, Map.of("segment.bytes", String.valueOf(50 << 20)));
    }

    public static TopicPlan keptAnHour(String name, int partitions) {
        return new TopicPlan(name, partitions, Map.of(), Map.of("retention.ms", "3600000"));
    }

    /** For a topic that only the service reads, and whose values are written again when little of them has changed. */
    public TopicPlan compressed() {
        Map<String, String> more = new HashMap<>(wanted);
        more.put("compression.type", "zstd");
        return new TopicPlan(name, partitions, required, more);
    }

    public Map<String, String> all() {
        Map<String, String> all = new TreeMap<>(wanted);
        all.putAll(required);
        return all;
    }
}
