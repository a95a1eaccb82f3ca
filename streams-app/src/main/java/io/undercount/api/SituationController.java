package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.analysis.ledger.Names;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.situation.AlertsJson;
import io.undercount.api.internal.situation.Overviews;
import io.undercount.api.internal.situation.PageJson;
import io.undercount.api.internal.situation.PastResults;
import io.undercount.api.internal.situation.StatusJson;
import io.undercount.api.internal.situation.StoryJson;
import io.undercount.api.view.ResultView;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.bulletin.internal.Bulletins;
import io.undercount.bulletin.internal.Edition;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.geography.internal.MapDrawing;
import io.undercount.output.Rows;
import io.undercount.settings.Settings;
import io.undercount.situation.internal.Briefing;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The overview and its map, a region's story, the list of alerts, and the bulletin. */
@Controller("/api/v1")
@Secured(Roles.READ)
@ExecuteOn(TaskExecutors.BLOCKING)
final class SituationController {
    private static final int USUAL_LIMIT = 50;
    private static final int MAX_LIMIT = 2_000;

    private final ResultView view;
    private final Overviews overviews;
    private final PastResults past;
    private final Bulletins bulletins;
    private final Settings settings;

    /** Versions start again with each process. */
    private final String process = UUID.randomUUID().toString();

    SituationController(
            ResultView view, Overviews overviews, PastResults past, Bulletins bulletins, Settings settings) {
        this.view = view;
        this.overviews = overviews;
        this.past = past;
        this.bulletins = bulletins;
        this.settings = settings;
    }

    private static Parameters parameters(HttpRequest<?> request, String... own) {
        return Parameters.of(
                request,
                Stream.concat(Stream.of("measure", "age_group", "pathogen", "as_of"), Stream.of(own))
                        .toArray(String[]::new));
    }

    private static PageJson.Listing listing(Parameters given) {
        return new PageJson.Listing(
                given.text("q"),
                given.choice("rule", AlertRule.class),
                given.choice("severity", Severity.class),
                given.text("sort"),
                given.number("limit", USUAL_LIMIT, MAX_LIMIT));
    }

    /** Nothing is worked out for a reader who has the answer already. */
    private HttpResponse<byte[]> answer(HttpRequest<?> request, Supplier<Object> body) throws IOException {
        Problem.unlessWhole(view);
        String tag = "\"%s-%d-%d\""
                .formatted(
                        process,
                        view.versions().ofAll(),
                        Instant.now().truncatedTo(ChronoUnit.HOURS).getEpochSecond());
        return (tag.equals(request.getHeaders().get("If-None-Match"))
                        ? HttpResponse.<byte[]>notModified()
                        : HttpResponse.ok(Rows.JSON.writeValueAsBytes(body.get())))
                .header("ETag", tag);
    }

    @Get(value = "/situation", produces = MediaType.APPLICATION_JSON)
    HttpResponse<byte[]> situation(HttpRequest<?> request) throws IOException {
        Parameters given = parameters(request, "region");
        List<String> regions = request.getParameters().getAll("region").stream()
                .map(Names::of)
                .distinct()
                .toList();
        return answer(
                request,
                () -> StatusJson.of(
                        overviews,
                        regions.isEmpty()
                                ? overviews.of(given.request(), given.date("as_of"))
                                : overviews.of(given.request(), given.date("as_of"), regions),
                        regions));
    }

    @Get(value = "/briefing", produces = MediaType.APPLICATION_JSON)
    HttpResponse<byte[]> briefing(HttpRequest<?> request) throws IOException {
        Parameters given = parameters(request, "q", "rule", "severity", "sort", "limit");
        return answer(
                request,
                () -> PageJson.of(overviews, overviews.of(given.request(), given.date("as_of")), listing(given)));
    }

    @Get(value = "/story", produces = MediaType.APPLICATION_JSON)
    HttpResponse<byte[]> story(HttpRequest<?> request) throws IOException {
        Parameters given = parameters(request, "region", "since", "until");
        return answer(
                request,
                () -> new StoryJson(overviews, given.request(), given.date("as_of"), Names.of(given.required("region")))
                        .of(given.date("since"), given.date("until")));
    }

    @Get(value = "/alerts/board", produces = MediaType.APPLICATION_JSON)
    HttpResponse<byte[]> alerts(HttpRequest<?> request) throws IOException {
        Parameters given = parameters(request, "q", "rule", "severity", "show", "limit");
        return answer(
                request,
                () -> new AlertsJson(overviews, overviews.of(given.request(), given.date("as_of")))
                        .list(
                                listing(given),
                                requireNonNullElse(
                                        given.choice("show", AlertsJson.Shown.class), AlertsJson.Shown.ACTIVE),
                                ""));
    }

    @Get(value = "/alerts/explanation", produces = MediaType.APPLICATION_JSON)
    HttpResponse<byte[]> explanation(HttpRequest<?> request) throws IOException {
        Parameters given = parameters(request, "alert_id");
        return answer(
                request,
                () -> new AlertsJson(overviews, overviews.of(given.request(), given.date("as_of")))
                        .explanation(given.required("alert_id"))
                        .orElseThrow(() -> new Problem(HttpStatus.NOT_FOUND, "there is no such alert")));
    }

    @Get(value = "/map", produces = MediaType.APPLICATION_JSON)
    byte[] map() throws IOException {
        Problem.unlessWhole(view);
        Gazetteer gazetteer = overviews.gazetteer();
        ObjectNode map = Rows.JSON.valueToTree(gazetteer.map().orElse(new MapDrawing(0, 0, List.of())));
        map.path("shapes")
                .forEach(shape -> ((ObjectNode) shape)
                        .put("name", gazetteer.nameOf(shape.path("region").asText(), Locale.UK)));
        return Rows.JSON.writeValueAsBytes(map);
    }

    /** It is sent as a file, since its styles are inline, which this site's policy forbids. Only an earlier week's is analysed again. */
    @Get(value = "/bulletin", produces = MediaType.ALL)
    HttpResponse<byte[]> bulletin(HttpRequest<?> request) {
        Parameters given = parameters(request, "week", "language", "hide_below");
        Edition edition = Edition.of(given.text("week"), given.text("language"), given.text("measure"), settings)
                .narrowedTo(given.text("age_group"), given.text("pathogen"))
                .hidingAtLeast(given.number("hide_below", 0, 9_999));
        LocalDate asOf = given.date("as_of");
        Problem.unlessWhole(view);
        String html = edition.week() != null
                ? bulletins.html(past.reportsOn(asOf), edition, asOf)
                : bulletins.html(
                        briefingFor(edition, asOf),
                        edition,
                        requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC)),
                        overviews.provenance(asOf));
        return HttpResponse.ok(html.getBytes(UTF_8))
                .contentType("text/html; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=bulletin.html");
    }

    private Briefing briefingFor(Edition edition, @Nullable LocalDate asOf) {
        Overviews.Overview overview = overviews.of(edition.request(), asOf);
        return overview.briefing().orElseThrow(() -> Bulletins.noCounts(edition, overview.survey()));
    }
}
