package io.undercount.analysis.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Part of a series: every distinct value of each period, with the first and the last time at which it was reported.
 * Adding to it is commutative and idempotent, and a file that is sent every day does not make it grow.
 */
public final class Chunk {
    private static final Comparator<Entry> ORDER =
            Comparator.comparingInt(Entry::period).thenComparing(Entry::value, Arrays::compare);

    private final List<Entry> entries = new ArrayList<>();

    @SuppressWarnings("ArrayRecordComponent")
    record Entry(int period, byte[] value, long first, long last) {}

    public static Chunk fromBytes(byte[] bytes) {
        Chunk chunk = new Chunk();
        for (Unpacker in = Unpacker.versioned(bytes); in.hasMore(); ) {
            int period = in.integer();
            byte[] value = in.bytes();
            long first = in.number();
            chunk.entries.add(new Entry(period, value, first, first + in.number()));
        }
        return chunk;
    }

    public byte[] toBytes() {
        Packer out = Packer.versioned();
        for (Entry entry : entries) {
            out.number(entry.period()).bytes(entry.value()).number(entry.first());
            out.number(entry.last() - entry.first());
        }
        return out.toBytes();
    }

    /** Returns whether the filing told anything new. */
    public boolean add(Filing filing) {
        return add(new Entry(filing.period(), filing.value(), filing.reportedAt(), filing.reportedAt()));
    }

    public void addAll(Chunk other) {
        other.entries.forEach(this::add);
    }

    private boolean add(Entry entry) {
        int index = Collections.binarySearch(entries, entry, ORDER);
        if (index < 0) {
            entries.add(-index - 1, entry);
            return true;
        }
        Entry old = entries.get(index);
        long first = Math.min(old.first(), entry.first());
        long last = Math.max(old.last(), entry.last());
        entries.set(index, new Entry(old.period(), old.value(), first, last));
        return first != old.first() || last != old.last();
    }

    List<Entry> entries() {
        return entries;
    }
}
