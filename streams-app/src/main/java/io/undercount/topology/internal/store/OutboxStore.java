package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.topology.internal.SubjectMessage;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** The {@link ObservationPage} in hand for each partition, under the key that it will be sent with, and each load's tally. */
public final class OutboxStore {
    public static final String NAME = "outbox";

    private final PrefixStore store;

    public OutboxStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
    }

    /** Null once it has been sent. */
    public void put(String key, byte @Nullable [] page) {
        store.putRecord(key, page);
    }

    public void forEach(BiConsumer<String, byte[]> pages) {
        store.under(SubjectMessage.PAGE_PREFIX)
                .forEach((partition, page) -> pages.accept(SubjectMessage.PAGE_PREFIX + partition, page));
    }

    /** Zero once it has been sent. */
    public void putTally(String load, long reports) {
        store.putRecord(
                SubjectMessage.TALLY_PREFIX + load,
                reports == 0 ? null : Packer.versioned().number(reports).toBytes());
    }

    public Map<String, Long> tallies() {
        Map<String, Long> tallies = new HashMap<>();
        store.under(SubjectMessage.TALLY_PREFIX)
                .forEach((load, bytes) ->
                        tallies.put(load, Unpacker.versioned(bytes).number()));
        return tallies;
    }
}
