package io.undercount.situation.internal;

import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The rows of {@code undercounts} for other periods than the months that are kept. It holds one series at a time. */
public record OtherPeriods(Results results, Periods periods) {
    /** As {@link Results#scan}. */
    public void scan(String prefix, String after, Predicate<Undercount> visitor) {
        List<Undercount> months = new ArrayList<>();
        results.scan(Catalogue.UNDERCOUNTS, prefix, after.substring(0, after.lastIndexOf('/') + 1), month -> {
            boolean sameSeries =
                    months.isEmpty() || UndercountRows.seriesOf(months.get(0)).equals(UndercountRows.seriesOf(month));
            return (sameSeries || flush(months, after, visitor)) && months.add(month);
        });
        flush(months, after, visitor);
    }

    /** Hands over one series' periods and forgets its months. Returns whether the visitor wants more. */
    private boolean flush(List<Undercount> months, String after, Predicate<Undercount> visitor) {
        boolean more = UndercountRows.regrouped(months, periods).stream()
                .filter(row -> Keys.ORDER.compare(Catalogue.UNDERCOUNTS.keyOf(row), after) > 0)
                .allMatch(visitor);
        months.clear();
        return more;
    }
}
