package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.ledger.Names;
import io.undercount.api.view.ResultView;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A request for rows of one kind.
 *
 * @param filters the values that each field may have
 * @param after only rows with a later key
 */
record ResultQuery(ResultKind<?> kind, Map<String, List<String>> filters, String after, int limit, Format format) {
    static final int DEFAULT_LIMIT = 5_000;
    static final int MOST_ROWS = 50_000;

    /** A page ends early once its rejected records come to this, since each may have a megabyte. */
    private static final int MOST_REJECTED_CHARS = 16 << 20;

    /** A page of rows; {@code next} is the last one's key if more follow. */
    record Page(List<ObjectNode> rows, @Nullable String next) {}

    static ResultQuery parse(ResultKind<?> kind, Map<String, List<String>> parameters) {
        Map<String, List<String>> filters = new LinkedHashMap<>(parameters);
        String after = single(filters, "after", "");
        String limit = single(filters, "limit", String.valueOf(DEFAULT_LIMIT));
        String format = single(filters, "format", "json");
        if (!limit.matches("[1-9]\\d{0,5}") || Integer.parseInt(limit) > MOST_ROWS) {
            throw Problem.badRequest("limit is a whole number from 1 to " + MOST_ROWS);
        }
        if (!format.matches("json|csv")) {
            throw Problem.badRequest("format is json or csv");
        }
        filters.forEach((field, values) -> check(kind, field, values));
        filters.computeIfPresent(
                "region", (field, names) -> names.stream().map(Names::of).toList());
        return new ResultQuery(
                kind, filters, after, Integer.parseInt(limit), format.equals("csv") ? Format.CSV : Format.JSON);
    }

    private static String single(Map<String, List<String>> parameters, String name, String fallback) {
        List<String> values = parameters.remove(name);
        return values == null || values.isEmpty() ? fallback : values.get(values.size() - 1);
    }

    private static void check(ResultKind<?> kind, String name, List<String> values) {
        Schema schema = kind.topic().schema();
        Schema.Field field = schema.getField(name);
        if (field == null) {
            throw Problem.badRequest(
                    kind + " has no field " + name + "; it has " + String.join(", ", Rows.columns(schema)));
        }
        Schema type = field.schema();
        if (type.getType() == Schema.Type.ENUM && !type.getEnumSymbols().containsAll(values)) {
            throw Problem.badRequest(name + " is one of " + String.join(", ", type.getEnumSymbols()));
        }
    }

    Page run(ResultView view) {
        List<ObjectNode> rows = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        AtomicLong chars = new AtomicLong();
        BooleanSupplier overfull = () -> rows.size() > limit || chars.get() > MOST_REJECTED_CHARS;
        for (String prefix : prefixes()) {
            view.scan(kind, prefix, after, record -> {
                ObjectNode row = Rows.of(record);
                if (!overfull.getAsBoolean() && matches(row)) {
                    chars.addAndGet(row.path("value").asText().length()
                            + (long) row.path("key").asText().length());
                    rows.add(row);
                    keys.add(kind.keyOf(record));
                }
                return !overfull.getAsBoolean();
            });
        }
        // The row that did not fit shows that there is another page.
        return overfull.getAsBoolean()
                ? new Page(rows.subList(0, rows.size() - 1), keys.get(rows.size() - 2))
                : new Page(rows, null);
    }

    /** A filter on what keys start with need not read the other rows. */
    private List<String> prefixes() {
        String field = kind.keyedByFirstField()
                ? kind.topic().schema().getFields().get(0).name()
                : "region";
        List<String> values = filters.get(field);
        return values == null
                ? List.of("")
                : values.stream()
                        .distinct()
                        .flatMap(value -> ResultView.prefixes(kind, value).stream())
                        .sorted(Keys.ORDER)
                        .toList();
    }

    boolean matches(ObjectNode row) {
        return filters.entrySet().stream()
                .allMatch(filter -> filter.getValue().contains(Rows.text(row.path(filter.getKey()))));
    }

    /** The address of the page that follows a key. */
    String linkAfter(String key) {
        StringJoiner query = new StringJoiner("&", "/api/v1/" + kind + "?", "");
        filters.forEach((field, values) -> values.forEach(value -> query.add(field + "=" + encoded(value))));
        query.add("format=" + format.name().toLowerCase(Locale.ROOT));
        return query.add("limit=" + limit).add("after=" + encoded(key)).toString();
    }

    private static String encoded(String value) {
        return URLEncoder.encode(value, UTF_8);
    }
}
