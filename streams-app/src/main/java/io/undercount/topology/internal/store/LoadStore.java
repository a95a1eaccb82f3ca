package io.undercount.topology.internal.store;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Keys;
import io.undercount.topology.internal.store.LoadChains.Link;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Which load reported what, so that one can be taken out again. A chunk in {@link ReportStore} is the union of its sources.
 *
 * <ul>
 *   <li>{@code progress/<load>}: its {@link Progress}. {@code due/<load>} marks one that has work left, and
 *       {@code waiting/<load>} one whose base has.
 *   <li>{@code reports/<load>/<chunk>}: what the load sent of a chunk, whether or not it is in force. {@link LoadChains} adds what it repeated.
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
    private static final String WAITING = "waiting/";
    private static final byte[] IN_FORCE = Packer.versioned().flag(true).toBytes();
    private static final byte[] UNDONE = Packer.versioned().flag(false).toBytes();

    private final PrefixStore store;
    private final ReportStore reports;

    /** The chunks of the loads in hand that have a base. */
    private final Map<String, NavigableSet<String>> repeatedChunks = new HashMap<>();

    /**
     * How far a load has come on this partition.
     *
     * @param expected the reports that it has sent to all partitions, once it is loaded
     * @param tally how many of them are known to have arrived
     * @param cursor the last chunk that has been brought into line with the state
     */
    record Progress(Link link, LoadState state, long expected, long tally, String cursor) {
        boolean isWhole() {
            return (state == LoadState.LOADED || state == LoadState.UNDONE) && tally >= expected;
        }

        Progress at(String chunk) {
            return new Progress(link, state, expected, tally, chunk);
        }
    }

    LoadStore(ProcessingContext context, ReportStore reports) {
        store = new PrefixStore(context, NAME);
        this.reports = reports;
    }

    Progress progress(String load) {
        byte[] stored = store.get(PROGRESS + load);
        return stored == null ? new Progress(new Link(load, "", 0), LoadState.SENDING, 0, 0, "") : unpack(load, stored);
    }

    private static Progress unpack(String load, byte[] stored) {
        Unpacker in = Unpacker.versioned(stored);
        LoadState state = LoadState.valueOf(in.text());
        long expected = in.number();
        long tally = in.number();
        String cursor = in.text();
        // Format 2 ended here.
        return new Progress(
                in.hasMore() ? new Link(load, in.text(), in.number()) : new Link(load, "", 0),
                state,
                expected,
                tally,
                cursor);
    }

    void put(Progress progress) {
        store.putRecord(
                PROGRESS + progress.link().load(),
                Packer.versioned()
                        .text(progress.state().name())
                        .number(progress.expected())
                        .number(progress.tally())
                        .text(progress.cursor())
                        .text(progress.link().base())
                        .number(progress.link().date())
                        .toBytes());
    }

    Set<String> due() {
        return store.under(DUE).keySet();
    }

    void setDue(String load, boolean due) {
        store.putRecord(DUE + load, due ? Packer.versioned().toBytes() : null);
        repeatedChunks.remove(load);
    }

    Set<String> waiting() {
        return store.under(WAITING).keySet();
    }

    void setWaiting(String load, boolean waiting) {
        store.putRecord(WAITING + load, waiting ? Packer.versioned().toBytes() : null);
    }

    /** The key is the load's and then the chunk's. */
    void stage(String key, Chunk observations) {
        ReportStore.add(store, REPORTS + key, observations);
    }

    /** Of reports that belong to no load. Returns whether the chunk changed. */
    boolean addDirectly(String chunk, Chunk observations) {
        if (store.record(sourceKey(chunk, "")) != null) {
            ReportStore.add(store, sourceKey(chunk, ""), observations);
        }
        return reports.add(chunk, observations);
    }

    /** Brings a load's next chunks into line with its state, tells of those that changed, and returns the keys of all. */
    List<String> advance(Progress progress, int most, Consumer<String> changed) {
        String load = progress.link().load();
        Map<String, Progress> all = new HashMap<>();
        if (progress.state() == LoadState.UNDONE || !progress.link().base().isEmpty()) {
            store.under(PROGRESS).forEach((other, stored) -> all.put(other, unpack(other, stored)));
        }
        LoadChains chains =
                new LoadChains(store, all.values().stream().map(Progress::link).toList());
        // Only an undo asks which other loads are in force.
        Set<String> due = progress.state() == LoadState.UNDONE ? due() : Set.of();
        Set<String> waiting = progress.state() == LoadState.UNDONE ? waiting() : Set.of();
        List<String> chunks = chunksAfter(progress, chains, most);
        for (String chunk : chunks) {
            Predicate<Link> inForce = link -> link.base().isEmpty()
                    ? isMarkedInForce(store, chunk, link.load())
                    : !waiting.contains(link.load()) && hasApplied(requireNonNull(all.get(link.load())), due, chunk);
            if (progress.state() == LoadState.EXPIRED) {
                store.put(reportsKey(load, chunk), null);
            } else if (progress.state() == LoadState.LOADED
                    ? apply(progress.link(), chunk, chains)
                    : withdraw(load, chunk, chains, inForce)) {
                changed.accept(chunk);
            }
        }
        return chunks;
    }

    private static boolean hasApplied(Progress load, Set<String> due, String chunk) {
        return load.state() == LoadState.LOADED
                && load.isWhole()
                && (!due.contains(load.link().load()) || load.cursor().compareTo(chunk) >= 0);
    }

    private List<String> chunksAfter(Progress progress, LoadChains chains, int most) {
        String load = progress.link().load();
        if (progress.link().base().isEmpty() || progress.state() == LoadState.EXPIRED) {
            String prefix = reportsKey(load, "");
            return store.keys(prefix, progress.cursor().isEmpty() ? "" : prefix + progress.cursor(), most).stream()
                    .map(key -> key.substring(prefix.length()))
                    .toList();
        }
        return repeatedChunks.computeIfAbsent(load, chains::chunksOf).tailSet(progress.cursor(), false).stream()
                .limit(most)
                .toList();
    }

    private boolean apply(Link link, String chunk, LoadChains chains) {
        Chunk sent = mark(link.load(), chunk, IN_FORCE);
        return reports.add(chunk, link.base().isEmpty() ? sent : chains.reportsOf(link.load(), chunk));
    }

    private boolean withdraw(String load, String chunk, LoadChains chains, Predicate<Link> inForce) {
        mark(load, chunk, UNDONE);
        Chunk rest = ReportStore.chunk(store, sourceKey(chunk, ""));
        chains.runs(chunk).forEach(run -> rest.addAll(run.inAll(inForce)));
        return reports.put(chunk, rest);
    }

    /** Makes what a load sent of a chunk one of its sources, and returns that. */
    private Chunk mark(String load, String chunk, byte[] mark) {
        Chunk sent = ReportStore.chunk(store, reportsKey(load, chunk));
        if (!sent.isEmpty()) {
            if (store.record(sourceKey(chunk, "")) == null) {
                store.replace(sourceKey(chunk, ""), 0, reports.chunk(chunk).toBytes());
            }
            store.putRecord(sourceKey(chunk, load), mark);
        }
        return sent;
    }

    private static boolean isMarkedInForce(KeyValues store, String chunk, String load) {
        byte[] mark = store.get(sourceKey(chunk, load));
        return mark != null && Unpacker.versioned(mark).flag();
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

    static String sourceKey(String chunk, String load) {
        return SOURCES + chunk + OF + load;
    }
}
