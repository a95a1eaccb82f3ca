package io.undercount.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import java.io.IOException;
import org.apache.avro.Schema;

/** OpenAPI and AsyncAPI. The fixed parts are resources; each kind and topic is added from the catalogue. */
final class Descriptions {
    static final YAMLMapper YAML = new YAMLMapper();

    private Descriptions() {}

    static ObjectNode openApi() throws IOException {
        ObjectNode api = resource("openapi.yml");
        ArrayNode periods = (ArrayNode) api.remove("x-periods");
        String template = api.remove("x-kind").toString();
        for (ResultKind<?> kind : Catalogue.SERVED) {
            Schema schema = kind.topic().schema();
            ObjectNode get = (ObjectNode) Rows.JSON.readTree(template.replace("RECORD", schema.getName()));
            get.put("summary", schema.getDoc());
            for (Schema.Field field :
                    schema.getFields().stream().filter(Rows::isShown).toList()) {
                ObjectNode type = typeOf(field.schema());
                if (!type.path("type").asText().matches("array|object")) {
                    get.withArray("parameters")
                            .addObject()
                            .put("name", field.name())
                            .put("in", "query")
                            .put("description", "Only rows with one of these values.")
                            .putObject("schema")
                            .put("type", "array")
                            .set("items", type.without("nullable"));
                }
            }
            if (kind.equals(Catalogue.UNDERCOUNTS)) {
                get.withArray("parameters").addAll(periods);
            }
            api.withObjectProperty("paths")
                    .withObjectProperty("/api/v1/" + kind)
                    .set("get", get);
            api.withObject("/components/schemas").set(schema.getName(), typeOf(schema));
        }
        return api;
    }

    private static ObjectNode typeOf(Schema schema) {
        ObjectNode type = Rows.JSON.createObjectNode();
        return switch (schema.getType()) {
            case UNION -> typeOf(schema.getTypes().get(1)).put("nullable", true);
            case RECORD -> recordOf(schema);
            case ENUM -> type.put("type", "string").set("enum", Rows.JSON.valueToTree(schema.getEnumSymbols()));
            case ARRAY -> type.put("type", "array").set("items", typeOf(schema.getElementType()));
            case MAP -> type.put("type", "object").set("additionalProperties", typeOf(schema.getValueType()));
            case INT, LONG -> type.put("type", "integer").put("format", "int64");
            case FLOAT, DOUBLE -> type.put("type", "number").put("format", "double");
            case BOOLEAN -> type.put("type", "boolean");
            case BYTES, FIXED -> type.put("type", "string").put("format", "byte");
            case STRING, NULL -> type.put("type", "string");
        };
    }

    private static ObjectNode recordOf(Schema schema) {
        ObjectNode type = Rows.JSON.createObjectNode().put("type", "object").put("description", schema.getDoc());
        for (Schema.Field field :
                schema.getFields().stream().filter(Rows::isShown).toList()) {
            ObjectNode property = typeOf(field.schema()).put("description", field.doc());
            if (property.has("enum") && property.has("nullable")) {
                property.withArray("enum").addNull();
            }
            type.withArray("required").add(field.name());
            type.withObjectProperty("properties").set(field.name(), property);
        }
        return type;
    }

    static ObjectNode asyncApi() throws IOException {
        ObjectNode api = resource("asyncapi.yml");
        for (Topic<?> topic : Catalogue.TOPICS) {
            boolean input = Catalogue.INPUTS.contains(topic);
            ObjectNode channel =
                    api.withObjectProperty("channels").putObject(topic.name()).put("address", topic.name());
            channel.put(
                    "description",
                    topic.retention() == Topic.Retention.FOREVER
                            ? "Kept whole."
                            : "Compacted. A row is sent when it changes, and a null value deletes it.");
            channel.putObject("messages")
                    .putObject(topic.schema().getName())
                    .put("summary", topic.schema().getDoc())
                    .putObject("payload")
                    .put("schemaFormat", "application/vnd.apache.avro+json;version=1.9.0")
                    .set("schema", Rows.JSON.readTree(topic.schema().toString()));
            api.withObjectProperty("operations")
                    .putObject(topic.name())
                    .put("action", input ? "receive" : "send")
                    .putObject("channel")
                    .put("$ref", "#/channels/" + topic.name());
        }
        return api;
    }

    private static ObjectNode resource(String name) throws IOException {
        return (ObjectNode) YAML.readTree(requireNonNull(Descriptions.class.getResourceAsStream(name)));
    }
}
