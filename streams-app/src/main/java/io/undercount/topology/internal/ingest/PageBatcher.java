package io.undercount.topology.internal.ingest;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.topology.internal.ObservationPage;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.store.OutboxStore;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Sends observations to their subjects' partitions. In a back-fill or a load they go many to a page, since Kafka's cost is by
 * the record. A page in hand is stored with each observation, because its reports may be committed at any moment.
 */
final class PageBatcher {
    private static final int PAGE_BYTES = 2_000;

    private final OutboxStore store;
    private final BiConsumer<String, byte[]> out;
    private final String[] keys;
    private final Map<String, ObservationPage> pages = new HashMap<>();
    private final Map<String, Long> tallies = new HashMap<>();

    /** Call {@link #recover} before anything else. */
    PageBatcher(OutboxStore store, int partitions, BiConsumer<String, byte[]> out) {
        this.store = store;
        this.out = out;
        keys = IntStream.range(0, partitions).mapToObj(SubjectMessage::pageKey).toArray(String[]::new);
    }

    /** Sends what an earlier run had in hand. */
    void recover() {
        store.forEach(this::send);
        store.tallies().forEach(this::sendTally);
    }

    /** Unless it {@code mayWait}, it is sent at once. */
    void add(Observation observation, boolean mayWait) {
        String key = keys[partitionOf(observation)];
        if (mayWait) {
            add(key, pages.computeIfAbsent(key, unused -> new ObservationPage()), observation);
        } else {
            out.accept(key, new ObservationPage().add(observation));
        }
    }

    void add(Observation observation, String load) {
        String key = SubjectMessage.loadKey(SubjectMessage.PAGE_PREFIX, partitionOf(observation), load);
        add(key, pages.computeIfAbsent(key, unused -> new ObservationPage(load)), observation);
    }

    private void add(String key, ObservationPage page, Observation observation) {
        byte[] bytes = page.add(observation);
        if (bytes.length < PAGE_BYTES) {
            store.put(key, bytes);
        } else {
            pages.remove(key);
            send(key, bytes);
        }
    }

    private int partitionOf(Observation observation) {
        return SubjectMessage.partitionOfSubject(observation.subject().key(), keys.length);
    }

    /** Notes a record of a load, good or bad. From these counts each partition knows when it has all of its share. */
    void count(String load) {
        store.putTally(load, tallies.merge(load, 1L, Long::sum));
    }

    void flush() {
        pages.forEach((key, page) -> send(key, page.toBytes()));
        pages.clear();
        tallies.forEach(this::sendTally);
        tallies.clear();
    }

    private void sendTally(String load, long reports) {
        toAllPartitions(
                SubjectMessage.TALLY_PREFIX,
                load,
                Packer.versioned().number(reports).toBytes());
        store.putTally(load, 0);
    }

    void toAllPartitions(String prefix, String load, byte[] message) {
        for (int partition = 0; partition < keys.length; partition++) {
            out.accept(SubjectMessage.loadKey(prefix, partition, load), message);
        }
    }

    private void send(String key, byte[] page) {
        out.accept(key, page);
        store.put(key, null);
    }
}
