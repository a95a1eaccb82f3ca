package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Subject;
import java.util.Set;
import java.util.SortedMap;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** What other subjects have passed on, as it came. A key is the receiver's and then the contribution's name. */
public final class ContributionStore {
    public static final String NAME = "contributions";

    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private final PrefixStore store;

    public ContributionStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
    }

    /** A contribution, or a part of a large one. Null withdraws it. */
    public void put(String key, byte @Nullable [] value) {
        store.putRecord(key, value);
    }

    /**
     * By their names.
     *
     * @throws LargeValues.IncompleteException if only some parts of one have come
     */
    public SortedMap<String, byte[]> to(Subject subject) {
        return store.under(subject.key(), name -> true, MOST_BYTES);
    }

    public boolean has(String key) {
        return store.record(key) != null;
    }

    public boolean hasAny(Subject subject) {
        return store.hasAny(subject.key());
    }

    public Set<String> subjects() {
        return store.subjects();
    }
}
