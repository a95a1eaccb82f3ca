package io.undercount.api.internal.loads;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Subject;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One field of one period that a load changes. A value that is not known is null. */
public record ValueChange(
        Map<String, Object> series,
        String period,
        String field,
        @Nullable Object from,
        @Nullable Object to) {
    public static final List<String> COLUMNS = List.of(
            "region",
            "feed",
            "measure",
            "age_group",
            "destination",
            "signal",
            "pathogen",
            "period",
            "field",
            "from",
            "to");

    /** By region, series and period. */
    public static final Comparator<ValueChange> ORDER = Comparator.<ValueChange, String>comparing(
                    change -> change.series.values().toString())
            .thenComparing(ValueChange::period)
            .thenComparing(ValueChange::field);

    /** A worker's pseudonym stays out. */
    static Stream<ValueChange> between(
            Subject subject, String chunk, String period, Map<String, Object> was, Map<String, Object> stands) {
        Map<String, Object> series = subject.kind() == Subject.Kind.CASE
                ? Map.of("feed", Feed.HCW.toString())
                : ReportValues.seriesOf(subject, chunk);
        return differing(was, stands)
                .map(field -> new ValueChange(series, period, field, was.get(field), stands.get(field)));
    }

    static Stream<String> differing(Map<String, Object> one, Map<String, Object> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream())
                .distinct()
                .filter(field -> !Objects.equals(one.get(field), other.get(field)));
    }

    public ObjectNode toJson() {
        ObjectNode row =
                Rows.JSON.<ObjectNode>valueToTree(series).put("period", period).put("field", field);
        row.set("from", Rows.JSON.valueToTree(from));
        return row.set("to", Rows.JSON.valueToTree(to));
    }
}
