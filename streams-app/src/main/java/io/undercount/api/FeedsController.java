package io.undercount.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.undercount.avro.Calendar;
import io.undercount.avro.DateBasis;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.Tally;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import io.undercount.topology.Intake;
import io.undercount.topology.Pipeline;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Takes files. */
@Controller("/api/v1/feeds")
@ExecuteOn(TaskExecutors.BLOCKING)
final class FeedsController {
    private static final int MOST_REJECTS_LISTED = 100;

    private final Intake intake;
    private final Pipeline pipeline;

    FeedsController(Intake intake, Pipeline pipeline) {
        this.intake = intake;
        this.pipeline = pipeline;
    }

    /** Answers once Kafka has the rows. */
    @Post(value = "/{name}", consumes = MediaType.ALL)
    ObjectNode upload(
            @PathVariable String name,
            @QueryValue(defaultValue = "epi") Calendar calendar,
            @QueryValue(defaultValue = "report") DateBasis basis,
            @QueryValue(defaultValue = "missing") String gaps,
            @Body InputStream body) {
        Feed feed = Feed.named(name)
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND, "there is no feed " + name + "; there are " + List.of(Feed.values())));
        if (!gaps.matches("missing|next")) {
            throw Problem.badRequest("gaps is missing or next");
        }
        if (!pipeline.isUp()) {
            throw Problem.unavailable("the service is not running");
        }
        Intake.Delivery delivery = intake.delivery();
        ArrayNode rejects = Rows.JSON.createArrayNode();
        Tally tally = new Tally(delivery, row -> {
            if (rejects.size() < MOST_REJECTS_LISTED) {
                rejects.addObject().put("place", row.getPlace()).put("reason", row.getReason());
            }
        });
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        ReadOptions options = new ReadOptions(feed, WeekCalendar.of(calendar), basis, gaps.equals("next"), now);
        try {
            new ReportReader("upload of " + now, options, tally).read(body);
        } catch (UnreadableInputException e) {
            throw Problem.badRequest(
                    e.getMessage() + (tally.accepted() == 0 ? "" : "; the rows before that were taken"));
        } finally {
            delivery.complete();
        }
        ObjectNode receipt = Rows.JSON.createObjectNode();
        receipt.put("accepted", tally.accepted()).put("rejected", tally.rejected());
        return receipt.set("rejects", rejects);
    }
}
