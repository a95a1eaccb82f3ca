package io.undercount.topology;

import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** Sends mail to its subject's partition. */
final class BySubject<V> implements StreamPartitioner<String, V> {
    @Override
    @SuppressWarnings("removal") // Deprecated, and still the one method that must be implemented.
    public Optional<Set<Integer>> partitions(String topic, String key, V value, int partitions) {
        return Optional.of(Set.of(Mail.partitionOf(key, partitions)));
    }
}
