package io.undercount.topology;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** The store partitions that are being rebuilt from their changelogs. */
final class Restorations implements StateRestoreListener {
    private final Set<TopicPartition> running = ConcurrentHashMap.newKeySet();

    /** A thread that dies in mid-restore does not say so. */
    void clear() {
        running.clear();
    }

    int count() {
        return running.size();
    }

    @Override
    public void onRestoreStart(TopicPartition partition, String store, long from, long to) {
        running.add(partition);
    }

    @Override
    public void onBatchRestored(TopicPartition partition, String store, long offset, long records) {
        running.add(partition);
    }

    @Override
    public void onRestoreEnd(TopicPartition partition, String store, long records) {
        running.remove(partition);
    }

    @Override
    public void onRestoreSuspended(TopicPartition partition, String store, long records) {
        running.remove(partition);
    }
}
