package io.undercount.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.undercount.api.access.Caller;
import io.undercount.api.internal.loads.LoadDetails;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.internal.loads.Submission;
import io.undercount.api.internal.loads.ValueChange;
import io.undercount.avro.LoadState;
import io.undercount.connectors.Document;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import io.undercount.topology.Meters;
import io.undercount.topology.Pipeline;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What the two routes that take loads share. */
@Singleton
final class Uploads {
    private static final int MOST_REJECTS_LISTED = 100;
    private static final int MOST_CHANGES_LISTED = 1_000;

    /** What any upload may hold before its file and its rows spill to disk. */
    private static final int BUFFER_BYTES = 12 << 20;

    private final Loads loads;
    private final Pipeline pipeline;
    private final Meters meters;

    /** How far an upload goes. */
    enum Mode {
        DRY_RUN,
        PREVIEW,
        LOAD
    }

    Uploads(Loads loads, Pipeline pipeline, Meters meters) {
        this.loads = loads;
        this.pipeline = pipeline;
        this.meters = meters;
    }

    /** Nothing is done before the whole body has come, so a sender that stalls or dies leaves nothing behind. */
    ObjectNode receive(String name, InputStream body, Function<Document, ObjectNode> work) {
        if (!pipeline.isUp()) {
            throw Problem.unavailable("the service is not running");
        }
        try (MemoryBudget.Lease buffers = MemoryBudget.SHARED.lease(name)) {
            buffers.growTo(BUFFER_BYTES);
            try (Document document = Document.copyOf(name, body)) {
                return work.apply(document);
            }
        } catch (UnreadableInputException e) {
            throw Problem.badRequest(String.valueOf(e.getMessage()));
        } catch (MemoryBudget.BusyException e) {
            throw Problem.unavailable(String.valueOf(e.getMessage()));
        }
    }

    /** The receipt, if it is no dry run, with the first rejects. */
    ObjectNode submit(Submission given, HttpRequest<?> request, Mode mode) {
        Caller caller = Caller.of(request);
        String key = idempotencyKey(request);
        NavigableSet<ValueChange> changes = new TreeSet<>(ValueChange.ORDER);
        Submission submission = loads.checked(given);
        ArrayNode rejects = Rows.JSON.createArrayNode();
        AtomicLong rejected = new AtomicLong();
        submission
                .rows()
                .accept(ReportSink.of(
                        report -> caller.objectionTo(report).ifPresent(objection -> {
                            throw new Problem(HttpStatus.FORBIDDEN, objection + "; no row of this request was taken");
                        }),
                        row -> {
                            if (rejected.getAndIncrement() < MOST_REJECTS_LISTED) {
                                rejects.add(LoadDetails.shown(row));
                            }
                        }));
        loads.checkParents(submission, caller);
        ObjectNode receipt = switch (mode) {
            case DRY_RUN -> Rows.JSON.createObjectNode().put("rejected", rejected.get());
            case PREVIEW ->
                Rows.of(loads.preview(submission, change -> {
                            changes.add(change);
                            if (changes.size() > MOST_CHANGES_LISTED) {
                                changes.pollLast();
                            }
                        }))
                        .set(
                                "changes",
                                Rows.JSON
                                        .createArrayNode()
                                        .addAll(changes.stream()
                                                .map(ValueChange::toJson)
                                                .toList()));
            case LOAD -> Rows.of(loads.loadOnce(submission, key, caller));
        };
        return receipt.set("rejects", rejects);
    }

    private static @Nullable String idempotencyKey(HttpRequest<?> request) {
        String key = request.getHeaders().get("Idempotency-Key");
        if (key != null && !key.matches("[ -~]{1,200}")) {
            throw Problem.badRequest("an Idempotency-Key has 1 to 200 characters of ASCII");
        }
        return key;
    }

    void countRejected(Feed feed, ObjectNode receipt) {
        if (receipt.path("state").asText().equals(LoadState.LOADED.name())) {
            LongStream.range(0, receipt.path("rejected").asLong()).forEach(row -> meters.countRejected(feed));
        }
    }
}
