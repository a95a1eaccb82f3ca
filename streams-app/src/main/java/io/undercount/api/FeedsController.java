package io.undercount.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.api.access.Caller;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.loads.KeptPlans;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.internal.loads.PlanView;
import io.undercount.api.internal.loads.Submission;
import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.Summary;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.connectors.internal.plan.LikelyFeed;
import io.undercount.connectors.internal.plan.Planner;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;

/** Takes files, and shows how they would be read. */
@Controller("/api/v1/feeds")
@Secured(Roles.FEED)
@ExecuteOn(TaskExecutors.BLOCKING)
final class FeedsController {
    private final Uploads uploads;
    private final Loads loads;

    /** What a request says beside its body. */
    private record Upload(
            Feed feed, String file, ReadOptions options, Uploads.Mode mode, boolean keepPlan, boolean usePlans) {
        static Upload of(String name, HttpRequest<?> request) {
            Feed feed = Feed.named(name)
                    .orElseThrow(() -> new Problem(
                            HttpStatus.NOT_FOUND,
                            "there is no feed " + name + "; there are " + List.of(Feed.values())));
            if (request.getContentType()
                    .filter(type -> type.getType().equals("multipart"))
                    .isPresent()) {
                throw new Problem(
                        HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                        "send the file itself as the body, as curl --data-binary @FILE does");
            }
            Map<String, String> given = new HashMap<>();
            request.getParameters().forEachValue(given::put);
            boolean dryRun = isOn(given, "dry-run");
            Uploads.Mode unlessDry = isOn(given, "preview") ? Uploads.Mode.PREVIEW : Uploads.Mode.LOAD;
            boolean keepPlan = isOn(given, "keep-plan");
            boolean usePlans = !"false".equals(given.remove("kept-plan"));
            String file =
                    Rows.printable(StringUtils.abbreviate(requireNonNullElse(given.remove("name"), "upload"), 500));
            try {
                return new Upload(
                        feed,
                        file,
                        ReadOptions.of(given),
                        dryRun ? Uploads.Mode.DRY_RUN : unlessDry,
                        keepPlan,
                        usePlans);
            } catch (IllegalArgumentException e) {
                throw Problem.badRequest(String.valueOf(e.getMessage()));
            }
        }

        private static boolean isOn(Map<String, String> given, String flag) {
            return given.containsKey(flag) && !"false".equals(given.remove(flag));
        }
    }

    FeedsController(Uploads uploads, Loads loads) {
        this.uploads = uploads;
        this.loads = loads;
    }

    /** Answers once Kafka has the rows. A file that is refused leaves nothing behind. */
    @Post(value = "/{name}", consumes = MediaType.ALL)
    ObjectNode upload(@PathVariable String name, HttpRequest<?> request, @Body InputStream body) {
        Upload upload = Upload.of(name, request);
        return uploads.receive(upload.file(), body, document -> {
            Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
            try (Reading reading = read(document, upload, request, now)) {
                Summary summary = reading.summary();
                Submission submission = new Submission(
                        upload.file(),
                        document.sha256(),
                        Loads.nameOf(Caller.of(request)),
                        now,
                        Submission.Details.of(summary, upload.keepPlan()),
                        sink -> reading.replay(now, sink));
                ObjectNode receipt = uploads.submit(submission, request, upload.mode());
                uploads.countRejected(upload.feed(), receipt);
                long refusedHere = receipt.path("rejected").asLong() - summary.rejected();
                // Here the notes have always been one text.
                return summary.toJson()
                        .put("accepted", Math.max(0, summary.accepted() - refusedHere))
                        .setAll(receipt.<ObjectNode>without("notes"));
            }
        });
    }

    private Reading read(Document document, Upload upload, HttpRequest<?> request, Instant now) {
        try (Planner planner = new Planner(document, upload.feed())) {
            return ReportReader.read(planner, upload.options(), upload.usePlans() ? plans(request) : List.of(), now);
        }
    }

    /** How a file would be read, with all that its sender may choose. It changes nothing. For the feed "any", it picks the likeliest. */
    @Post(value = "/{name}/plan", consumes = MediaType.ALL)
    ObjectNode plan(@PathVariable String name, HttpRequest<?> request, @Body InputStream body) {
        Upload upload = Upload.of(name.equals("any") ? Feed.SARI.toString() : name, request);
        return uploads.receive(
                upload.file(),
                body,
                document -> PlanView.of(
                        document,
                        name.equals("any") ? LikelyFeed.of(document, upload.options()) : upload.feed(),
                        upload.options(),
                        upload.usePlans() ? plans(request) : List.of()));
    }

    @Get("/plans")
    ArrayNode keptPlans(HttpRequest<?> request) {
        return Rows.JSON.valueToTree(plans(request));
    }

    private List<KeptPlan> plans(HttpRequest<?> request) {
        loads.catchUpWithLoads();
        return KeptPlans.of(loads, Loads.nameOf(Caller.of(request)));
    }
}
