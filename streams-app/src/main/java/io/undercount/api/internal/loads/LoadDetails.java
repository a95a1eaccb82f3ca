package io.undercount.api.internal.loads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.avro.Rejected;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.store.LoadChains;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Every value that a load changed, and every row of it that was rejected, in order. Both are worked out when asked for. */
public record LoadDetails(ResultView view, Methods methods) {
    public static final List<String> REJECT_COLUMNS = List.of("place", "reason", "cells");

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** Until the visitor returns false. */
    public void scanChanges(Load load, Predicate<ObjectNode> visitor) {
        List<Load> all = view.results().all(Catalogue.LOADS, "");
        LoadChains chains = view.reports().chains(all);
        Set<String> stood = all.stream()
                .filter(other -> stoodBefore(other, load))
                .map(Load::getLoadId)
                .collect(Collectors.toSet());
        for (String key : chains.chunksOf(load.getLoadId())) {
            Subject subject = Subject.of(key);
            String chunk = key.substring(subject.key().length());
            Chunk before = new Chunk();
            for (Subject name : subject.kind() == Subject.Kind.REGION
                    ? methods.namesOf(subject.name()).stream()
                            .map(Subject::region)
                            .toList()
                    : List.of(subject)) {
                addEarlier(view.reports().direct(name.key() + chunk), name, chunk, load.getAt(), before);
                chains.runs(name.key() + chunk)
                        .forEach(run -> before.addAll(run.inAll(link -> stood.contains(link.load()))));
            }
            if (!changes(subject, chunk, before, chains.reportsOf(load.getLoadId(), key))
                    .map(ValueChange::toJson)
                    .allMatch(visitor)) {
                return;
            }
        }
    }

    private static Stream<ValueChange> changes(Subject subject, String chunk, Chunk before, Chunk own) {
        ReportValues<?> values = ReportValues.of(subject, chunk);
        own.addAll(before);
        Map<Integer, Map<String, Object>> after = values.standing(own);
        return new TreeMap<>(values.standing(before))
                .entrySet().stream()
                        .flatMap(was -> ValueChange.between(
                                subject,
                                chunk,
                                values.label(was.getKey()),
                                was.getValue(),
                                requireNonNull(after.get(was.getKey()))));
    }

    /** Reports that belong to no load have only their own dates to tell when they came. */
    private static void addEarlier(Chunk reports, Subject subject, String chunk, Instant time, Chunk earlier) {
        reports.forEachValue(
                subject,
                chunk,
                (first, last) -> Stream.of(first, last)
                        .filter(report -> report.reportedAt() <= time.toEpochMilli())
                        .forEach(earlier::add));
    }

    private static boolean stoodBefore(Load other, Load load) {
        return other.getLoadId().compareTo(load.getLoadId()) < 0
                && (other.getState() == LoadState.LOADED
                        || (other.getUndoneAt() != null && other.getUndoneAt().isAfter(load.getAt())));
    }

    /** By their lines, until the visitor returns false. */
    public void scanRejects(Load load, Predicate<ObjectNode> visitor) {
        SortedMap<String, String> keys = new TreeMap<>();
        view.each(Catalogue.REJECTED, row -> {
            if (load.getLoadId().equals(row.getLoadId())) {
                keys.put(
                        DIGITS.matcher(row.getPlace())
                                .replaceAll(number -> StringUtils.leftPad(number.group(), 10, '0')),
                        Catalogue.REJECTED.keyOf(row));
            }
        });
        for (String key : keys.values()) {
            if (!view.find(Catalogue.REJECTED, key)
                    .map(row -> visitor.test(
                            shown(row).put("place", StringUtils.removeEnd(row.getPlace(), Loads.sentAt(load)))))
                    .orElse(true)) {
                return;
            }
        }
    }

    /** A row of a file, with its cells as text. */
    public static ObjectNode shown(Rejected row) {
        return Rows.JSON
                .createObjectNode()
                .put("place", row.getPlace())
                .put("reason", row.getReason())
                .put(
                        "cells",
                        row.getValue() == null
                                ? null
                                : UTF_8.decode(row.getValue().duplicate()).toString());
    }
}
