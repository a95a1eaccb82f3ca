package io.undercount.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.micronaut.security.rules.SecurityRule;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dashboard's files and the descriptions of the API. None holds data, so none needs credentials. */
@Controller(produces = MediaType.ALL)
@Secured(SecurityRule.IS_ANONYMOUS)
@ExecuteOn(TaskExecutors.BLOCKING)
final class PagesController {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Pattern FILE = Pattern.compile("[\\w.-]+\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    @Get
    HttpResponse<byte[]> page() throws IOException {
        return file("index.html");
    }

    @Get("/dashboard/{name:[^/]+}")
    HttpResponse<byte[]> file(@PathVariable String name) throws IOException {
        Matcher file = FILE.matcher(name);
        try (InputStream in = file.matches()
                ? getClass().getResourceAsStream((name.startsWith("uPlot") ? UPLOT : "/dashboard/") + name)
                : null) {
            if (in == null) {
                throw new Problem(HttpStatus.NOT_FOUND, "the dashboard has no such file");
            }
            return HttpResponse.ok(in.readAllBytes()).contentType(TYPES.get(file.group(1)) + "; charset=utf-8");
        }
    }

    @Get("/openapi.yml")
    HttpResponse<byte[]> openApi() throws IOException {
        return yaml(Descriptions.openApi());
    }

    @Get("/asyncapi.yml")
    HttpResponse<byte[]> asyncApi() throws IOException {
        return yaml(Descriptions.asyncApi());
    }

    private static HttpResponse<byte[]> yaml(JsonNode document) throws IOException {
        return HttpResponse.ok(Descriptions.YAML.writeValueAsBytes(document)).contentType("application/yaml");
    }
}
