package io.undercount.topology.internal.store;

import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.internal.HeapShare;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** Each subject's reports. A key is the subject's and then a chunk's name, and a value is a {@link Chunk}. */
public final class ReportStore {
    public static final String NAME = "reports";

    /** Analysis takes some twenty times the memory that the chunks do. */
    private static final long MAX_BYTES = HeapShare.REPORT_CACHE.bytes();

    private final PrefixStore store;

    public ReportStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
    }

    /** Empty if there is none yet. */
    Chunk chunk(String key) {
        return chunk(store, key);
    }

    static Chunk chunk(KeyValues from, String key) {
        byte[] stored = from.get(key);
        return stored == null ? new Chunk() : Chunk.fromBytes(stored);
    }

    /** Returns whether that changed it. */
    boolean add(String key, Chunk more) {
        return add(store, key, more);
    }

    static boolean add(PrefixStore to, String key, Chunk more) {
        byte[] stored = to.get(key);
        Chunk all = stored == null ? new Chunk() : Chunk.fromBytes(stored);
        all.addAll(more);
        byte[] bytes = all.toBytes();
        boolean changed = !Arrays.equals(stored, bytes);
        if (changed) {
            to.replace(key, stored == null ? 0 : stored.length, bytes);
        }
        return changed;
    }

    /** Returns whether that changed it. */
    boolean put(String key, Chunk chunk) {
        byte[] bytes = chunk.isEmpty() ? null : chunk.toBytes();
        boolean changed = !Arrays.equals(store.get(key), bytes);
        if (changed) {
            store.put(key, bytes);
        }
        return changed;
    }

    /** The keys of the regions that have reports. */
    List<String> regions() {
        return StoredReports.subjects(store, Subject.Kind.REGION + "/").stream()
                .map(Subject::key)
                .toList();
    }

    void erase(String prefix) {
        store.keys(prefix).forEach(key -> store.put(key, null));
    }

    /** A subject's chunks by their names, still packed. */
    public Lookup<byte[]> of(Subject subject) {
        return store.values(subject.key());
    }

    /** Some of them, in memory. */
    public SortedMap<String, byte[]> copyOf(Subject subject, Predicate<String> wanted) {
        return store.under(subject.key(), wanted, MAX_BYTES);
    }

    public Set<String> subjects() {
        return store.subjects();
    }
}
