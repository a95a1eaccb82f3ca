package io.undercount.topology;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A key-value store whose keys start with their subject's. */
final class Shelf {
    private static final StringSerializer PREFIXES = new StringSerializer();

    private final KeyValueStore<String, byte[]> store;

    Shelf(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    byte @Nullable [] get(String key) {
        return store.get(key);
    }

    /** Null deletes the key. */
    void put(String key, byte @Nullable [] value) {
        store.put(key, value);
    }

    /** The entries under a prefix, by the rest of their keys. */
    SortedMap<String, byte[]> under(String prefix) {
        SortedMap<String, byte[]> entries = new TreeMap<>();
        try (KeyValueIterator<String, byte[]> scan = store.prefixScan(prefix, PREFIXES)) {
            scan.forEachRemaining(entry -> entries.put(entry.key.substring(prefix.length()), entry.value));
        }
        return entries;
    }

    /** The keys of all subjects that have an entry. */
    Set<String> subjects() {
        Set<String> subjects = new LinkedHashSet<>();
        try (KeyValueIterator<String, byte[]> scan = store.all()) {
            scan.forEachRemaining(entry -> subjects.add(Mail.subjectKey(entry.key)));
        }
        return subjects;
    }
}
