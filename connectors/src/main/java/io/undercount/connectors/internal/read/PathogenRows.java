package io.undercount.connectors.internal.read;

import io.undercount.connectors.internal.plan.PathogenColumns;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.internal.profile.PathogenName;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A table with a row for each pathogen, whose tests and positives are that pathogen's. The total is repeated in each row. */
final class PathogenRows {
    private final Plan plan;
    private final Map<String, Optional<String>> names = new HashMap<>();

    PathogenRows(Plan plan) {
        this.plan = plan;
    }

    private Optional<String> nameIn(Row row) {
        String label = row.text("pathogen");
        return names.size() < 1_000 ? names.computeIfAbsent(label, PathogenName::of) : PathogenName.of(label);
    }

    /** The row with its counts under its pathogen's fields. */
    Row named(Row row) {
        if (!plan.has("pathogen")) {
            return row;
        }
        Map<String, String> cells = new HashMap<>();
        if (plan.has("total")) {
            cells.put("total", row.text("total"));
        }
        nameIn(row)
                .ifPresent(pathogen -> PathogenColumns.countsOf(plan)
                        .forEach(count -> cells.put(PathogenColumns.fieldOf(count, pathogen), row.text(count))));
        return row.only(cells);
    }
}
