package io.undercount.connectors.internal.profile;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.table.Table;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A wide table whose rows stand in blocks under headings, such as by age, by sex and by region. Each block counts the same
 * people again. It is shown with two columns before the periods: a row's heading, and its label.
 */
public final class BlockTable implements Table {
    public static final String BLOCK = "block";
    public static final String LABEL = "label";

    /** The block of the rows above the first heading. */
    private static final String TOP = "top";

    private static final int MAX_ROWS_SEEN = 500;

    private final Table table;
    private final Header header;
    private final int firstPeriod;
    private final Map<String, List<String>> blocks = new LinkedHashMap<>();

    private BlockTable(Table table, Header header, int firstPeriod) {
        this.table = table;
        this.header = header;
        this.firstPeriod = firstPeriod;
    }

    /** Empty for any other table. Headings over rows that are all of one kind, and distinct, change nothing. */
    public static Optional<BlockTable> of(Table table, Header header) throws IOException {
        int[] periods = IntStream.range(0, header.cells().size())
                .filter(i -> Stream.of(Axis.WEEK, Axis.EPI_WEEK)
                        .anyMatch(axis -> axis.fits(header.cells().get(i), table.dayZero())))
                .toArray();
        if (periods.length < 2 || periods[0] == 0) {
            return Optional.empty();
        }
        BlockTable shown = new BlockTable(table, header, periods[0]);
        Set<List<String>> distinct = new HashSet<>();
        AtomicBoolean repeats = new AtomicBoolean();
        table.scan(new Table.Visitor() {
            private String block = TOP;

            @Override
            public boolean row(long line, List<String> cells) {
                if (line > header.line() && !shown.labelOf(cells).isEmpty()) {
                    if (shown.isHeading(cells)) {
                        block = shown.labelOf(cells);
                    } else {
                        shown.blocks
                                .computeIfAbsent(block, none -> new ArrayList<>())
                                .add(shown.labelOf(cells));
                        repeats.compareAndSet(false, !distinct.add(cells.subList(0, periods[0])));
                    }
                }
                return line < header.line() + MAX_ROWS_SEEN;
            }
        });
        boolean mixed = shown.blocks.values().stream()
                        .map(labels -> labels.stream().anyMatch(label -> Labels.isAges(label) || Labels.isSex(label)))
                        .distinct()
                        .count()
                > 1;
        return Optional.of(shown).filter(same -> same.blocks.size() > 1 && (mixed || repeats.get()));
    }

    private String labelOf(List<String> cells) {
        return cells.stream()
                .limit(firstPeriod)
                .map(Text::clean)
                .filter(cell -> !cell.isEmpty())
                .reduce("", (outer, inner) -> inner);
    }

    private boolean isHeading(List<String> cells) {
        return cells.stream().skip(firstPeriod).allMatch(String::isBlank);
    }

    private List<String> shown(String block, String label, List<String> cells) {
        return Stream.concat(Stream.of(block, label), cells.stream().skip(firstPeriod))
                .toList();
    }

    public Header header() {
        return new Header(header.line(), shown(BLOCK, LABEL, header.cells()));
    }

    /** Each heading with the labels under it. */
    public Map<String, List<String>> blocks() {
        return blocks;
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        AtomicReference<String> block = new AtomicReference<>(TOP);
        table.scan((line, cells) -> {
            if (line > header.line() && isHeading(cells) && !labelOf(cells).isEmpty()) {
                block.set(labelOf(cells));
            }
            return line <= header.line()
                    || isHeading(cells)
                    || visitor.row(line, shown(requireNonNull(block.get()), labelOf(cells), cells));
        });
    }

    @Override
    public String form() {
        return table.form();
    }

    @Override
    public Optional<String> sheet() {
        return table.sheet();
    }

    @Override
    public boolean suggestsDecimalComma() {
        return table.suggestsDecimalComma();
    }

    @Override
    public LocalDate dayZero() {
        return table.dayZero();
    }

    @Override
    public Optional<String> encodingDoubt() {
        return table.encodingDoubt();
    }
}
