package io.undercount.analysis.internal.series;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Named columns of numbers over a shared index, such as weeks or years. Each takes room only from its first cell to its last. */
public final class Columns {
    private final Map<String, Column> columns = new HashMap<>();

    /** A cell that has not been set is NaN. */
    public static final class Column {
        private int first;
        private double[] values = {};

        public int first() {
            return first;
        }

        /** No cell from here on is known. */
        public int end() {
            return first + values.length;
        }

        public double get(int index) {
            return index < first || index >= end() ? Double.NaN : values[index - first];
        }

        public void set(int index, double value) {
            if (index < first || index >= end()) {
                if (Double.isNaN(value)) {
                    return;
                }
                widenTo(index);
            }
            values[index - first] = value;
        }

        private void widenTo(int index) {
            first = values.length == 0 ? index : first;
            int spare = Math.max(8, values.length / 2);
            int from = index < first ? index - spare : first;
            double[] wider = Samples.unknown((index < first ? end() : index + spare) - from);
            System.arraycopy(values, 0, wider, first - from, values.length);
            first = from;
            values = wider;
        }

        public void setAll(int from, double[] cells) {
            first = from;
            values = cells;
        }

        public double sum() {
            return Samples.sum(values);
        }

        /** The indices of its known cells, in order. */
        public int[] known() {
            int[] known = new int[values.length];
            int count = 0;
            for (int i = 0; i < values.length; i++) {
                known[count] = first + i;
                count += Double.isNaN(values[i]) ? 0 : 1;
            }
            return Arrays.copyOf(known, count);
        }
    }

    public Set<String> names() {
        return columns.keySet();
    }

    /** It is made if there is none. */
    public Column column(String name) {
        return columns.computeIfAbsent(name, unused -> new Column());
    }

    public double get(String name, int index) {
        Column column = columns.get(name);
        return column == null ? Double.NaN : column.get(index);
    }

    public void set(String name, int index, double value) {
        if (!Double.isNaN(value) || columns.containsKey(name)) {
            column(name).set(index, value);
        }
    }

    public int[] known(String name) {
        return columns.getOrDefault(name, new Column()).known();
    }

    /** Above all indices if there is none. */
    public int firstKnown(String name) {
        Column column = columns.get(name);
        for (int i = 0; column != null && i < column.values.length; i++) {
            if (!Double.isNaN(column.values[i])) {
                return column.first + i;
            }
        }
        return Integer.MAX_VALUE;
    }

    /** The first index at which any cell differs from another's; above all indices if there is none. */
    public int firstDifference(Columns other) {
        return Math.min(firstKnownOtherwiseThan(other), other.firstKnownOtherwiseThan(this));
    }

    private int firstKnownOtherwiseThan(Columns other) {
        int first = Integer.MAX_VALUE;
        for (Map.Entry<String, Column> each : columns.entrySet()) {
            Column own = each.getValue();
            Column others = other.columns.getOrDefault(each.getKey(), new Column());
            for (int index = own.first; index < Math.min(first, own.end()); index++) {
                first = Double.isNaN(own.get(index)) || own.get(index) == others.get(index) ? first : index;
            }
        }
        return first;
    }

    public void clear(int index) {
        columns.values().forEach(column -> column.set(index, Double.NaN));
    }

    /** The same cells always give the same bytes. */
    public void packInto(Packer out) {
        new TreeMap<>(columns).forEach((name, column) -> {
            int from = 0;
            int to = column.values.length;
            while (from < to && Double.isNaN(column.values[from])) {
                from++;
            }
            while (from < to && Double.isNaN(column.values[to - 1])) {
                to--;
            }
            if (from < to) {
                out.flag(true)
                        .text(name)
                        .number(column.first + (long) from)
                        .reals(Arrays.copyOfRange(column.values, from, to));
            }
        });
        out.flag(false);
    }

    public static Columns unpack(Unpacker in) {
        Columns all = new Columns();
        while (in.flag()) {
            all.column(in.text()).setAll(in.integer(), in.reals());
        }
        return all;
    }
}
