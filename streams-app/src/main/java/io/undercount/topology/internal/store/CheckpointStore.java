package io.undercount.topology.internal.store;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Keys;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * The subjects' {@link Checkpoints}. A key is the subject's and then a checkpoint's name. It has no changelog, and so would
 * be stale if its task had run elsewhere meanwhile. A task therefore starts with none.
 */
public final class CheckpointStore {
    public static final String NAME = "checkpoints";

    private final PrefixStore store;

    public CheckpointStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
        clear("");
    }

    public Lookup<byte[]> of(Subject subject) {
        return store.records(subject.key());
    }

    /** In memory, for another thread. */
    public Lookup<byte[]> copyOf(Subject subject) {
        SortedMap<String, byte[]> copy = new TreeMap<>(Keys.ORDER);
        copy.putAll(of(subject).under(""));
        return Lookup.of(copy);
    }

    public void apply(Subject subject, Checkpoints.Edits edits) {
        String key = subject.key();
        edits.cleared().forEach(prefix -> clear(key + prefix));
        edits.written().forEach((name, value) -> store.putRecord(key + name, value));
    }

    public void clear(String prefix) {
        store.records(prefix).scan("", (name, value) -> {
            store.putRecord(prefix + name, null);
            return true;
        });
    }
}
