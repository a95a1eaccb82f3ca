package io.undercount.topology.internal.store;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.ObservationPage;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * The {@link ObservationPage}s that have come and are not yet in their chunks, numbered from 0. So a back-fill writes each chunk
 * once for many reports, in whatever order they arrive.
 */
final class PendingPageStore {

    /** These take a fraction of a second to file. */
    private static final int MOST_BYTES = 200_000 * ObservationPage.OBSERVATION_BYTES;

    private final PrefixStore store;
    private final String prefix;
    private int pages;
    private long bytes;
    private long since;

    static PendingPageStore ofReports(ProcessingContext context) {
        return new PendingPageStore(context, "inbox/");
    }

    /** These can wait until a load is whole. */
    static PendingPageStore ofLoads(ProcessingContext context) {
        return new PendingPageStore(context, "load-inbox/");
    }

    private PendingPageStore(ProcessingContext context, String prefix) {
        this.prefix = prefix;
        store = new PrefixStore(context, DirtySubjects.NAME);
        for (byte[] page = store.get(prefix + 0); page != null; page = store.get(prefix + pages)) {
            pages++;
            bytes += page.length;
        }
        since = context.currentSystemTimeMs();
    }

    void add(byte[] page, long now) {
        since = isEmpty() ? now : since;
        store.putRecord(prefix + pages, page);
        pages++;
        bytes += page.length;
    }

    boolean isEmpty() {
        return pages == 0;
    }

    boolean isFull() {
        return bytes >= MOST_BYTES;
    }

    /** When its oldest page came. */
    long since() {
        return since;
    }

    /** Empties it, and hands over its observations by the keys that {@link ObservationPage#read} gives them. */
    void drain(BiConsumer<String, Chunk> out) {
        read(
                IntStream.range(0, pages).mapToObj(number -> {
                    byte[] page = requireNonNull(store.get(prefix + number));
                    store.putRecord(prefix + number, null);
                    return page;
                }),
                out);
        pages = 0;
        bytes = 0;
    }

    /** The same for pages that have not been stored. */
    static void read(Stream<byte[]> pages, BiConsumer<String, Chunk> out) {
        Map<String, Subject> subjects = new HashMap<>();
        Map<String, Chunk> chunks = new LinkedHashMap<>();
        pages.forEachOrdered(page -> ObservationPage.read(
                page,
                subject -> subjects.computeIfAbsent(subject, Subject::of),
                (key, observation) ->
                        chunks.computeIfAbsent(key, unused -> new Chunk()).add(observation)));
        chunks.forEach(out);
    }
}
