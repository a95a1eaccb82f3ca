package io.undercount.api.internal.loads;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Load;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sets a load's reports against those that stand, chunk by chunk, and counts what they would do. */
final class Comparison {
    private static final int LARGEST = 5;

    private final Load receipt;
    private final Consumer<ValueChange> changes;
    private final PriorityQueue<Change> largest =
            new PriorityQueue<>(Comparator.comparingDouble(Change::size).thenComparing(Change::words));
    private String firstIgnored = "";
    private String firstReverted = "";

    private record Change(double size, String words) {}

    /** The counts are added to {@code receipt}. */
    Comparison(Load receipt, Consumer<ValueChange> changes) {
        this.changes = changes;
        this.receipt = receipt;
    }

    /** For a chunk of a region that has no reports yet. */
    void addNew(List<Observation> observations) {
        receipt.setNew$(receipt.getNew$() + observations.size());
    }

    /** Returns what would then stand in each period. */
    Map<Integer, Map<String, Object>> add(List<Observation> observations, Chunk stored) {
        Observation first = observations.get(0);
        ReportValues<?> values = ReportValues.of(first.subject(), first.chunk());
        Chunk own = new Chunk();
        observations.forEach(own::add);
        Map<Integer, Map<String, Object>> before = values.standing(stored);
        Map<Integer, ReportValues.Value> latest = values.latest(own);
        Map<Integer, List<ReportValues.Value>> known =
                values.all(stored).stream().collect(Collectors.groupingBy(ReportValues.Value::period));
        own.addAll(stored);
        Map<Integer, Map<String, Object>> after = values.standing(own);
        observations.stream()
                .collect(Collectors.groupingBy(Observation::period, TreeMap::new, Collectors.counting()))
                .forEach((period, rows) -> {
                    Map<String, Object> was = before.get(period);
                    if (was == null) {
                        receipt.setNew$(receipt.getNew$() + rows);
                        return;
                    }
                    // Of a period's several vintages in one file, the latest is the one that counts.
                    receipt.setUnchanged(receipt.getUnchanged() + rows - 1);
                    Supplier<String> place = () -> placeOf(first, values.label(period));
                    Map<String, Object> stands = requireNonNull(after.get(period));
                    ReportValues.Value stated = requireNonNull(latest.get(period));
                    if (!stands.equals(was)) {
                        ValueChange.between(first.subject(), first.chunk(), values.label(period), was, stands)
                                .forEach(changes);
                        changed(place, was, stands, requireNonNull(known.get(period)));
                    } else if (stated.agreesWith(was)) {
                        receipt.setUnchanged(receipt.getUnchanged() + 1);
                    } else {
                        ignored(
                                place,
                                stated.fields(),
                                within(was, stated.states()),
                                requireNonNull(known.get(period)));
                    }
                });
        return after;
    }

    private void changed(
            Supplier<String> place,
            Map<String, Object> was,
            Map<String, Object> stands,
            List<ReportValues.Value> known) {
        receipt.setChanged(receipt.getChanged() + 1);
        Supplier<String> words = () -> place.get() + ": " + differences(was, stands, "%s %s to %s");
        if (known.stream().anyMatch(value -> value.agreesWith(stands) && !value.agreesWith(was))) {
            receipt.setReverted(receipt.getReverted() + 1);
            firstReverted = firstReverted.isEmpty() ? words.get() : firstReverted;
        }
        double size = ValueChange.differing(was, stands)
                .mapToDouble(field -> Math.abs(number(was.get(field)) - number(stands.get(field))))
                .max()
                .orElse(0);
        if (largest.size() < LARGEST || size > largest.element().size()) {
            largest.add(new Change(size, words.get()));
            if (largest.size() > LARGEST) {
                largest.remove();
            }
        }
    }

    private void ignored(
            Supplier<String> place,
            Map<String, Object> stated,
            Map<String, Object> stands,
            List<ReportValues.Value> known) {
        receipt.setIgnored(receipt.getIgnored() + 1);
        if (firstIgnored.isEmpty()) {
            long last = known.stream().mapToLong(ReportValues.Value::last).max().orElseThrow();
            firstIgnored = "%s: %s, as reported at %s"
                    .formatted(
                            place.get(),
                            differences(stands, stated, "%s stays %s and not %s"),
                            Instant.ofEpochMilli(last));
        }
    }

    /** A worker's pseudonym stays out of the record of loads. */
    private static String placeOf(Observation observation, String period) {
        return observation.subject().kind() == Subject.Kind.CASE
                ? "a worker's case"
                : ReportValues.seriesOf(observation.subject(), observation.chunk()).values().stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining(" ", "", " " + period));
    }

    private static String differences(Map<String, Object> one, Map<String, Object> other, String pattern) {
        return ValueChange.differing(one, other)
                .limit(3)
                .map(field ->
                        pattern.formatted(field, one.getOrDefault(field, "empty"), other.getOrDefault(field, "empty")))
                .collect(Collectors.joining(", "));
    }

    private static Map<String, Object> within(Map<String, Object> fields, Predicate<String> wanted) {
        Map<String, Object> some = new LinkedHashMap<>(fields);
        some.keySet().removeIf(wanted.negate());
        return some;
    }

    private static double number(@Nullable Object value) {
        return value instanceof Number number ? number.doubleValue() : 0;
    }

    List<String> largestChanges() {
        return largest.stream()
                .sorted(Comparator.comparingDouble(Change::size).reversed().thenComparing(Change::words))
                .map(Change::words)
                .toList();
    }

    List<String> advice() {
        List<String> advice = new ArrayList<>();
        if (receipt.getIgnored() > 0) {
            advice.add(
                    ("%,d ignored, since a value that was reported later stands, or the greater of two from one time (%s). "
                                    + "To correct a value, give it a later reported_at, or none.")
                            .formatted(receipt.getIgnored(), firstIgnored));
        }
        if (receipt.getReverted() > 0) {
            advice.add(("%,d of the changes revert a value to one that had been corrected (%s). "
                            + "An old file without reported_at counts as today's; if this is one, it should not be in force.")
                    .formatted(receipt.getReverted(), firstReverted));
        }
        return advice;
    }
}
