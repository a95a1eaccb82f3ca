package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Keys;
import java.util.List;
import java.util.Set;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Which load reported what, so that one can be taken out again. A chunk in {@link ReportStore} is the union of its sources.
 *
 * <ul>
 *   <li>{@code progress/<load>}: its {@link Progress}. {@code due/<load>} marks one that has work left.
 *   <li>{@code reports/<load>/<chunk>}: what the load reported of a chunk, whether or not it is in force.
 *   <li>{@code sources/<chunk>\1<load>}: whether that is part of the chunk now.
 *   <li>{@code sources/<chunk>\1}: what came outside any load, as in format 1. It is kept once a load has touched the chunk.
 * </ul>
 */
public final class LoadStore {
    public static final String NAME = "loads";

    static final String REPORTS = "reports/";
    static final String SOURCES = "sources/";
    static final char OF = '\1';

    private static final String PROGRESS = "progress/";
    private static final String DUE = "due/";
    private static final byte[] IN_FORCE = Packer.versioned().flag(true).toBytes();
    private static final byte[] UNDONE = Packer.versioned().flag(false).toBytes();

    private final PrefixStore store;
    private final ReportStore reports;

    /**
     * How far a load has come on this partition.
     *
     * @param expected its reports on all partitions, once it is loaded
     * @param tally how many of them are known to have arrived
     * @param cursor the last chunk that has been brought into line with the state
     */
    record Progress(LoadState state, long expected, long tally, String cursor) {}

    LoadStore(ProcessingContext context, ReportStore reports) {
        store = new PrefixStore(context, NAME);
        this.reports = reports;
    }

    Progress progress(String load) {
        byte[] stored = store.get(PROGRESS + load);
        if (stored == null) {
            return new Progress(LoadState.SENDING, 0, 0, "");
        }
        Unpacker in = Unpacker.versioned(stored);
        return new Progress(LoadState.valueOf(in.text()), in.number(), in.number(), in.text());
    }

    void put(String load, Progress progress) {
        store.putRecord(
                PROGRESS + load,
                Packer.versioned()
                        .text(progress.state().name())
                        .number(progress.expected())
                        .number(progress.tally())
                        .text(progress.cursor())
                        .toBytes());
    }

    Set<String> due() {
        return store.under(DUE).keySet();
    }

    void setDue(String load, boolean due) {
        store.putRecord(DUE + load, due ? Packer.versioned().toBytes() : null);
    }

    /** The key is the load's and then the chunk's. */
    void stage(String key, Chunk observations) {
        ReportStore.add(store, REPORTS + key, observations);
    }

    /** The keys of a load's next chunks. */
    List<String> chunksAfter(String load, String cursor, int most) {
        String prefix = REPORTS + Keys.prefix(load);
        return store.keys(prefix, cursor.isEmpty() ? "" : prefix + cursor, most).stream()
                .map(key -> key.substring(prefix.length()))
                .toList();
    }

    /** Of reports that belong to no load. Returns whether the chunk changed. */
    boolean addDirectly(String chunk, Chunk observations) {
        if (store.record(SOURCES + chunk + OF) != null) {
            ReportStore.add(store, SOURCES + chunk + OF, observations);
        }
        return reports.add(chunk, observations);
    }

    /** Returns whether the chunk changed. */
    boolean apply(String load, String chunk) {
        if (store.record(SOURCES + chunk + OF) == null) {
            store.replace(SOURCES + chunk + OF, 0, reports.chunk(chunk).toBytes());
        }
        store.putRecord(SOURCES + chunk + OF + load, IN_FORCE);
        return reports.add(chunk, ReportStore.chunk(store, reportsKey(load, chunk)));
    }

    /** Returns whether the load had been part of the chunk. If it never was, what it reported is dropped. */
    boolean withdraw(String load, String chunk) {
        String sources = SOURCES + chunk + OF;
        if (store.record(sources + load) == null) {
            store.put(reportsKey(load, chunk), null);
            return false;
        }
        store.putRecord(sources + load, UNDONE);
        Chunk rest = ReportStore.chunk(store, sources);
        store.under(sources).forEach((other, mark) -> {
            if (!other.isEmpty() && Unpacker.versioned(mark).flag()) {
                rest.addAll(ReportStore.chunk(store, reportsKey(other, chunk)));
            }
        });
        reports.put(chunk, rest);
        return true;
    }

    /** The chunks whose keys have a prefix, with all their sources. */
    void erase(String prefix) {
        reports.erase(prefix);
        for (String key : store.keys(SOURCES + prefix)) {
            int cut = key.indexOf(OF);
            store.put(reportsKey(key.substring(cut + 1), key.substring(SOURCES.length(), cut)), null);
            store.put(key, null);
        }
    }

    static String reportsKey(String load, String chunk) {
        return REPORTS + Keys.prefix(load) + chunk;
    }
}
