package io.undercount.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;

/** {@code released-schemas.txt} has a topic and a schema a line. At a release, add the lines of {@code target/schemas.txt} that differ. */
class ReleasedSchemasTest {
    @Test
    void keepsEveryReleasedSchemaReadableBothWays() throws IOException {
        Files.write(
                Path.of("target/schemas.txt"),
                Catalogue.TOPICS.stream()
                        .map(topic -> topic.name() + " " + withoutDocs(topic.schema()))
                        .toList());
        List<String> released = Files.readAllLines(Path.of("src/test/resources/released-schemas.txt"));

        assertThat(released).isNotEmpty().allSatisfy(line -> {
            Schema old = new Schema.Parser().parse(line.split(" ", 2)[1]);
            Schema now = Catalogue.topic(line.split(" ", 2)[0]).orElseThrow().schema();
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(now, old)
                            .getResult()
                            .getIncompatibilities())
                    .isEmpty();
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(old, now)
                            .getResult()
                            .getIncompatibilities())
                    .isEmpty();
            // CSV columns and the generated constructors follow the order of the fields.
            assertThat(names(now)).startsWith(names(old));
        });
    }

    private static String[] names(Schema schema) {
        return schema.getFields().stream().map(Schema.Field::name).toArray(String[]::new);
    }

    private static String withoutDocs(Schema schema) {
        return schema.toString()
                .replaceAll(",\"doc\":\"([^\"\\\\]|\\\\.)*+\"", "")
                .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"");
    }
}
