package io.undercount.topology.internal.store;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.internal.HeapShare;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.SubjectMessage;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** What other subjects have passed on, as it came. A key is the receiver's and then the contribution's name. */
public final class ContributionStore {
    public static final String NAME = "contributions";

    private static final long MAX_BYTES = HeapShare.CONTRIBUTION_CACHE.bytes();

    private final PrefixStore store;

    public ContributionStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
    }

    /** A contribution, or a part of a large one, which is noted among its receiver's changes. Null withdraws it. */
    public void put(String key, byte @Nullable [] value, Changes changes) {
        byte[] before = changes.isAll() ? null : store.record(key);
        if (Stream.of(before, value)
                .allMatch(entry -> entry == null ? !LargeValues.isPart(key) : LargeValues.isWhole(key, entry))) {
            changes.addContribution(key.substring(SubjectMessage.subjectKey(key).length()), before, value);
        } else {
            changes.addAll();
        }
        store.putRecord(key, value);
    }

    /** By their names. It throws {@link LargeValues.IncompleteException} if only some parts of one have come. */
    public Lookup<byte[]> to(Subject subject) {
        return store.values(subject.key());
    }

    /** Some of them, in memory. */
    public SortedMap<String, byte[]> copyOf(Subject subject, Predicate<String> wanted) {
        return store.under(subject.key(), wanted, MAX_BYTES);
    }

    public boolean hasAny(Subject subject) {
        return store.hasAny(subject.key());
    }

    public Set<String> subjects() {
        return store.subjects();
    }
}
