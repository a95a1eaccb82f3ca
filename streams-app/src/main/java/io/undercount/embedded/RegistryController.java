package io.undercount.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.api.access.Roles;
import io.undercount.output.Rows;
import io.undercount.schemas.serde.RegistryClient;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/** The part of Confluent's registry REST API that clients of Avro topics use. Nothing can be deleted. */
@Controller(value = "/registry", consumes = MediaType.ALL, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
@Secured({Roles.READ, Roles.FEED})
@Requires(beans = SchemaStore.class)
final class RegistryController {
    private static final int MOST_REQUEST_BYTES = 1 << 20;

    private final SchemaStore store;

    RegistryController(SchemaStore store) {
        this.store = store;
    }

    @Get
    HttpResponse<byte[]> root() {
        return answer(Map.of());
    }

    @Get("/schemas/types")
    HttpResponse<byte[]> types() {
        return answer(List.of("AVRO"));
    }

    @Get("/schemas/ids/{id}")
    HttpResponse<byte[]> schema(int id) {
        return answer(Map.of("schema", store.schema(id)));
    }

    @Get("/subjects")
    HttpResponse<byte[]> subjects() {
        return answer(store.subjects());
    }

    @Get("/subjects/{subject}/versions")
    HttpResponse<byte[]> versions(@PathVariable String subject) {
        return answer(store.versions(subject).stream()
                .map(SchemaStore.Version::version)
                .toList());
    }

    @Get("/subjects/{subject}/versions/{version}")
    HttpResponse<byte[]> version(@PathVariable String subject, @PathVariable String version) {
        return answer(find(subject, version));
    }

    @Get("/subjects/{subject}/versions/{version}/schema")
    HttpResponse<byte[]> bareSchema(@PathVariable String subject, @PathVariable String version) {
        return text(find(subject, version).schema());
    }

    @Secured(Roles.FEED_ANYWHERE)
    @Post("/subjects/{subject}/versions")
    HttpResponse<byte[]> register(@PathVariable String subject, @Body InputStream body) {
        return answer(store.register(subject, schemaIn(body)));
    }

    @Secured(Roles.FEED_ANYWHERE)
    @Post("/subjects/{subject}")
    HttpResponse<byte[]> lookUp(@PathVariable String subject, @Body InputStream body) {
        return answer(store.lookUp(subject, schemaIn(body)));
    }

    @Secured(Roles.FEED_ANYWHERE)
    @Post("/compatibility/subjects/{subject}/versions{/version}")
    HttpResponse<byte[]> test(
            @PathVariable String subject, @PathVariable(defaultValue = "") String version, @Body InputStream body) {
        List<String> objections = store.objections(
                subject, schemaIn(body), version.isEmpty() ? store.versions(subject) : List.of(find(subject, version)));
        return answer(Map.of("is_compatible", objections.isEmpty(), "messages", objections));
    }

    @Get("/config{/subject}")
    HttpResponse<byte[]> level(@PathVariable(defaultValue = SchemaStore.GLOBAL) String subject) {
        return answer(Map.of("compatibilityLevel", store.level(subject)));
    }

    @Secured(Roles.FEED_ANYWHERE)
    @Put("/config{/subject}")
    HttpResponse<byte[]> setLevel(
            @PathVariable(defaultValue = SchemaStore.GLOBAL) String subject, @Body InputStream body) {
        String name = json(body).path("compatibility").asText();
        Compatibility level = Arrays.stream(Compatibility.values())
                .filter(candidate -> candidate.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new RegistryException(
                        RegistryException.BAD_LEVEL, "compatibility is one of " + List.of(Compatibility.values())));
        store.setLevel(subject, level);
        return answer(Map.of("compatibility", level));
    }

    @io.micronaut.http.annotation.Error(RegistryException.class)
    HttpResponse<byte[]> refuse(RegistryException refusal) {
        return answer(Map.of("error_code", refusal.code(), "message", String.valueOf(refusal.getMessage())))
                .status(refusal.httpStatus());
    }

    private SchemaStore.Version find(String subject, String version) {
        List<SchemaStore.Version> versions = store.versions(subject);
        if (!version.matches("latest|-1|[1-9]\\d{0,8}")) {
            throw new RegistryException(RegistryException.BAD_VERSION, "A version is a number from 1, or latest");
        }
        int number = version.matches("\\d+") ? Integer.parseInt(version) : versions.size();
        if (number > versions.size()) {
            throw new RegistryException(RegistryException.NO_VERSION, "Version " + number + " not found");
        }
        return versions.get(number - 1);
    }

    private static Schema schemaIn(InputStream body) {
        JsonNode request = json(body);
        if (!request.path("schemaType").asText("AVRO").equals("AVRO")
                || !request.path("references").isEmpty()) {
            throw new RegistryException(RegistryException.BAD_SCHEMA, "Only self-contained Avro schemas are supported");
        }
        try {
            return new Schema.Parser().parse(request.path("schema").asText());
        } catch (RuntimeException e) {
            throw new RegistryException(RegistryException.BAD_SCHEMA, "Invalid Avro schema: " + e.getMessage());
        }
    }

    private static JsonNode json(InputStream body) {
        try {
            return Rows.JSON.readTree(body.readNBytes(MOST_REQUEST_BYTES));
        } catch (IOException e) {
            throw new RegistryException(400, "The request is not JSON of at most a megabyte");
        }
    }

    private static MutableHttpResponse<byte[]> answer(Object body) {
        return text(Rows.JSON.valueToTree(body).toString());
    }

    private static MutableHttpResponse<byte[]> text(String json) {
        return HttpResponse.ok(json.getBytes(UTF_8)).contentType(RegistryClient.MEDIA_TYPE);
    }
}
