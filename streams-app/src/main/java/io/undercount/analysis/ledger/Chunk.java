package io.undercount.analysis.ledger;

import io.undercount.analysis.ledger.internal.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/**
 * Part of a series: every distinct value of each period, with the first and the last time at which it was reported.
 * Adding to it is commutative and idempotent, and a file that is sent every day does not make it grow.
 *
 * <p>A period that has had {@value #MOST_VALUES} values keeps only that many, the latest. Each is then known by the last
 * time that it was reported, and the oldest of them also by the period's first.
 */
public final class Chunk {
    private static final Comparator<Entry> ORDER =
            Comparator.comparingInt(Entry::period).thenComparing(Entry::value, Arrays::compare);

    private static final int MOST_VALUES = 1_000;
    private static final Comparator<Entry> BY_AGE =
            Comparator.comparingLong(Entry::last).thenComparing(ORDER);

    private final List<Entry> entries = new ArrayList<>();
    private int untrimmed;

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
        // Format 1 had no limit.
        chunk.trim();
        return chunk;
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    public byte[] toBytes() {
        trim();
        Packer out = Packer.versioned();
        for (Entry entry : entries) {
            out.number(entry.period()).bytes(entry.value()).number(entry.first());
            out.number(entry.last() - entry.first());
        }
        return out.toBytes();
    }

    /** Returns whether the report told anything new. The class is internal, and may change. */
    public boolean add(Observation report) {
        return add(new Entry(report.period(), report.value(), report.reportedAt(), report.reportedAt()));
    }

    /** Returns whether the filing told anything new. */
    @SuppressWarnings("deprecation")
    public boolean add(Filing filing) {
        return add(new Entry(filing.period(), filing.value(), filing.reportedAt(), filing.reportedAt()));
    }

    /** Visits each value, as it was first reported and as it was last. The class is internal, and may change. */
    public void forEachValue(Subject subject, String name, BiConsumer<Observation, Observation> visitor) {
        entries()
                .forEach(entry -> visitor.accept(
                        new Observation(subject, name, entry.period(), entry.value(), entry.first()),
                        new Observation(subject, name, entry.period(), entry.value(), entry.last())));
    }

    /** The same, as filings. */
    @SuppressWarnings("deprecation")
    public void forEach(Subject subject, String name, BiConsumer<Filing, Filing> visitor) {
        forEachValue(subject, name, (first, last) -> visitor.accept(Filing.of(first), Filing.of(last)));
    }

    public void addAll(Chunk other) {
        other.entries.forEach(this::add);
    }

    /** The same values, with one time changed to another. */
    public Chunk redated(long from, long to) {
        Chunk moved = new Chunk();
        for (Entry entry : entries) {
            long first = entry.first() == from ? to : entry.first();
            long last = entry.last() == from ? to : entry.last();
            moved.entries.add(new Entry(entry.period(), entry.value(), Math.min(first, last), Math.max(first, last)));
        }
        return moved;
    }

    /** Its periods, in groups. */
    public <K> Map<K, Chunk> groupedBy(IntFunction<K> groupOfPeriod) {
        Map<K, Chunk> groups = new HashMap<>();
        entries.forEach(entry -> groups.computeIfAbsent(groupOfPeriod.apply(entry.period()), group -> new Chunk())
                .entries
                .add(entry));
        return groups;
    }

    private boolean add(Entry entry) {
        // Most reports are of a later period than any before.
        int index = !entries.isEmpty() && entries.get(entries.size() - 1).period() < entry.period()
                ? -entries.size() - 1
                : Collections.binarySearch(entries, entry, ORDER);
        if (index < 0) {
            entries.add(-index - 1, entry);
            if (++untrimmed == MOST_VALUES) {
                trim();
            }
            return true;
        }
        Entry old = entries.get(index);
        long first = Math.min(old.first(), entry.first());
        long last = Math.max(old.last(), entry.last());
        entries.set(index, new Entry(old.period(), old.value(), first, last));
        return first != old.first() || last != old.last();
    }

    /** Whenever this is done, and however often, the same values remain in the end. */
    private void trim() {
        untrimmed = 0;
        for (int start = 0; start + MOST_VALUES <= entries.size(); start++) {
            int period = entries.get(start).period();
            int end = start + MOST_VALUES - 1;
            if (entries.get(end).period() == period) {
                while (end < entries.size() && entries.get(end).period() == period) {
                    end++;
                }
                keepLatest(entries.subList(start, end));
                start += MOST_VALUES - 1;
            }
        }
    }

    private static void keepLatest(List<Entry> period) {
        long first = period.stream().mapToLong(Entry::first).min().orElseThrow();
        period.sort(BY_AGE);
        period.subList(0, period.size() - MOST_VALUES).clear();
        Entry oldest = period.get(0);
        period.replaceAll(entry -> new Entry(entry.period(), entry.value(), entry.last(), entry.last()));
        period.set(0, new Entry(oldest.period(), oldest.value(), first, oldest.last()));
        period.sort(ORDER);
    }

    List<Entry> entries() {
        trim();
        return entries;
    }
}
