package io.undercount.connectors.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.undercount.connectors.Document;
import io.undercount.connectors.Limits;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.schemas.ReportRules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** JSON that names its columns once and then has arrays of cells, as DHIS2 and pandas write it. DHIS2's ids become its names. */
final class HeadedRows implements Table {
    private static final int MOST_NAMES = 200_000;
    private static final int MOST_CELLS = 500_000;

    private final Document document;
    private final Encoding encoding;
    private final boolean withZeros;

    /** The ids that the reply was asked for, by column. */
    private final Map<String, Set<String>> dimensions = new HashMap<>();

    private final List<String> header = new ArrayList<>();
    private final Map<String, String> names = new HashMap<>();
    private List<String> pageHeader = new ArrayList<>();
    private boolean hasRows;

    private HeadedRows(Document document, Encoding encoding, boolean withZeros) {
        this.withZeros = withZeros;
        this.document = document;
        this.encoding = encoding;
    }

    /** Empty if the document is other JSON. */
    static Optional<Table> of(Document document, Encoding encoding, boolean withZeros) throws IOException {
        HeadedRows table = new HeadedRows(document, encoding, withZeros);
        try (JsonParser in = JsonRows.JSON.createParser(encoding.open(document))) {
            if (in.nextToken() != JsonToken.START_OBJECT || !table.surveyPage(in) || !table.hasRows) {
                return Optional.empty();
            }
            table.header.addAll(table.pageHeader);
            while (!table.header.isEmpty() && in.nextToken() != null) {
                long line = in.currentTokenLocation().getLineNr();
                if (!in.isExpectedStartObjectToken()
                        || !table.surveyPage(in)
                        || !(table.pageHeader.isEmpty() || table.pageHeader.equals(table.header))) {
                    throw new UnreadableInputException(
                            document.name() + ":" + line, "this page does not have the columns of the first");
                }
            }
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
        table.tellNamesakesApart();
        return table.hasRows && !table.header.isEmpty() ? Optional.of(table) : Optional.empty();
    }

    /** Two organisation units may have one name. */
    private void tellNamesakesApart() {
        Map<String, Long> uses =
                names.values().stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        names.replaceAll((id, name) -> uses.getOrDefault(name, 0L) > 1 ? name + " (" + id + ")" : name);
    }

    /** A file may hold several answers of a server, one after another. */
    private boolean surveyPage(JsonParser in) throws IOException {
        pageHeader = new ArrayList<>();
        boolean goesOn = true;
        while (goesOn && in.nextToken() == JsonToken.FIELD_NAME) {
            goesOn = survey(in.currentName(), in);
        }
        return goesOn;
    }

    private static boolean isRows(String field) {
        return field.equals("rows") || field.equals("data");
    }

    /** Returns false once it is plain that the rows are objects. */
    private boolean survey(String field, JsonParser in) throws IOException {
        boolean array = in.nextToken() == JsonToken.START_ARRAY;
        if (array && (field.equals("headers") || field.equals("columns"))) {
            while (in.nextToken() != JsonToken.END_ARRAY && pageHeader.size() <= Limits.COLUMNS) {
                pageHeader.add(nameOf(in));
            }
        } else if (array && isRows(field)) {
            while (in.nextToken() == JsonToken.START_ARRAY) {
                hasRows = true;
                in.skipChildren();
            }
            return in.currentToken() == JsonToken.END_ARRAY;
        } else if (field.equals("metaData") && in.isExpectedStartObjectToken()) {
            readNames(in);
        } else {
            in.skipChildren();
        }
        return pageHeader.size() <= Limits.COLUMNS;
    }

    private void readNames(JsonParser in) throws IOException {
        while (in.nextToken() == JsonToken.FIELD_NAME) {
            String part = in.currentName();
            if (in.nextToken() == JsonToken.START_OBJECT && part.equals("dimensions")) {
                readDimensions(in);
            } else if (in.isExpectedStartObjectToken() && part.matches("items|names")) {
                while (in.nextToken() == JsonToken.FIELD_NAME) {
                    String id = in.currentName();
                    in.nextToken();
                    String name = nameOf(in);
                    // A period's id says more than its name.
                    if (id.matches("[A-Za-z][\\w.]{10,40}") && !name.isEmpty() && names.size() < MOST_NAMES) {
                        names.put(id, name);
                    }
                }
            } else {
                in.skipChildren();
            }
        }
    }

    private void readDimensions(JsonParser in) throws IOException {
        while (in.nextToken() == JsonToken.FIELD_NAME && dimensions.size() < Limits.NESTING) {
            Set<String> ids = dimensions.computeIfAbsent(in.currentName(), none -> new LinkedHashSet<>());
            boolean array = in.nextToken() == JsonToken.START_ARRAY;
            while (array && in.nextToken() != JsonToken.END_ARRAY) {
                String id = JsonRows.text(in);
                if (ids.size() < MOST_NAMES) {
                    ids.add(id);
                }
            }
            in.skipChildren();
        }
    }

    /** DHIS2 stores no zeros. This gives a row with 0 for each cell that was asked for, and has not come. */
    private void scanZeros(Set<List<String>> present, long lastLine, Visitor visitor) {
        List<List<String>> axes = header.stream()
                .map(column -> column.equals("value")
                        ? List.of("0")
                        : dimensions.getOrDefault(column, Set.of()).stream()
                                .map(id -> names.getOrDefault(id, id))
                                .toList())
                .toList();
        double cells = axes.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        if (cells > MOST_CELLS) {
            throw Limits.passed(document.name(), "the number of cells to fill with zeros", MOST_CELLS, "cells");
        }
        for (int cell = 0; cell < cells; cell++) {
            List<String> row = new ArrayList<>();
            int rest = cell;
            for (List<String> axis : axes) {
                row.add(axis.get(rest % axis.size()));
                rest /= axis.size();
            }
            if (!present.contains(row) && !visitor.row(lastLine + 1 + cell, row)) {
                return;
            }
        }
    }

    private List<String> asZero(List<String> cells) {
        return IntStream.range(0, Math.min(cells.size(), header.size()))
                .mapToObj(i -> header.get(i).equals("value") ? "0" : cells.get(i))
                .toList();
    }

    /** A text, or the name in an object. */
    private static String nameOf(JsonParser in) throws IOException {
        boolean object = in.isExpectedStartObjectToken();
        String name = object ? "" : JsonRows.text(in);
        while (object && in.nextToken() == JsonToken.FIELD_NAME) {
            boolean wanted = in.currentName().equals("name");
            in.nextToken();
            String text = JsonRows.text(in);
            name = wanted ? text : name;
        }
        return name.substring(0, Math.min(name.length(), ReportRules.MAX_NAME_LENGTH + 1));
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        try (JsonParser in = JsonRows.JSON.createParser(encoding.open(document))) {
            boolean wanted = visitor.row(0, header);
            long line = 0;
            Set<List<String>> present = new HashSet<>();
            while (wanted && in.nextToken() != null) {
                if (!in.hasToken(JsonToken.FIELD_NAME)) {
                    continue;
                }
                boolean rows = isRows(in.currentName());
                if (in.nextToken() == JsonToken.START_ARRAY && rows) {
                    while (wanted && in.nextToken() == JsonToken.START_ARRAY) {
                        List<String> cells = cells(in);
                        if (withZeros && present.size() <= MOST_CELLS) {
                            present.add(asZero(cells));
                        }
                        wanted = visitor.row(++line, cells);
                    }
                } else {
                    in.skipChildren();
                }
            }
            if (wanted && withZeros) {
                scanZeros(present, line, visitor);
            }
        } catch (JsonProcessingException e) {
            throw new UnreadableInputException(document.name(), "this is not valid JSON");
        }
    }

    private List<String> cells(JsonParser in) throws IOException {
        List<String> cells = new ArrayList<>();
        long chars = 0;
        while (in.nextToken() != JsonToken.END_ARRAY) {
            String text = JsonRows.text(in);
            chars += text.length() + 1;
            if (chars > Limits.ROW_CHARS) {
                throw Limits.passed(document.name(), "a row's length", Limits.ROW_CHARS, "characters");
            }
            cells.add(names.getOrDefault(text, text));
        }
        return cells;
    }

    @Override
    public String form() {
        return "JSON in " + encoding.charset();
    }

    @Override
    public boolean statesEveryCell() {
        return true;
    }
}
