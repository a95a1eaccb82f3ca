package io.undercount.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Avro records as JSON objects, which have the same field names. */
public final class Rows {
    public static final ObjectMapper JSON = new ObjectMapper();

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private Rows() {}

    /** What other periods are added up from is of no use to a reader. */
    public static boolean isShown(Schema.Field field) {
        return !field.name().equals("summands");
    }

    public static List<String> columns(Schema schema) {
        return schema.getFields().stream()
                .filter(Rows::isShown)
                .map(Schema.Field::name)
                .toList();
    }

    /** In the kinds by age, the age group stands beside the measure, though it is the last field of their records. */
    public static List<String> columns(ResultKind<?> kind) {
        List<String> columns = new ArrayList<>(columns(kind.topic().schema()));
        if (kind.equals(Catalogue.SARI_AGE_WEEKS) || kind.equals(Catalogue.SARI_AGE_ESTIMATES)) {
            columns.remove("age_group");
            columns.add(columns.indexOf("measure") + 1, "age_group");
        }
        return columns;
    }

    public static ObjectNode of(IndexedRecord record) {
        ObjectNode row = NODES.objectNode();
        record.getSchema().getFields().stream()
                .filter(Rows::isShown)
                .forEach(field -> row.set(field.name(), node(record.get(field.pos()))));
        return row;
    }

    static JsonNode node(@Nullable Object value) {
        if (value == null) {
            return NODES.nullNode();
        } else if (value instanceof Double number) {
            return NODES.numberNode(number);
        } else if (value instanceof Number number) {
            return NODES.numberNode(number.longValue());
        } else if (value instanceof Boolean flag) {
            return NODES.booleanNode(flag);
        } else if (value instanceof ByteBuffer bytes) {
            return NODES.textNode(Base64.getEncoder().encodeToString(Utils.toArray(bytes)));
        } else if (value instanceof IndexedRecord record) {
            return of(record);
        } else if (value instanceof Collection<?> items) {
            return NODES.arrayNode().addAll(items.stream().map(Rows::node).toList());
        } else if (value instanceof Map<?, ?> map) {
            Map<String, JsonNode> sorted = new TreeMap<>();
            map.forEach((key, item) -> sorted.put(key.toString(), node(item)));
            return NODES.objectNode().setAll(sorted);
        }
        return NODES.textNode(value.toString());
    }

    /** A cell as plain text: empty for null, and numbers without an exponent unless they are tiny. */
    public static String text(JsonNode cell) {
        if (cell.isNull() || cell.isMissingNode()) {
            return "";
        }
        if (cell.isFloatingPointNumber()) {
            double value = cell.doubleValue();
            long millionths = Math.round(value * 1e6);
            // Figures have six decimals, and Double.toString is slow.
            if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e9 && millionths / 1e6 == value) {
                return BigDecimal.valueOf(millionths, 6).stripTrailingZeros().toPlainString();
            }
            BigDecimal number = BigDecimal.valueOf(cell.doubleValue()).stripTrailingZeros();
            return number.scale() < 0 ? number.toPlainString() : number.toString();
        }
        return cell.isContainerNode() ? cell.toString() : cell.asText();
    }

    /** Text that cannot move a terminal's cursor or break a line. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069\\u200E\\u200F\\u061C]", "\uFFFD");
    }
}
