package io.undercount.topology.internal;

import io.undercount.topology.Cluster;
import io.undercount.topology.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** A task that one instance does for all: the one that its consumer group gives a topic's first partition. */
public final class LeaderTask implements AutoCloseable {
    private final BackgroundTask election;

    /** The work is interrupted when it passes to another instance. */
    public LeaderTask(Cluster cluster, String name, BackgroundTask.Work work) {
        election = new BackgroundTask("the election for " + name, () -> stand(cluster, name, work));
    }

    private static void stand(Cluster cluster, String name, BackgroundTask.Work work) {
        BackgroundTask task = null;
        KafkaConsumer<String, byte[]> consumer = cluster.member(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG, cluster.group(name),
                ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, CooperativeStickyAssignor.class.getName()));
        try {
            consumer.subscribe(List.of(Topics.SOURCES));
            while (true) {
                consumer.poll(Duration.ofMillis(250));
                boolean elected = consumer.assignment().contains(new TopicPartition(Topics.SOURCES, 0));
                if (task == null && elected) {
                    task = new BackgroundTask(name, work);
                } else if (task != null && !elected) {
                    task.close();
                    task = null;
                }
            }
        } finally {
            BackgroundTask.release(task);
            BackgroundTask.release(consumer);
        }
    }

    @Override
    public void close() {
        election.close();
    }
}
