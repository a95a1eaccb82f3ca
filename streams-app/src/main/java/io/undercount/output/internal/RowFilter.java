package io.undercount.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.ledger.Names;
import io.undercount.output.Rows;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;

/** The rows and the fields that someone asks for. A field may be given several values, of which any will do. */
public record RowFilter(Map<String, List<String>> values, List<String> columns) {
    /**
     * No {@code fields} stands for all.
     *
     * @throws BadSettingException if the kind has no such field, or the field no such value
     */
    public static RowFilter of(ResultKind<?> kind, Map<String, List<String>> values, List<String> fields) {
        Map<String, List<String>> wanted = new LinkedHashMap<>(values);
        wanted.replaceAll((field, given) -> given.stream()
                .map(value -> asInRows(field, typeOf(kind, field), value))
                .toList());
        fields.forEach(field -> typeOf(kind, field));
        wanted.computeIfPresent(
                "region", (field, names) -> names.stream().map(Names::of).toList());
        return new RowFilter(
                wanted,
                fields.isEmpty()
                        ? Rows.columns(kind)
                        : fields.stream().distinct().toList());
    }

    private static Schema typeOf(ResultKind<?> kind, String name) {
        Schema schema = kind.topic().schema();
        Schema.Field field = schema.getField(name);
        if (field == null || !Rows.isShown(field)) {
            throw new BadSettingException(
                    kind + " has no field " + name + "; it has " + String.join(", ", Rows.columns(schema)));
        }
        return field.schema();
    }

    /** A value that no row could have is refused, since no rows would look like an answer. The empty one stands for null. */
    private static String asInRows(String name, Schema field, String value) {
        if (value.isEmpty() && field.isNullable()) {
            return value;
        }
        Schema type = field.isUnion()
                ? field.getTypes().stream()
                        .filter(each -> !each.isNullable())
                        .findFirst()
                        .orElseThrow()
                : field;
        return switch (type.getLogicalType() == null ? type.getType() : Schema.Type.STRING) {
            case ENUM -> oneOf(name, type.getEnumSymbols(), value);
            case BOOLEAN -> oneOf(name, List.of("true", "false"), value.toLowerCase(Locale.ROOT));
            case INT, LONG, FLOAT, DOUBLE -> number(name, value);
            default -> name.endsWith("week") ? value.replaceFirst("^(\\d{4}-W)(\\d)$", "$10$2") : value;
        };
    }

    private static String oneOf(String name, List<String> choices, String value) {
        if (!choices.contains(value)) {
            throw new BadSettingException(name + " is one of " + String.join(", ", choices));
        }
        return value;
    }

    private static String number(String name, String value) {
        if (!value.matches("-?\\d{1,19}(\\.\\d{1,20})?([eE]-?\\d{1,2})?")) {
            throw new BadSettingException(name + " is a number");
        }
        return value.matches("-?\\d+") ? value : Rows.text(DoubleNode.valueOf(Double.parseDouble(value)));
    }

    public boolean matches(JsonNode row) {
        return values.entrySet().stream()
                .allMatch(filter -> filter.getValue().contains(Rows.text(row.path(filter.getKey()))));
    }

    /** Only the fields that were asked for, in that order. */
    public JsonNode narrowed(JsonNode row) {
        if (columns.size() == row.size()) {
            return row;
        }
        ObjectNode narrowed = Rows.JSON.createObjectNode();
        columns.forEach(column -> narrowed.set(column, row.get(column)));
        return narrowed;
    }
}
