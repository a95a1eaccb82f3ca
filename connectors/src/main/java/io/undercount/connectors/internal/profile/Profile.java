package io.undercount.connectors.internal.profile;

import io.undercount.connectors.Limits;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is known of a table: each column's values, its places, and a sample of its rows. It starts from the first rows, and
 * learns from any later pass. A small table is held whole, and is never read again.
 */
public final class Profile implements AutoCloseable {
    private static final int MAX_PLACES = 200_000;

    private final String file;
    private final Table table;
    private final Header header;
    private final Focus focus;
    private final List<Column> columns;
    private final List<Column> watched;
    private final Map<List<String>, Integer> places = new LinkedHashMap<>();
    private final RowSample sample;
    private long lastSeen = -1;
    private boolean whole;
    private int passes;

    /**
     * What is worth looking at.
     *
     * @param places the columns that may name a place
     * @param watched whether a column's values matter
     * @param kept whether a row may be read at all
     */
    public record Focus(List<Integer> places, IntPredicate watched, Predicate<List<String>> kept) {}

    public Profile(String file, Table table, Header header, Focus focus) {
        this.file = file;
        this.table = table;
        this.header = header;
        this.focus = focus;
        columns = Column.allOf(header.cells(), table.dayZero());
        watched = columns.stream()
                .filter(column -> focus.watched().test(column.index()))
                .toList();
        sample = new RowSample(file);
        try {
            scanFile((line, cells) -> sample.isComplete());
        } catch (RuntimeException e) {
            sample.close();
            throw e;
        }
    }

    /** Looks at the rest of the table, if it has not yet. */
    public void complete() {
        if (!whole) {
            scan((line, cells) -> true);
        }
    }

    /** Visits the rows below the header that are not empty. */
    public void scan(Table.Visitor visitor) {
        if (isHeld()) {
            sample.scan(visitor);
        } else {
            passes++;
            scanFile(visitor);
        }
    }

    /** The same for the first rows, and for the later ones of the first places, so that some series are whole. */
    public void scanSample(Table.Visitor visitor) {
        sample.scan(visitor);
    }

    private void scanFile(Table.Visitor visitor) {
        AtomicBoolean stopped = new AtomicBoolean();
        try {
            table.scan((line, cells) -> {
                if (line > Limits.ROWS) {
                    throw Limits.passed(file, "its length", Limits.ROWS, "rows");
                }
                if (line <= header.line()
                        || cells.stream().allMatch(cell -> Text.clean(cell).isEmpty())) {
                    return true;
                }
                if (line > lastSeen) {
                    learn(line, cells);
                }
                if (visitor.row(line, cells)) {
                    return true;
                }
                stopped.set(true);
                return false;
            });
        } catch (IOException e) {
            throw new UnreadableInputException(file, e);
        }
        whole |= !stopped.get();
    }

    private void learn(long line, List<String> cells) {
        lastSeen = line;
        int place = Integer.MAX_VALUE;
        if (holdsValues(cells)) {
            for (Column column : watched) {
                column.add(cells);
            }
            place = focus.kept().test(cells) ? placeOf(cells) : place;
        }
        sample.add(line, cells, place);
    }

    /** Notes under the table, and a header that comes again, would pass for values. */
    private boolean holdsValues(List<String> cells) {
        int filled = 0;
        for (int i = 0; i < cells.size() && filled < 2; i++) {
            filled += cells.get(i).isBlank() ? 0 : 1;
        }
        return filled == 2
                && !cells.get(0).startsWith("#")
                && !(columns.size() > 1
                        && Text.clean(cells.get(1)).equals(columns.get(1).name()));
    }

    /** Places are numbered in the order in which they come. */
    private int placeOf(List<String> cells) {
        List<String> names = new ArrayList<>(focus.places().size());
        for (int column : focus.places()) {
            names.add(column < cells.size() ? cells.get(column) : "");
        }
        if (places.size() < MAX_PLACES) {
            places.putIfAbsent(names, places.size());
        }
        return places.getOrDefault(names, Integer.MAX_VALUE);
    }

    /** A row for each place, with only the cells that name it. */
    public Stream<List<String>> places() {
        int width = 1 + focus.places().stream().mapToInt(column -> column).max().orElse(0);
        return places.keySet().stream().map(names -> {
            List<String> cells = new ArrayList<>(Collections.nCopies(width, ""));
            IntStream.range(0, names.size())
                    .forEach(i -> cells.set(focus.places().get(i), names.get(i)));
            return cells;
        });
    }

    /** The cells of some lines. The file is opened only if the sample lacks one. */
    public Map<Long, List<String>> rowsAt(Set<Long> lines) {
        Map<Long, List<String>> rows = new LinkedHashMap<>();
        Table.Visitor collector = (line, cells) -> {
            if (lines.contains(line)) {
                rows.put(line, cells);
            }
            return rows.size() < lines.size();
        };
        sample.scan(collector);
        if (rows.size() < lines.size() && !isHeld()) {
            scanFile(collector);
        }
        return rows;
    }

    /** Whether a column has one value for each value of another, over many rows, as a code has for its place. */
    public boolean isFixedBy(Column column, Column other) {
        Map<String, String> values = new HashMap<>();
        AtomicInteger rows = new AtomicInteger();
        AtomicBoolean fixed = new AtomicBoolean(true);
        sample.scan((line, cells) -> {
            if (cells.size() > Math.max(column.index(), other.index())) {
                rows.incrementAndGet();
                fixed.set(values.computeIfAbsent(cells.get(other.index()), none -> cells.get(column.index()))
                        .equals(cells.get(column.index())));
            }
            return fixed.get();
        });
        return fixed.get() && rows.get() >= 4 * Math.max(1, values.size());
    }

    /** Whether it has seen every row. */
    public boolean isWhole() {
        return whole;
    }

    /** Whether the sample is the whole table. */
    public boolean isHeld() {
        return whole && sample.isComplete();
    }

    /** How often the file has been read through. */
    public int passes() {
        return passes;
    }

    public String file() {
        return file;
    }

    public Table table() {
        return table;
    }

    public Header header() {
        return header;
    }

    public List<Column> columns() {
        return columns;
    }

    @Override
    public void close() {
        sample.close();
    }
}
