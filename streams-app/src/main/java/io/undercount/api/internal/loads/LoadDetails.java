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
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Every value that a load changed, and every row of it that was rejected, in order. Both are worked out when asked for. */
public record LoadDetails(ResultView view, Methods methods) {
    public static final List<String> REJECT_COLUMNS = List.of("place", "reason", "cells");

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** Until the visitor returns false. */
    public void scanChanges(Load load, Predicate<ObjectNode> visitor) {
        Map<String, Boolean> stood = new HashMap<>();
        view.reports().scanChunksOf(load.getLoadId(), key -> {
            Subject subject = Subject.of(key);
            String chunk = key.substring(subject.key().length());
            Chunk before = new Chunk();
            Chunk own = new Chunk();
            List<Subject> names = subject.kind() == Subject.Kind.REGION
                    ? methods.namesOf(subject.name()).stream()
                            .map(Subject::region)
                            .toList()
                    : List.of(subject);
            names.forEach(name -> view.reports().sourcesOf(name.key() + chunk).forEach(source -> {
                if (source.load().isEmpty()) {
                    addEarlier(source.reports(), name, chunk, load.getAt(), before);
                } else if (source.load().equals(load.getLoadId()) && name.equals(subject)) {
                    own.addAll(source.reports());
                } else if (stood.computeIfAbsent(source.load(), other -> stoodBefore(other, load))) {
                    before.addAll(source.reports());
                }
            }));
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
                                    requireNonNull(after.get(was.getKey()))))
                            .map(ValueChange::toJson)
                            .allMatch(visitor);
        });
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

    private boolean stoodBefore(String other, Load load) {
        return other.compareTo(load.getLoadId()) < 0
                && view.find(Catalogue.LOADS, other)
                        .filter(earlier -> earlier.getState() == LoadState.LOADED
                                || (earlier.getUndoneAt() != null
                                        && earlier.getUndoneAt().isAfter(load.getAt())))
                        .isPresent();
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
