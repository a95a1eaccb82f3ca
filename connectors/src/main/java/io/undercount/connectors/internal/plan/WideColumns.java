package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Finds the columns of a table that has one for each period, age group or region. */
final class WideColumns {
    private static final int MAX_NOTES = 5;

    private WideColumns() {}

    static List<Integer> of(Plan plan, Axis axis, Consumer<Remark> notes) {
        Set<Integer> taken = plan.taken();
        Map<Boolean, List<Column>> free = plan.profile().columns().stream()
                .filter(column -> !taken.contains(column.index()))
                .collect(Collectors.partitioningBy(
                        column -> axis.holds(column, plan.table().dayZero())));
        List<Integer> columns =
                requireNonNull(free.get(true)).stream().map(Column::index).toList();
        if (columns.isEmpty()) {
            throw plan.refusal("no column of the header is a " + axis.field());
        }
        if (!plan.layout().isGeneric()
                && plan.given().family("across").isEmpty()
                && plan.file().matches("(?is).*(death|recovered)[^/\\\\]*")) {
            throw plan.question(
                    0,
                    Remark.of(
                            "by its name it holds deaths or recoveries",
                            "say what its cells are with --across date=new_deaths or new_recovered",
                            "across.date",
                            "new_deaths",
                            "new_recovered"));
        }
        requireNonNull(free.get(false)).stream()
                .filter(column -> column.index() > columns.get(0)
                        && !column.isText()
                        && column.name().matches("(?s).*\\d.*"))
                .limit(MAX_NOTES)
                .forEach(column -> notes.accept(Remark.of("the column %s is not read, as it is no %s"
                        .formatted(Text.quoted(column.name()), axis.field()))));
        return columns;
    }
}
