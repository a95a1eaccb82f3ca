package io.undercount.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;

/** The command line's side of the HTTP API. */
final class ServiceClient {
    static final Setting<URI> SERVER = Setting.of(
            "server", "http://127.0.0.1:8080", ServiceClient::url, "The service that load and query talk to.");

    private static final Pattern NEXT = Pattern.compile("<([^>]+)>; rel=\"next\"");
    private static final Duration WHILE_STARTING = Duration.ofMinutes(1);
    private static final Duration WHILE_ANALYSING = Duration.ofHours(6);

    private final URI server;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    ServiceClient(Settings settings) {
        this(settings.get(SERVER));
    }

    ServiceClient(URI server) {
        this.server = server;
    }

    private static URI url(String text) {
        URI url = URI.create((text.contains("://") ? text : "http://" + text).replaceAll("/+$", ""));
        if (url.getHost() == null || !url.getScheme().matches("https?")) {
            throw new IllegalArgumentException("'" + text + "' is not a URL such as http://127.0.0.1:8080");
        }
        return url;
    }

    JsonNode upload(Feed feed, String csv) {
        HttpRequest.Builder request = request("/api/v1/feeds/" + feed + "?duplicates=greater&decimal=point")
                .header("Content-Type", "text/csv")
                .POST(HttpRequest.BodyPublishers.ofString(csv));
        return json(send(request, WHILE_STARTING));
    }

    /** With {@code fits}, also waits for the models. */
    void awaitResults(boolean fits) {
        send(request("/api/v1/sync?fits=" + fits).POST(HttpRequest.BodyPublishers.noBody()), WHILE_ANALYSING);
    }

    /** All matching rows. The first page is fetched at once, and the others as they are needed. */
    Iterator<JsonNode> rows(ResultKind<?> kind, List<Map.Entry<String, String>> filters) {
        String query = filters.stream()
                .map(filter ->
                        URLEncoder.encode(filter.getKey(), UTF_8) + "=" + URLEncoder.encode(filter.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        HttpResponse<String> first = send(request("/api/v1/" + kind + "?" + query), WHILE_STARTING);
        return Stream.iterate(Optional.of(first), Optional::isPresent, page -> page.flatMap(this::next))
                .flatMap(page -> json(page.orElseThrow()).valueStream())
                .iterator();
    }

    private Optional<HttpResponse<String>> next(HttpResponse<String> page) {
        return page.headers()
                .firstValue("Link")
                .map(NEXT::matcher)
                .filter(Matcher::find)
                .map(link -> send(request(link.group(1)), WHILE_STARTING));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(server + path)).timeout(Duration.ofMinutes(5));
    }

    /** Tries again for as long as the service says that it is not ready, within some patience. */
    private HttpResponse<String> send(HttpRequest.Builder request, Duration patience) {
        Instant deadline = Instant.now().plus(patience);
        HttpResponse<String> response = exchange(request.build());
        while (response.statusCode() == 503 && Instant.now().isBefore(deadline)) {
            Utils.sleep(250);
            response = exchange(request.build());
        }
        if (response.statusCode() / 100 == 2) {
            return response;
        }
        String detail = json(response).path("detail").asText("HTTP " + response.statusCode());
        throw response.statusCode() == 400
                ? new BadSettingException(detail)
                : new ServiceException(server + " answered: " + detail);
    }

    private HttpResponse<String> exchange(HttpRequest request) {
        try {
            return http.send(request, HttpResponse.BodyHandlers.ofString());
        } catch (ConnectException e) {
            throw new ServiceException("nothing answers at " + server + "; start 'undercount serve', or give --server");
        } catch (IOException e) {
            throw new ServiceException("lost the connection to " + server, e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private JsonNode json(HttpResponse<String> response) {
        try {
            return Rows.JSON.readTree(response.body());
        } catch (JsonProcessingException e) {
            throw new ServiceException(
                    server + " does not answer like Undercount (HTTP " + response.statusCode() + ")");
        }
    }
}
