package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.cli.Main;
import io.undercount.output.Rows;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows as the commands print them. */
final class Json {
    private Json() {}

    static JsonNode parse(String text) {
        try {
            return Rows.JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new AssertionError("not JSON: " + text, e);
        }
    }

    /** The rows that have these values, given as field, value, field, value. */
    static List<JsonNode> where(JsonNode rows, String... pairs) {
        return rows.valueStream()
                .filter(row -> IntStream.range(0, pairs.length / 2)
                        .allMatch(i -> row.path(pairs[2 * i]).asText().equals(pairs[2 * i + 1])))
                .toList();
    }

    /** Runs a command in this process, which spares the start of a JVM. */
    static JsonNode of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] call = Stream.concat(Stream.of(arguments), Stream.of("--format", "json"))
                .map(String::valueOf)
                .toArray(String[]::new);
        assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), call))
                .as(err.toString())
                .isZero();
        return parse(out.toString());
    }
}
