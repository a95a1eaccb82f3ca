package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.situation.PastResults;
import io.undercount.api.view.ResultView;
import io.undercount.output.Format;
import io.undercount.output.internal.SmallCounts;
import io.undercount.output.internal.Spreadsheet;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Settings;
import io.undercount.topology.Pipeline;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.stream.Streams;

/** The result routes. */
@Controller("/api/v1")
@ExecuteOn(TaskExecutors.BLOCKING)
final class ResultsController {
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    private final ResultView view;
    private final Pipeline pipeline;

    private final PastResults past;
    private final SmallCounts small;

    ResultsController(ResultView view, Pipeline pipeline, PastResults past, Settings settings) {
        this.view = view;
        this.pipeline = pipeline;
        this.past = past;
        small = new SmallCounts(settings);
    }

    @Secured(Roles.READ)
    @Get(
            value = "/{name}",
            produces = {MediaType.APPLICATION_JSON, "text/csv", Spreadsheet.MEDIA_TYPE})
    HttpResponse<?> rows(@PathVariable String name, HttpRequest<?> request) throws IOException {
        ResultKind<?> kind = Catalogue.kind(name)
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND, "there is no kind " + name + "; there are " + Catalogue.SERVED));
        ResultQuery query = ResultQuery.parse(kind, request.getParameters().asMap());
        Problem.unlessWhole(view);
        PageRows page = new PageRows(query, past.on(query.asOf()));
        SmallCounts hiding = query.format() == Format.JSON ? SmallCounts.SHOWN : small;
        Iterator<JsonNode> rows = Streams.of(page)
                .map(row -> hiding.shown(row, query.language()))
                .map(query.filter()::narrowed)
                .iterator();
        MutableHttpResponse<?> response =
                query.format() == Format.JSON ? json(query, rows, page.areAllHeld()) : export(query, rows);
        String following = page.following();
        if (following != null) {
            response.header("Link", "<" + query.linkAfter(following) + ">; rel=\"next\"");
        }
        return response.header(SmallCounts.HEADER, String.valueOf(small.threshold()));
    }

    private static MutableHttpResponse<?> json(ResultQuery query, Iterator<JsonNode> rows, boolean few)
            throws IOException {
        List<String> columns = query.filter().columns();
        return few
                ? HttpResponse.ok(Format.JSON.text(columns, rows).getBytes(UTF_8))
                        .contentType(MediaType.APPLICATION_JSON)
                : Downloads.text(MediaType.APPLICATION_JSON, out -> Format.JSON.write(columns, rows, out));
    }

    private static MutableHttpResponse<?> export(ResultQuery query, Iterator<JsonNode> rows) throws IOException {
        List<String> columns = query.filter().columns();
        return query.format() == Format.CSV
                ? Downloads.csv(query.kind().name(), out -> Format.CSV.write(columns, rows, out))
                : Downloads.saved(
                        query.kind() + ".xlsx",
                        Downloads.of(
                                Spreadsheet.MEDIA_TYPE,
                                out -> Spreadsheet.write(query.kind().name(), columns, rows, out)));
    }

    /** Answers once the results reflect every report that Kafka had when the request came. */
    @Secured({Roles.READ, Roles.FEED, Roles.MANAGE})
    @Post(value = "/sync", consumes = MediaType.ALL)
    HttpResponse<?> sync(@QueryValue(defaultValue = "true") boolean fits) {
        Instant deadline = Instant.now().plus(LONGEST_WAIT);
        if (!pipeline.awaitResults(fits, deadline) || !view.catchUp(deadline)) {
            throw Problem.unavailable("the reports are still being analysed");
        }
        return HttpResponse.noContent();
    }
}
