package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.nowcast.internal.MissingRegions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Weeks for which a child has no total, counted from 1970. Every child has one before its first week and one after its last.
 *
 * @param reference its nearest known weeks: those before the gap, if there are any
 */
record Gap(int from, int to, List<Integer> reference) implements Comparable<Gap> {
    /** Beyond any week. */
    static final int OPEN = 1 << 20;

    private static final Comparator<Gap> ORDER =
            Comparator.comparingInt(Gap::from).thenComparingInt(Gap::to).thenComparing(gap -> gap.reference.toString());

    /** Each gap of some counts from a week on, with the count of its reference weeks. At least one must be known. */
    static SortedMap<Gap, Double> allOf(int first, double[] counts) {
        int[] known = new int[counts.length];
        int size = 0;
        for (int i = 0; i < counts.length; i++) {
            known[size] = first + i;
            size += Double.isNaN(counts[i]) ? 0 : 1;
        }
        SortedMap<Gap, Double> gaps = new TreeMap<>();
        for (int next = 0; next <= size; next++) {
            int from = next == 0 ? -OPEN : known[next - 1] + 1;
            int to = next == size ? OPEN : known[next] - 1;
            if (from <= to) {
                int end = next == 0 ? Math.min(size, MissingRegions.REFERENCE_WEEKS) : next;
                List<Integer> reference = Arrays.stream(known, Math.max(0, end - MissingRegions.REFERENCE_WEEKS), end)
                        .boxed()
                        .toList();
                gaps.put(
                        new Gap(from, to, reference),
                        reference.stream()
                                .mapToDouble(week -> counts[week - first])
                                .sum());
            }
        }
        return gaps;
    }

    boolean isBeforeFirst() {
        return from == -OPEN;
    }

    boolean isAfterLast() {
        return to == OPEN;
    }

    int lastReference() {
        return reference.get(reference.size() - 1);
    }

    /** From one of its weeks to the child's known one beside it. */
    int distance(int week) {
        return isBeforeFirst() ? to + 1 - week : week - from + 1;
    }

    void packInto(Packer out) {
        out.number(from).number(to).list(reference, week -> out.number(week));
    }

    static Gap unpack(Unpacker in) {
        return new Gap(in.integer(), in.integer(), in.list(in::integer));
    }

    @Override
    public int compareTo(Gap other) {
        return ORDER.compare(this, other);
    }
}
