package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.api.view.ResultView;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.output.internal.RowFilter;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import io.undercount.situation.internal.OtherPeriods;
import io.undercount.situation.internal.Results;
import io.undercount.text.internal.Language;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A request for rows of one kind.
 *
 * @param after only rows with a later key
 * @param limit 0 for all rows, which is what an export gets unless it asks for pages
 */
record ResultQuery(
        ResultKind<?> kind,
        RowFilter filter,
        String after,
        int limit,
        Format format,
        @Nullable LocalDate asOf,
        Language language,
        Periods periods) {
    static final int DEFAULT_LIMIT = 5_000;
    static final int MOST_ROWS = 50_000;

    /** A page ends early once its rejected records come to this, since each may have a megabyte. */
    private static final int MOST_REJECTED_CHARS = 16 << 20;

    /** A page of rows; {@code next} is the last one's key if more follow. */
    record Page(List<ObjectNode> rows, @Nullable String next) {}

    static ResultQuery parse(ResultKind<?> kind, Map<String, List<String>> parameters) {
        Map<String, List<String>> filters = new LinkedHashMap<>(parameters);
        String after = single(filters, "after", "");
        String format = single(filters, "format", "json");
        boolean paged = filters.containsKey("limit") || format.equals("json");
        String limit = single(filters, "limit", String.valueOf(DEFAULT_LIMIT));
        if (!limit.matches("[1-9]\\d{0,5}") || Integer.parseInt(limit) > MOST_ROWS) {
            throw Problem.badRequest("limit is a whole number from 1 to " + MOST_ROWS);
        }
        if (!format.matches("json|csv|xlsx")) {
            throw Problem.badRequest("format is json, csv or xlsx");
        }
        String language = single(filters, "language", "en");
        if (!language.matches("en|pt|es")) {
            throw Problem.badRequest("language is en, pt or es");
        }
        LocalDate asOf = new Parameters(parameters).date("as_of");
        filters.remove("as_of");
        if (asOf != null && (!Catalogue.KINDS.contains(kind) || kind.equals(Catalogue.REJECTED))) {
            throw Problem.badRequest(kind + " do not follow from the reports, and so have no as_of");
        }
        Periods periods = Periods.MONTHS;
        if (kind.equals(Catalogue.UNDERCOUNTS)) {
            periods = Periods.of(
                            single(filters, "by", ""),
                            new Parameters(parameters).date("since"),
                            new Parameters(parameters).date("until"))
                    .orAsIn(filters.getOrDefault("period", List.of()));
            filters.keySet().removeAll(List.of("since", "until"));
        }
        List<String> fields = Stream.of(single(filters, "fields", "").split(","))
                .filter(field -> !field.isEmpty())
                .toList();
        return new ResultQuery(
                kind,
                RowFilter.of(kind, filters, fields),
                after,
                paged ? Integer.parseInt(limit) : 0,
                Format.valueOf(format.toUpperCase(Locale.ROOT)),
                asOf,
                Language.of(language),
                periods);
    }

    private static String single(Map<String, List<String>> parameters, String name, String fallback) {
        List<String> values = parameters.remove(name);
        return values == null || values.isEmpty() ? fallback : values.get(values.size() - 1);
    }

    ResultQuery part(String key, int rows) {
        return new ResultQuery(kind, filter, key, rows, format, asOf, language, periods);
    }

    Page run(Results results) {
        List<ObjectNode> rows = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        AtomicLong chars = new AtomicLong();
        BooleanSupplier overfull = () -> rows.size() > limit || chars.get() > MOST_REJECTED_CHARS;
        for (String prefix : prefixes()) {
            scan(results, prefix, record -> {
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

    private void scan(Results results, String prefix, Predicate<SpecificRecord> visitor) {
        if (periods.equals(Periods.MONTHS)) {
            results.scan(kind, prefix, after, visitor::test);
        } else {
            new OtherPeriods(results, periods).scan(prefix, after, visitor::test);
        }
    }

    /** A filter on what keys start with need not read the other rows. */
    private List<String> prefixes() {
        String field = kind.keyedByFirstField()
                ? kind.topic().schema().getFields().get(0).name()
                : "region";
        List<String> values = filter.values().get(field);
        return values == null
                ? List.of("")
                : values.stream()
                        .distinct()
                        .flatMap(value -> ResultView.prefixes(kind, value).stream())
                        .sorted(Keys.ORDER)
                        .toList();
    }

    boolean matches(ObjectNode row) {
        return filter.matches(row);
    }

    /** The address of the page that follows a key. */
    String linkAfter(String key) {
        StringJoiner query = new StringJoiner("&", "/api/v1/" + kind + "?", "");
        filter.values().forEach((field, values) -> values.forEach(value -> query.add(field + "=" + encoded(value))));
        if (!filter.columns().equals(Rows.columns(kind))) {
            query.add("fields=" + String.join(",", filter.columns()));
        }
        if (asOf != null) {
            query.add("as_of=" + asOf);
        }
        periods.parameters().forEach(parameter -> query.add(parameter.getKey() + "=" + encoded(parameter.getValue())));
        if (language != Language.EN) {
            query.add("language=" + language.locale().getLanguage());
        }
        query.add("format=" + format.name().toLowerCase(Locale.ROOT));
        return query.add("limit=" + limit).add("after=" + encoded(key)).toString();
    }

    private static String encoded(String value) {
        return URLEncoder.encode(value, UTF_8);
    }
}
