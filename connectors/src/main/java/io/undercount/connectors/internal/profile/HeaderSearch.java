package io.undercount.connectors.internal.profile;

import io.undercount.connectors.Limits;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.WeekLabel;
import io.undercount.connectors.table.Table;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the header of a table whose columns are not known: a row of names, or of periods, above a row of data. */
public final class HeaderSearch implements Table.Visitor {
    private final LocalDate dayZero;
    private @Nullable Header above;
    private @Nullable Header found;
    private int rows;

    private HeaderSearch(LocalDate dayZero) {
        this.dayZero = dayZero;
    }

    public static Optional<Header> in(Table table) throws IOException {
        HeaderSearch search = new HeaderSearch(table.dayZero());
        table.scan(search);
        return Optional.ofNullable(search.found);
    }

    @Override
    public boolean row(long line, List<String> row) {
        List<String> cells = new ArrayList<>(row.stream().map(Text::clean).toList());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        if (cells.stream().filter(cell -> !cell.isEmpty()).count() >= 2
                && !(cells.get(0).startsWith("#") && !cells.get(0).equals("#"))) {
            if (above != null
                    && isData(cells, above.cells())
                    && !(isHeader(cells) && (cells.size() > above.cells().size() || datesWeekNumbers(cells, above)))) {
                found = above;
                return false;
            }
            above = isHeader(cells) ? new Header(line, cells) : null;
        }
        return ++rows <= Limits.ROWS_ABOVE_HEADER;
    }

    private boolean isValue(String cell) {
        return Column.isNumber(cell)
                || Stamp.of(cell, dayZero).isPresent()
                || WeekLabel.of(cell).isPresent();
    }

    private boolean isHeader(List<String> cells) {
        List<String> values = cells.stream().filter(this::isValue).toList();
        return values.isEmpty() || isAxis(values);
    }

    private boolean isAxis(List<String> values) {
        return values.size() >= 2
                && Set.copyOf(values).size() == values.size()
                && (values.stream().allMatch(value -> Axis.WEEK.fits(value, dayZero))
                        || values.stream().allMatch(value -> Axis.EPI_YEAR.fits(value, dayZero))
                        || (values.size() >= 5
                                && IntStream.range(0, values.size())
                                        .allMatch(i -> values.get(i).matches("0?" + (i + 1)))));
    }

    /** Under a period there must be a count, or two rows of a line list would pass for a header and its data. */
    private boolean isData(List<String> cells, List<String> header) {
        boolean namesYears = header.stream().noneMatch(this::isValue)
                && cells.stream().filter(this::isValue).count() > 2
                && isAxis(cells.stream().filter(this::isValue).toList())
                && header.stream().anyMatch(String::isEmpty);
        return cells.size() <= header.size()
                && !namesYears
                && cells.stream().anyMatch(this::isValue)
                && IntStream.range(0, cells.size())
                        .allMatch(i -> !isValue(header.get(i))
                                || Column.isNumber(cells.get(i))
                                || Blanks.isUnknown(cells.get(i)));
    }

    /** A row of dates under a row of week numbers is the better header. */
    private boolean datesWeekNumbers(List<String> cells, Header numbers) {
        return numbers.cells().contains("5")
                && !cells.isEmpty()
                && Meaning.of(String.join(
                                " ",
                                cells.stream().filter(cell -> !isValue(cell)).toList()))
                        .has(Trait.WEEK, Trait.DATE)
                && cells.stream().anyMatch(cell -> Axis.DATE.fits(cell, dayZero));
    }
}
