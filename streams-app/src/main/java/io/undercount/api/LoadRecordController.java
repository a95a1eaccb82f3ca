package io.undercount.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.api.access.Caller;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.loads.LoadAmendments;
import io.undercount.api.internal.loads.LoadDetails;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.internal.loads.ValueChange;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.connectors.cell.Text;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The record of loads, with all that each changed and rejected. A key that may only feed sees its own. */
@Controller("/api/v1")
@Secured({Roles.READ, Roles.FEED, Roles.MANAGE})
@ExecuteOn(TaskExecutors.BLOCKING)
final class LoadRecordController {
    private static final int USUAL_LIMIT = 20;
    private static final int MAX_LIMIT = 1_000;

    private final Loads loads;
    private final LoadDetails details;

    LoadRecordController(Loads loads, LoadDetails details) {
        this.loads = loads;
        this.details = details;
    }

    /** Newest first. */
    @Get("/feeds/loads")
    ObjectNode list(HttpRequest<?> request) {
        Parameters parameters = Parameters.of(request, "search", "before", "limit", "idempotency_key");
        Caller caller = Caller.of(request);
        int limit = parameters.number("limit", USUAL_LIMIT, MAX_LIMIT);
        String search = Text.folded(parameters.text("search"));
        String key = parameters.text("idempotency_key");
        String before = parameters.text("before");
        loads.catchUpWithLoads();
        Deque<Load> found = new ArrayDeque<>();
        details.view().each(Catalogue.LOADS, load -> {
            if (maySee(caller, load)
                    && (before.isEmpty() || load.getLoadId().compareTo(before) < 0)
                    && (key.isEmpty() || (key.equals(load.getIdempotencyKey()) && isOwn(caller, load)))
                    && matches(load, search)) {
                found.addFirst(load);
                if (found.size() > limit + 1) {
                    found.removeLast();
                }
            }
        });
        ObjectNode page = Rows.JSON.createObjectNode().put("more", found.size() > limit);
        found.stream()
                .limit(limit)
                .map(load -> Rows.of(load)
                        .put("may_undo", load.getState() == LoadState.LOADED && LoadAmendments.mayUndo(load, caller)))
                .forEach(page.putArray("loads")::add);
        return page;
    }

    private static boolean matches(Load load, String search) {
        return search.isEmpty()
                || Stream.concat(
                                Stream.of(
                                        load.getLoadId(),
                                        load.getSource(),
                                        load.getBy(),
                                        load.getByName(),
                                        load.getFeed(),
                                        load.getState()),
                                load.getNewRegions().stream())
                        .anyMatch(
                                text -> Text.folded(Objects.toString(text, "")).contains(search));
    }

    private static boolean isOwn(Caller caller, Load load) {
        return Objects.equals(Loads.nameOf(caller), load.getBy());
    }

    private static boolean maySee(Caller caller, Load load) {
        return caller.roles().contains(Roles.READ) || isOwn(caller, load) || LoadAmendments.mayUndo(load, caller);
    }

    @Get(
            value = "/loads/{id}/changes",
            produces = {MediaType.APPLICATION_JSON, "text/csv"})
    HttpResponse<?> changes(@PathVariable String id, HttpRequest<?> request) throws IOException {
        Load load = find(id, request);
        if (load.getState() == LoadState.LOADED) {
            loads.awaitStored();
        }
        return rows("changes", ValueChange.COLUMNS, request, visitor -> details.scanChanges(load, visitor));
    }

    @Get(
            value = "/loads/{id}/rejected",
            produces = {MediaType.APPLICATION_JSON, "text/csv"})
    HttpResponse<?> rejected(@PathVariable String id, HttpRequest<?> request) throws IOException {
        Load load = find(id, request);
        loads.catchUp();
        return rows("rejected", LoadDetails.REJECT_COLUMNS, request, visitor -> details.scanRejects(load, visitor));
    }

    /** Values are for those who may read, and for their own sender. */
    private Load find(String id, HttpRequest<?> request) {
        Caller caller = Caller.of(request);
        loads.catchUpWithLoads();
        return details.view()
                .find(Catalogue.LOADS, id)
                .filter(load -> caller.roles().contains(Roles.READ) || isOwn(caller, load))
                .orElseThrow(() -> new Problem(HttpStatus.NOT_FOUND, "there is no load " + id + " that you may see"));
    }

    /** A page as JSON, or all as CSV. */
    private static HttpResponse<?> rows(
            String name, List<String> columns, HttpRequest<?> request, Consumer<Predicate<ObjectNode>> scan)
            throws IOException {
        Parameters parameters = Parameters.of(request, "offset", "limit", "format");
        if (parameters.text("format").equals("csv")) {
            return Downloads.csv(name, out -> {
                Format.CSV.write(columns, Collections.emptyIterator(), out);
                scan.accept(row -> {
                    out.write(Format.csvLine(columns, row));
                    return true;
                });
            });
        }
        int offset = parameters.number("offset", 0, Integer.MAX_VALUE);
        int limit = parameters.number("limit", USUAL_LIMIT, MAX_LIMIT);
        ArrayNode rows = Rows.JSON.createArrayNode();
        AtomicLong seen = new AtomicLong();
        scan.accept(row -> {
            if (seen.getAndIncrement() >= offset && rows.size() < limit) {
                rows.add(row);
            }
            return seen.get() <= (long) offset + limit;
        });
        return HttpResponse.ok(Rows.JSON
                        .createObjectNode()
                        .put("more", seen.get() > (long) offset + limit)
                        .set("rows", rows))
                .contentType(MediaType.APPLICATION_JSON);
    }
}
