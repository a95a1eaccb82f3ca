package io.undercount.connectors.internal.profile;

import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A table's first rows, and then the rows of as many of its first places as fit. */
final class RowSample implements AutoCloseable {
    private static final int MAX_FIRST_ROWS = 5_000;
    private static final int MAX_LATER_ROWS = 8_000;
    private static final int MAX_BYTES = 4 << 20;

    /** About what a cell takes beside its text. */
    private static final int CELL_BYTES = 48;

    private final MemoryBudget.Lease memory;
    private final List<Line> first = new ArrayList<>();
    private final List<Line> later = new ArrayList<>();
    private long firstBytes;
    private long laterBytes;
    private int places = 16;
    private boolean complete = true;

    private record Line(long number, List<String> cells, int place) {
        long bytes() {
            return cells.stream()
                    .mapToLong(cell -> CELL_BYTES + 2L * cell.length())
                    .sum();
        }
    }

    RowSample(String file) {
        memory = MemoryBudget.SHARED.lease(file);
    }

    /** Places are numbered from 0. */
    void add(long number, List<String> cells, int place) {
        complete &= first.size() < MAX_FIRST_ROWS && firstBytes < MAX_BYTES;
        if (!complete && place >= places) {
            return;
        }
        Line line = new Line(number, cells, place);
        if (complete) {
            first.add(line);
            firstBytes += line.bytes();
        } else {
            later.add(line);
            laterBytes += line.bytes();
        }
        if (later.size() > MAX_LATER_ROWS || laterBytes > MAX_BYTES) {
            // The last place that is left keeps what it has.
            places /= 2;
            later.removeIf(each -> each.place() >= Math.max(1, places));
            laterBytes = later.stream().mapToLong(Line::bytes).sum();
        }
        memory.growTo(firstBytes + laterBytes);
    }

    /** Whether it has every row that it was given. */
    boolean isComplete() {
        return complete;
    }

    /** A visitor may cause more rows to be added, and does not see those. */
    void scan(Table.Visitor visitor) {
        for (Line line : Stream.concat(first.stream(), later.stream()).toList()) {
            if (!visitor.row(line.number(), line.cells())) {
                return;
            }
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
