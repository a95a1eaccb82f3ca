package io.undercount.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Subject;
import io.undercount.api.access.Caller;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.loads.Erasure;
import io.undercount.api.internal.loads.LoadAmendments;
import io.undercount.api.internal.loads.LoadReader;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.internal.loads.ValueHistory;
import io.undercount.api.internal.situation.Responses;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loads from the command line, undo, erasure, and the history of a value. */
@Controller("/api/v1")
@ExecuteOn(TaskExecutors.BLOCKING)
final class LoadsController {
    private final Uploads uploads;
    private final Loads loads;
    private final LoadAmendments amendments;
    private final Erasure erasure;
    private final ValueHistory history;
    private final Responses responses;

    LoadsController(
            Uploads uploads,
            Loads loads,
            LoadAmendments amendments,
            Erasure erasure,
            ValueHistory history,
            Responses responses) {
        this.responses = responses;
        this.uploads = uploads;
        this.loads = loads;
        this.amendments = amendments;
        this.erasure = erasure;
        this.history = history;
    }

    @Secured(Roles.FEED)
    @Post(value = "/loads", consumes = MediaType.ALL)
    ObjectNode load(
            @QueryValue(defaultValue = "false") boolean preview, HttpRequest<?> request, @Body InputStream body) {
        Caller caller = Caller.of(request);
        return uploads.receive("the load", body, document -> {
            ObjectNode receipt = uploads.submit(
                    LoadReader.read(document::open, Loads.nameOf(caller)),
                    request,
                    preview ? Uploads.Mode.PREVIEW : Uploads.Mode.LOAD);
            receipt.remove("changes");
            Feed.named(receipt.path("feed").asText()).ifPresent(feed -> uploads.countRejected(feed, receipt));
            return receipt;
        });
    }

    @Secured({Roles.FEED, Roles.MANAGE})
    @Post(value = "/loads/{id}/undo", consumes = MediaType.ALL)
    ObjectNode undo(@PathVariable String id, HttpRequest<?> request) {
        return Rows.of(amendments.undo(id, Caller.of(request)));
    }

    @Secured(Roles.MANAGE)
    @Post(value = "/erase", consumes = MediaType.ALL)
    ObjectNode erase(HttpRequest<?> request) {
        Caller caller = Caller.of(request);
        Subject subject = subjectOf(request, "truncate_inputs");
        boolean truncate = "true".equals(request.getParameters().get("truncate_inputs"));
        if (truncate && caller.regions() != null) {
            throw new Problem(
                    HttpStatus.FORBIDDEN,
                    "the input topics hold all regions, and " + caller.name() + " is held to some");
        }
        Erasure.Erased erased = subject.kind() == Subject.Kind.CASE
                ? erasure.ofCase(subject.name(), caller)
                : erasure.ofRegion(subject.name(), caller);
        if (subject.kind() == Subject.Kind.REGION) {
            responses.forget(subject.name());
        }
        if (truncate) {
            erasure.truncateInputs();
        }
        return Rows.JSON.valueToTree(erased);
    }

    @Secured(Roles.MANAGE)
    @Get("/erasures")
    List<Map<String, String>> erasures(HttpRequest<?> request) {
        return erasure.all(Caller.of(request));
    }

    @Secured(Roles.READ)
    @Get("/reports")
    List<ObjectNode> reports(HttpRequest<?> request) {
        Subject subject = subjectOf(request, "period");
        String period = requireNonNullElse(request.getParameters().get("period"), "");
        if (!period.matches("|\\d{4}-(W\\d\\d|\\d\\d-\\d\\d)")) {
            throw Problem.badRequest("a period is a week such as 2020-W05, or a day such as 2020-01-31");
        }
        loads.catchUp();
        return history.of(subject, period);
    }

    private static Subject subjectOf(HttpRequest<?> request, String option) {
        Map<String, List<String>> given = new HashMap<>(request.getParameters().asMap());
        given.remove(option);
        List<String> names = given.getOrDefault("region", given.getOrDefault("case_id", List.of()));
        if (given.size() != 1 || names.size() != 1 || names.get(0).isBlank()) {
            throw Problem.badRequest("give one region or one case_id, and perhaps " + option);
        }
        return new Subject(
                given.containsKey("region") ? Subject.Kind.REGION : Subject.Kind.CASE, Names.of(names.get(0)));
    }
}
