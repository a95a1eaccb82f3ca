package io.undercount.topology.internal.store;

import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.SubjectMessage;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A key-value store that is read by prefix, and whose values may be larger than a record of its changelog can be. */
public final class PrefixStore implements KeyValues {
    private static final StringSerializer PREFIXES = new StringSerializer();

    private final KeyValueStore<String, byte[]> store;

    /** What was asked for would not fit the heap. */
    public static final class TooLargeException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        TooLargeException(long maxBytes) {
            super("its data take more than %d MB, which is too much for this heap".formatted(maxBytes >> 20));
        }
    }

    PrefixStore(ProcessingContext context, String name) {
        store = context.getStateStore(name);
    }

    @Override
    public byte @Nullable [] record(String key) {
        return store.get(key);
    }

    @Override
    public void scan(String prefix, String after, BiPredicate<String, byte[]> visitor) {
        String end = prefix + Character.toString(Character.MAX_CODE_POINT);
        try (KeyValueIterator<String, byte[]> scan = store.range(after.isEmpty() ? prefix : after + '\0', end)) {
            boolean wanted = true;
            while (wanted && scan.hasNext()) {
                KeyValue<String, byte[]> entry = scan.next();
                wanted = visitor.test(entry.key, entry.value);
            }
        }
    }

    /** Of any size. Null deletes the key. */
    void put(String key, byte @Nullable [] value) {
        int parts = 0;
        if (value == null) {
            store.put(key, null);
        } else {
            parts = LargeValues.split(key, value, store::put);
        }
        for (int stale = parts; store.get(LargeValues.partKey(key, stale)) != null; stale++) {
            store.put(LargeValues.partKey(key, stale), null);
        }
    }

    /** As {@link #put}, for a caller who knows the size of the value so far. That mostly spares the look for its parts. */
    void replace(String key, int oldBytes, byte @Nullable [] value) {
        if (LargeValues.fits(oldBytes) && (value == null || LargeValues.fits(value.length))) {
            store.put(key, value);
        } else {
            put(key, value);
        }
    }

    /** For what is known to fit one record. */
    void putRecord(String key, byte @Nullable [] value) {
        store.put(key, value);
    }

    /** The records under a prefix, by the rest of their keys. */
    Lookup<byte[]> records(String prefix) {
        return lookup(prefix, false);
    }

    /** The same for values, which may be in parts. */
    Lookup<byte[]> values(String prefix) {
        return lookup(prefix, true);
    }

    private Lookup<byte[]> lookup(String start, boolean joined) {
        return new Lookup<>() {
            @Override
            public byte @Nullable [] get(String name) {
                return joined ? PrefixStore.this.get(start + name) : record(start + name);
            }

            @Override
            public void scan(String prefix, BiPredicate<String, byte[]> visitor) {
                try (KeyValueIterator<String, byte[]> scan =
                        (start + prefix).isEmpty() ? store.all() : store.prefixScan(start + prefix, PREFIXES)) {
                    boolean wanted = true;
                    while (wanted && scan.hasNext()) {
                        KeyValue<String, byte[]> entry = scan.next();
                        if (!joined || !LargeValues.isPart(entry.key)) {
                            wanted = visitor.test(
                                    entry.key.substring(start.length()),
                                    joined ? LargeValues.join(entry.key, entry.value, store::get) : entry.value);
                        }
                    }
                }
            }
        };
    }

    SortedMap<String, byte[]> under(String prefix) {
        return values(prefix).under("");
    }

    /** Those that are wanted, unless they take more than {@code maxBytes}. */
    SortedMap<String, byte[]> under(String prefix, Predicate<String> wanted, long maxBytes) {
        SortedMap<String, byte[]> values = new TreeMap<>();
        AtomicLong bytes = new AtomicLong();
        values(prefix).scan("", (name, value) -> {
            if (wanted.test(name)) {
                values.put(name, value);
                bytes.addAndGet(value.length);
            }
            return bytes.get() <= maxBytes;
        });
        if (bytes.get() > maxBytes) {
            throw new TooLargeException(maxBytes);
        }
        return values;
    }

    boolean hasAny(String prefix) {
        try (KeyValueIterator<String, byte[]> scan = store.prefixScan(prefix, PREFIXES)) {
            return scan.hasNext();
        }
    }

    /** The keys of all subjects that have an entry. */
    Set<String> subjects() {
        Set<String> subjects = new LinkedHashSet<>();
        try (KeyValueIterator<String, byte[]> scan = store.all()) {
            scan.forEachRemaining(entry -> subjects.add(SubjectMessage.subjectKey(entry.key)));
        }
        return subjects;
    }
}
