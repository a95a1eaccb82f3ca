package io.undercount.connectors.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a server's JSON reply says around its rows: where they are, how many, and whether more would follow. */
public final class Envelope {
    private static final int MAX_FIELDS = 2_000;
    private static final Pattern ROWS = Pattern.compile("(result\\.)?records|features|rows|epidata");
    private static final Pattern NO_ROWS = Pattern.compile("(.*\\.)?(fields|headers|columns|links)|meta(Data)?\\..*");
    private static final List<String> NEXT = List.of(
            "@odata.nextLink",
            "odata.nextLink",
            "@nextLink",
            "d.__next",
            "pager.nextPage",
            "next",
            "links.next",
            "pagination.next",
            "paging.next");

    /** Of the last reply, by their paths. */
    private final Map<String, String> values = new HashMap<>();

    private final Map<String, Array> arrays = new LinkedHashMap<>();

    private static final class Array {
        private final Set<String> names = new HashSet<>();
        private long length;
        private long lastLength;
    }

    private Envelope() {}

    /** Of all the replies in a text, one after another. A bare array has the empty path. */
    public static Envelope of(JsonParser in) throws IOException {
        Envelope envelope = new Envelope();
        while (in.nextToken() != null) {
            envelope.values.clear();
            envelope.arrays.values().forEach(array -> array.lastLength = 0);
            envelope.take(in, "");
        }
        return envelope;
    }

    private void take(JsonParser in, String path) throws IOException {
        if (values.size() + arrays.size() > MAX_FIELDS) {
            in.skipChildren();
        } else if (in.isExpectedStartObjectToken()) {
            while (in.nextToken() == JsonToken.FIELD_NAME) {
                String inner = (path.isEmpty() ? "" : path + ".") + in.currentName();
                in.nextToken();
                // DHIS2 names thousands of things there.
                if (inner.matches("metaData\\.(items|names)")) {
                    in.skipChildren();
                } else {
                    take(in, inner);
                }
            }
        } else if (in.isExpectedStartArrayToken()) {
            takeArray(in, arrays.computeIfAbsent(path, none -> new Array()));
        } else if (!in.hasToken(JsonToken.VALUE_NULL)) {
            values.put(path, in.getText());
        }
    }

    private static void takeArray(JsonParser in, Array array) throws IOException {
        while (in.nextToken() != JsonToken.END_ARRAY) {
            array.length += in.currentToken().isStructStart() ? 1 : 0;
            array.lastLength += in.currentToken().isStructStart() ? 1 : 0;
            if (array.length == 1 && in.isExpectedStartObjectToken()) {
                while (in.nextToken() == JsonToken.FIELD_NAME && array.names.size() < MAX_FIELDS) {
                    array.names.add(in.currentName());
                    in.nextToken();
                    in.skipChildren();
                }
                while (!in.hasToken(JsonToken.END_OBJECT)) {
                    in.nextToken();
                    in.skipChildren();
                    in.nextToken();
                }
            } else {
                in.skipChildren();
            }
        }
    }

    private Optional<Array> main() {
        return arrays.entrySet().stream()
                .filter(array -> !NO_ROWS.matcher(array.getKey()).matches())
                .max(Comparator.<Map.Entry<String, Array>, Boolean>comparing(
                                array -> ROWS.matcher(array.getKey()).matches())
                        .thenComparingLong(array -> array.getValue().length))
                .map(Map.Entry::getValue);
    }

    /** Whether an array holds rows: it is the main one, or its objects are like that one's. */
    public boolean holdsRows(String path) {
        Array array = arrays.get(path);
        return array == null
                || (!NO_ROWS.matcher(path).matches()
                        && main().filter(main -> 2
                                                * array.names.stream()
                                                        .filter(main.names::contains)
                                                        .count()
                                        >= main.names.size())
                                .isPresent());
    }

    /** Whether it has a list, even an empty one. */
    public boolean hasList() {
        return main().isPresent();
    }

    /** In the last reply. */
    public long lastRows() {
        return main().map(array -> array.lastLength).orElse(0L);
    }

    /** What the server says has gone wrong. */
    public Optional<String> error() {
        boolean epidata = values.containsKey("message") && values.containsKey("result");
        if (epidata && "2".equals(values.get("result"))) {
            return Optional.of(
                    "the server has cut its reply short, and offers no further pages; ask for fewer places or dates at a time");
        }
        if ((epidata && "-1".equals(values.get("result")))
                || values.containsKey("error.message")
                || (lastRows() == 0 && values.containsKey("error"))) {
            return Optional.of("the server answered with an error: "
                    + Text.quoted(Stream.of("error.message", "error", "message")
                            .flatMap(path -> Stream.ofNullable(values.get(path)))
                            .findFirst()
                            .orElse("")));
        }
        return Optional.empty();
    }

    /** Whether the server has found nothing. */
    public boolean isEmpty() {
        return (values.containsKey("message") && "-2".equals(values.get("result")))
                || (arrays.keySet().stream().anyMatch(ROWS.asMatchPredicate().or("value"::equals))
                        && main().filter(array -> array.length == 0).isPresent());
    }

    /** The address of the next page, if the last reply gives one. */
    public Optional<String> nextLink() {
        return NEXT.stream()
                .flatMap(path -> Stream.ofNullable(values.get(path)))
                .filter(link -> link.matches("(?s).*[/?].*"))
                .findFirst();
    }

    /** For a server that gives no link, the parameter that asks for the next page. {@code before} counts the rows of earlier pages. */
    public Optional<Cursor> cursor(long before) {
        long rows = before + main().map(array -> array.length).orElse(0L);
        if (arrays.containsKey("result.records") && lastRows() > 0) {
            OptionalLong total = "true".equals(values.get("result.total_was_estimated"))
                    ? OptionalLong.empty()
                    : number("result.total");
            boolean more = total.isPresent()
                    ? rows < total.getAsLong()
                    : lastRows() >= number("result.limit").orElse(100);
            return Optional.of(new Cursor("offset", 0, lastRows())).filter(same -> more);
        }
        if (Stream.of("exceededTransferLimit", "properties.exceededTransferLimit")
                .map(values::get)
                .anyMatch("true"::equals)) {
            return Optional.of(new Cursor("resultOffset", 0, lastRows()));
        }
        return Stream.of("pager.", "metaData.pager.", "", "meta.", "pagination.")
                .filter(pager -> "false".equals(values.get(pager + "isLastPage"))
                        || Stream.of("pageCount", "total_pages", "totalPages")
                                .anyMatch(pages -> number(pager + "page").orElse(Long.MAX_VALUE)
                                        < number(pager + pages).orElse(0)))
                .map(pager -> new Cursor("page", 1, 1))
                .findFirst();
    }

    /** A parameter of an address, its value where the address has none, and how far it moves. */
    public record Cursor(String parameter, long start, long step) {}

    /** Whether the rows are only some of those that the server has. */
    public boolean isPart() {
        long rows = main().map(array -> array.length).orElse(0L);
        return nextLink().isPresent()
                || cursor(0).isPresent()
                || Stream.of("has_more", "hasMore", "meta.has_more")
                        .map(values::get)
                        .anyMatch("true"::equals)
                || (lastRows() > 0
                        && Stream.of("pager.total", "metaData.pager.total", "@odata.count")
                                .anyMatch(total -> number(total).orElse(0) > rows));
    }

    private OptionalLong number(String path) {
        long number = Numeral.simple(values.getOrDefault(path, ""));
        return number < 0 ? OptionalLong.empty() : OptionalLong.of(number);
    }
}
