package io.undercount.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.analysis.ledger.Names;
import io.undercount.api.access.Caller;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.situation.Overviews;
import io.undercount.api.internal.situation.Responses;
import io.undercount.api.view.ResultView;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.output.Rows;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Acknowledges and mutes alerts. */
@Controller("/api/v1/alerts")
@Secured(Roles.MANAGE)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ResponsesController {
    private final Responses responses;
    private final Overviews overviews;
    private final ResultView view;

    ResponsesController(Responses responses, Overviews overviews, ResultView view) {
        this.responses = responses;
        this.overviews = overviews;
        this.view = view;
    }

    /** By its own name, or by the one that the pages show for it and for no other. */
    private String regionOf(Parameters given) {
        String name = Names.of(given.required("region"));
        List<String> regions = view.results().regions();
        Gazetteer gazetteer = overviews.gazetteer();
        List<String> shown = regions.stream()
                .filter(region -> gazetteer.nameOf(region, Locale.UK).equalsIgnoreCase(name))
                .toList();
        return shown.size() == 1 && !regions.contains(name) ? shown.get(0) : name;
    }

    @Post(value = "/acknowledge", consumes = MediaType.ALL)
    ObjectNode acknowledge(HttpRequest<?> request, @Body @io.micronaut.core.annotation.Nullable @Nullable String body) {
        Parameters given = Parameters.of(request, "alert_id", "note", "severity");
        return Rows.of(responses.acknowledge(
                given.required("alert_id"),
                noteOf(given, request, body),
                given.choice("severity", Severity.class),
                Caller.of(request)));
    }

    @Post(value = "/mute", consumes = MediaType.ALL)
    ObjectNode mute(HttpRequest<?> request, @Body @io.micronaut.core.annotation.Nullable @Nullable String body) {
        Parameters given = Parameters.of(request, "region", "rule", "until", "note");
        LocalDate until = given.date("until");
        if (until == null) {
            throw Problem.badRequest("until is missing");
        }
        return Rows.of(responses.mute(
                regionOf(given), ruleOf(given), until, noteOf(given, request, body), Caller.of(request)));
    }

    @Post(value = "/unmute", consumes = MediaType.ALL)
    List<ObjectNode> unmute(HttpRequest<?> request) {
        Parameters given = Parameters.of(request, "region", "rule");
        return responses.lift(regionOf(given), ruleOf(given), Caller.of(request)).stream()
                .map(Rows::of)
                .toList();
    }

    private static @Nullable AlertRule ruleOf(Parameters given) {
        String name = given.text("rule");
        List<AlertRule> rules = Stream.of(AlertRule.values())
                .filter(rule -> rule != AlertRule.OTHER)
                .toList();
        return name.isEmpty()
                ? null
                : rules.stream()
                        .filter(rule -> rule.name().equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(() -> Problem.badRequest("rule is one of " + rules));
    }

    /** A long note does not fit an address, so it may be the body. */
    private static String noteOf(Parameters given, HttpRequest<?> request, @Nullable String body) {
        return body != null
                        && request.getContentType()
                                .filter(MediaType.TEXT_PLAIN_TYPE::matches)
                                .isPresent()
                        && given.text("note").isEmpty()
                ? body
                : given.text("note");
    }
}
