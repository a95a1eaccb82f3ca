package io.undercount.connectors;

import io.undercount.schemas.Report;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** What to do when a file gives one period of one series more than once, with the same {@code reported_at}. */
enum Duplicates {
    /** Refuse the file if the values differ. */
    REFUSE,
    FIRST,
    LAST,
    /** Add them up, as for a table by age group. */
    SUM,
    /** Send them all, and leave it to the service's rule for ties. */
    GREATER;

    private static final Set<String> COUNTS =
            Set.of("total", "confirmed", "new_cases", "new_deaths", "new_recovered", "index");

    boolean merges() {
        return this != REFUSE && this != GREATER;
    }

    Report merge(Report earlier, Report later) {
        if (this == SUM) {
            for (Schema.Field field : later.value().getSchema().getFields()) {
                if (COUNTS.contains(field.name())) {
                    later.value()
                            .put(
                                    field.pos(),
                                    sum(
                                            earlier.value().get(field.pos()),
                                            later.value().get(field.pos())));
                }
            }
        }
        return this == FIRST ? earlier : later;
    }

    /** An unknown part makes the sum unknown. */
    private static @Nullable Object sum(@Nullable Object a, @Nullable Object b) {
        if (a instanceof Long x && b instanceof Long y) {
            return x + y;
        }
        return a instanceof Double x && b instanceof Double y ? x + y : null;
    }
}
