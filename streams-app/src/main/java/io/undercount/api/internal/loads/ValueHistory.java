package io.undercount.api.internal.loads;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpStatus;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.api.Problem;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.store.LoadChains;
import io.undercount.topology.internal.store.StoredReports;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Each value that has been reported for a period: when, by which load, and whether it stands. */
public final class ValueHistory {
    private static final int MOST_ROWS = 50_000;
    private static final Comparator<ObjectNode> ORDER = Comparator.<ObjectNode, String>comparing(
                    row -> row.path("period").asText())
            .thenComparing(row -> row.hasNonNull("reported_at")
                    ? Instant.parse(row.path("reported_at").asText())
                    : Instant.MIN)
            .thenComparing(row -> row.path("load_id").asText(""));

    private final ResultView view;
    private final Methods methods;

    private record Sent(Chunk reports, boolean inForce, List<LoadChains.Link> loads) {}

    public ValueHistory(ResultView view, Methods methods) {
        this.view = view;
        this.methods = methods;
    }

    /** An empty period asks for all. The places that are merged into a region follow it. */
    public List<ObjectNode> of(Subject asked, String period) {
        List<ObjectNode> rows = ofPlace(asked, period);
        if (asked.kind() == Subject.Kind.REGION) {
            for (String place : methods.mergedInto(asked.name())) {
                rows.addAll(ofPlace(Subject.region(place), period));
                checkSize(rows);
            }
        }
        return rows;
    }

    private List<ObjectNode> ofPlace(Subject asked, String period) {
        StoredReports stored = view.reports();
        List<Subject> subjects = asked.kind() == Subject.Kind.CASE
                ? List.of(asked)
                : methods.namesOf(asked.name()).stream().map(Subject::region).toList();
        Set<String> chunks = new TreeSet<>();
        subjects.forEach(subject -> stored.forEachChunk(
                subject.key(), key -> chunks.add(key.substring(subject.key().length()))));
        Map<String, Load> loads = view.results().all(Catalogue.LOADS, "").stream()
                .collect(Collectors.toMap(Load::getLoadId, load -> load));
        LoadChains chains = stored.chains(loads.values());
        List<ObjectNode> rows = new ArrayList<>();
        for (String chunk : chunks) {
            ReportValues<?> values = ReportValues.of(asked, chunk);
            Chunk all = new Chunk();
            subjects.forEach(subject -> all.addAll(stored.unpacked(subject.key() + chunk)));
            Map<Integer, Map<String, Object>> standing = values.standing(all);
            Set<ObjectNode> ofChunk = new LinkedHashSet<>();
            for (Subject subject : subjects) {
                for (Sent sent : sent(subject.key() + chunk, chains, loads)) {
                    values.all(sent.reports()).stream()
                            .filter(value -> period.isEmpty() || period.equals(values.label(value.period())))
                            .forEach(value -> {
                                ObjectNode row = Rows.JSON.valueToTree(ReportValues.seriesOf(subject, chunk));
                                row.put("period", values.label(value.period()))
                                        .setAll(Rows.JSON.<ObjectNode>valueToTree(value.fields()));
                                row.put(
                                        "state",
                                        !sent.inForce()
                                                ? "UNDONE"
                                                : value.agreesWith(standing.getOrDefault(value.period(), Map.of()))
                                                        ? "STANDS"
                                                        : "OUTRANKED");
                                ofChunk.add(withOrigin(row, value, sent.loads(), loads));
                            });
                }
            }
            rows.addAll(ofChunk.stream().sorted(ORDER).toList());
            checkSize(rows);
        }
        return rows;
    }

    /** Loads in a row that repeat a value, and are all in force or all undone, are told as one. */
    private List<Sent> sent(String chunk, LoadChains chains, Map<String, Load> loads) {
        List<Sent> all = new ArrayList<>(List.of(new Sent(view.reports().direct(chunk), true, List.of())));
        Predicate<LoadChains.Link> inForce = link ->
                !loads.containsKey(link.load()) || loads.get(link.load()).getState() != LoadState.UNDONE;
        for (LoadChains.Run run : chains.runs(chunk)) {
            for (int start = 0; start < run.loads().size(); ) {
                boolean stands = inForce.test(run.loads().get(start));
                List<LoadChains.Link> alike = run.loads().stream()
                        .skip(start)
                        .takeWhile(link -> inForce.test(link) == stands)
                        .toList();
                all.add(new Sent(run.inAll(Set.copyOf(alike)::contains), stands, alike));
                start += alike.size();
            }
        }
        return all;
    }

    private static void checkSize(List<ObjectNode> rows) {
        if (rows.size() > MOST_ROWS) {
            throw new Problem(HttpStatus.BAD_REQUEST, "there are over " + MOST_ROWS + " values; ask for one period");
        }
    }

    private static ObjectNode withOrigin(
            ObjectNode row, ReportValues.Value value, List<LoadChains.Link> senders, Map<String, Load> loads) {
        String id = senders.isEmpty() ? null : senders.get(0).load();
        Optional<Load> load = Optional.ofNullable(id).map(loads::get);
        return row.put("reported_at", time(value.first()))
                .put("last_reported_at", time(value.last()))
                .put("load_id", id)
                .put("loaded_at", load.map(known -> known.getAt().toString()).orElse(null))
                .put("by", load.map(Load::getBy).orElse(null))
                .put("by_name", load.map(Load::getByName).orElse(null))
                .put("source", load.map(Load::getSource).orElse(null))
                .put("loads", senders.size())
                .put(
                        "last_load_id",
                        senders.isEmpty()
                                ? null
                                : senders.get(senders.size() - 1).load());
    }

    private static @Nullable String time(long millis) {
        return millis == Observation.UNDATED
                ? null
                : Instant.ofEpochMilli(millis).toString();
    }
}
