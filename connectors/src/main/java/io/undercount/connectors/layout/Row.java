package io.undercount.connectors.layout;

import java.util.List;
import java.util.Optional;

/**
 * One row of a table.
 *
 * @deprecated use {@link io.undercount.connectors.ReportReader}
 */
@Deprecated
public final class Row {
    final io.undercount.connectors.internal.plan.Row row;

    public Row(Binding binding, long line, List<String> cells) {
        this(new io.undercount.connectors.internal.plan.Row(binding.plan, line, cells));
    }

    Row(io.undercount.connectors.internal.plan.Row row) {
        this.row = row;
    }

    public long line() {
        return row.line();
    }

    public String place() {
        return row.place();
    }

    public List<String> cells() {
        return row.cells();
    }

    public Optional<String> whyNoData() {
        return row.whyNoData();
    }

    public void checkWidth() {
        row.checkWidth();
    }

    public Optional<String> whyNotKept() {
        return row.whyNotKept();
    }
}
