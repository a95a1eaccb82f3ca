package io.undercount.epi.sari.internal;

import java.util.Arrays;
import java.util.BitSet;

/** The numbers of a {@link Monitor}'s checkpoint. Its parts read them back in the order in which they wrote them. */
final class FoldState {
    private double[] values;
    private int next;

    FoldState() {
        this(new double[256]);
    }

    FoldState(double[] values) {
        this.values = values;
    }

    FoldState put(double... more) {
        if (next + more.length > values.length) {
            values = Arrays.copyOf(values, 2 * (next + more.length));
        }
        System.arraycopy(more, 0, values, next, more.length);
        next += more.length;
        return this;
    }

    FoldState put(boolean flag) {
        return put(flag ? 1 : 0);
    }

    /** As the runs of its weeks. */
    FoldState put(BitSet weeks) {
        for (int start = weeks.nextSetBit(0); start >= 0; start = weeks.nextSetBit(weeks.nextClearBit(start))) {
            put(start, weeks.nextClearBit(start));
        }
        return put(-1);
    }

    double[] toArray() {
        return Arrays.copyOf(values, next);
    }

    double real() {
        return values[next++];
    }

    double[] reals(int count) {
        next += count;
        return Arrays.copyOfRange(values, next - count, next);
    }

    int integer() {
        return (int) real();
    }

    boolean flag() {
        return real() != 0;
    }

    BitSet weeks() {
        BitSet weeks = new BitSet();
        for (int start = integer(); start >= 0; start = integer()) {
            weeks.set(start, integer());
        }
        return weeks;
    }
}
