package io.undercount.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.internal.loads.LoadWriter;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.output.Rows;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.ResultKind;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The command line's side of the HTTP API. */
public final class ServiceClient {
    private static final Pattern NEXT = Pattern.compile("<([^>]+)>; rel=\"next\"");
    private static final Duration WHILE_STARTING = Duration.ofMinutes(1);
    private static final Duration WHILE_ANALYSING = Duration.ofHours(6);

    private static final int MOST_TRIES = 3;

    private final Connection connection;
    private int hideBelow;

    public ServiceClient(Connection connection) {
        this.connection = connection;
    }

    public JsonNode caller() {
        return json(send(connection.request("/api/v1/session"), WHILE_STARTING));
    }

    /** None if the service is too old to keep any, or is not running, which the load itself will then say. */
    public List<KeptPlan> keptPlans(boolean optional) {
        try {
            HttpResponse<String> response =
                    exchange(connection.request("/api/v1/feeds/plans"), optional ? Duration.ZERO : WHILE_STARTING);
            return response.statusCode() != 200 && (optional || response.statusCode() < 500)
                    ? List.of()
                    : List.of(Rows.JSON.convertValue(json(accepted(response)), KeptPlan[].class));
        } catch (Connection.Unreachable e) {
            if (e.sent && !optional) {
                throw e;
            }
            return List.of();
        }
    }

    public ObjectNode load(LoadWriter rows, boolean preview) {
        return load(rows, preview, UUID.randomUUID().toString());
    }

    /** Returns the receipt. If that is lost, the load is sent again under its key, which loads it once at most. */
    public ObjectNode load(LoadWriter rows, boolean preview, String key) {
        for (int tries = 1; ; tries++) {
            try {
                return send(rows, preview, key);
            } catch (Connection.Unreachable e) {
                if (preview || (!e.sent && tries == 1)) {
                    throw e;
                }
                if (tries == MOST_TRIES || !knowsKeys()) {
                    throw new ServiceException(
                            "%s, so the load may or may not be in force; run this again with --idempotency-key %s, which loads it once at most"
                                    .formatted(e.getMessage(), key));
                }
            }
        }
    }

    /** An earlier release would load the file again. */
    private boolean knowsKeys() {
        Utils.sleep(1_000);
        try {
            return exchange(connection.request("/api/v1/feeds/loads?limit=0"), WHILE_STARTING)
                            .statusCode()
                    == 200;
        } catch (Connection.Unreachable e) {
            return false;
        }
    }

    private ObjectNode send(LoadWriter rows, boolean preview, String key) {
        HttpRequest.Builder request = connection
                .request("/api/v1/loads?preview=" + preview)
                .timeout(WHILE_ANALYSING)
                .header("Content-Type", "application/octet-stream")
                .header("Idempotency-Key", key)
                .POST(HttpRequest.BodyPublishers.ofInputStream(rows::open));
        HttpResponse<String> response = exchange(request, WHILE_STARTING);
        if (response.statusCode() == 405) {
            throw new ServiceException(
                    "the service is of an earlier release; upgrade it, or load with the undercount command of its own release");
        }
        return (ObjectNode) json(accepted(response));
    }

    public JsonNode get(String route, List<Map.Entry<String, String>> parameters) {
        return json(send(
                connection.request("/api/v1/" + route + "?" + query(parameters)).timeout(WHILE_ANALYSING),
                WHILE_STARTING));
    }

    /** For a route that acts on something that the user has named, so that a wrong name is a bad call. */
    public JsonNode act(String route, List<Map.Entry<String, String>> parameters) {
        // A long note does not fit an address.
        Optional<Map.Entry<String, String>> note = parameters.stream()
                .filter(each ->
                        each.getKey().equals("note") && query(List.of(each)).length() > 2_000)
                .findFirst();
        HttpResponse<String> response = exchange(
                connection
                        .request("/api/v1/" + route + "?"
                                + query(parameters.stream()
                                        .filter(each -> !note.equals(Optional.of(each)))
                                        .toList()))
                        .header("Content-Type", "text/plain; charset=utf-8")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                note.map(Map.Entry::getValue).orElse(""))),
                WHILE_STARTING);
        if (response.statusCode() == 404 || response.statusCode() == 409) {
            throw connection.refusal(400, response.body());
        }
        return json(accepted(response));
    }

    /** With {@code fits}, also waits for the models. */
    public void awaitResults(boolean fits) {
        send(
                connection.request("/api/v1/sync?fits=" + fits).POST(HttpRequest.BodyPublishers.noBody()),
                WHILE_ANALYSING);
    }

    public static String query(List<Map.Entry<String, String>> filters) {
        return filters.stream()
                .map(filter ->
                        URLEncoder.encode(filter.getKey(), UTF_8) + "=" + URLEncoder.encode(filter.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
    }

    /** All matching rows. The first page is fetched at once, and the others as they are needed. */
    public Iterator<JsonNode> rows(ResultKind<?> kind, List<Map.Entry<String, String>> filters) {
        HttpResponse<String> first = send(
                connection.request("/api/v1/" + kind + "?" + query(filters)).timeout(WHILE_ANALYSING), WHILE_STARTING);
        hideBelow = (int) first.headers().firstValueAsLong(SmallCounts.HEADER).orElse(0);
        return Stream.iterate(Optional.of(first), Optional::isPresent, page -> page.flatMap(this::next))
                .flatMap(page -> json(page.orElseThrow()).valueStream())
                .iterator();
    }

    /** The service's threshold for exports, once rows have been asked for. */
    public int hideBelow() {
        return hideBelow;
    }

    public String bulletin(List<Map.Entry<String, String>> parameters) {
        return send(
                        connection
                                .request("/api/v1/bulletin?" + query(parameters))
                                .timeout(WHILE_ANALYSING),
                        WHILE_STARTING)
                .body();
    }

    /** For an answer that may be too large to hold. */
    public void download(String route, List<Map.Entry<String, String>> parameters, Path file) throws IOException {
        HttpResponse<Path> response = connection.exchange(
                connection
                        .request("/api/v1/" + route + "?" + query(parameters))
                        .timeout(WHILE_ANALYSING)
                        .build(),
                HttpResponse.BodyHandlers.ofFile(file));
        if (response.statusCode() != 200) {
            throw connection.refusal(response.statusCode(), Files.readString(file));
        }
    }

    private Optional<HttpResponse<String>> next(HttpResponse<String> page) {
        return page.headers()
                .firstValue("Link")
                .map(NEXT::matcher)
                .filter(Matcher::find)
                .map(link -> send(connection.request(link.group(1)), WHILE_STARTING));
    }

    private HttpResponse<String> send(HttpRequest.Builder request, Duration patience) {
        return accepted(exchange(request, patience));
    }

    private HttpResponse<String> accepted(HttpResponse<String> response) {
        if (response.statusCode() / 100 != 2) {
            throw connection.refusal(response.statusCode(), response.body());
        }
        return response;
    }

    /** Tries again for as long as the service says that it is not ready, within some patience. */
    private HttpResponse<String> exchange(HttpRequest.Builder request, Duration patience) {
        Instant deadline = Instant.now().plus(patience);
        while (true) {
            HttpResponse<String> response = connection.exchange(request.build(), HttpResponse.BodyHandlers.ofString());
            if (response.statusCode() != 503 || Instant.now().isAfter(deadline)) {
                return response;
            }
            Utils.sleep(250);
        }
    }

    private JsonNode json(HttpResponse<String> response) {
        return connection.json(response.statusCode(), response.body());
    }
}
