package io.undercount.api.internal.situation;

import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.store.LoadChains;
import io.undercount.topology.internal.store.StoredReports;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stored reports that had come by the end of a day, without those of loads that have been undone.
 *
 * <p>A row with no {@code reported_at} came when it was loaded. Before the first load nothing had, so for those days it
 * counts as known once its period had ended, as in {@code analyze --as-of}.
 */
final class ReportsAsOf implements Reports {
    private final Reports all;
    private final StoredReports stored;
    private final LoadChains chains;
    private final LocalDate day;
    private final long end;
    private final Set<String> loadsInForce = new HashSet<>();

    /** The times that loads gave to undated rows, and when on the day those rows count as reported. */
    private final Map<Long, Long> redated = new HashMap<>();

    private final InputTopics inputs;
    private @Nullable Map<String, Chunk> repeats;

    ReportsAsOf(ResultView view, InputTopics inputs, LocalDate day) {
        this.day = day;
        this.inputs = inputs;
        all = view.results().reports();
        stored = view.reports();
        long start = day.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
        end = start + Duration.ofDays(1).toMillis();
        List<Load> recorded = view.results().all(Catalogue.LOADS, "");
        chains = stored.chains(recorded);
        List<Load> loads = recorded.stream()
                .filter(load -> load.getState() == LoadState.LOADED)
                .toList();
        loads.forEach(load -> loadsInForce.add(load.getLoadId()));
        if (loads.stream().allMatch(load -> load.getAt().toEpochMilli() >= end)) {
            loads.stream()
                    .flatMap(load -> Stream.ofNullable(load.getDatedAt()))
                    .sorted()
                    .forEach(time -> redated.putIfAbsent(time.toEpochMilli(), start + redated.size() + 1));
        }
    }

    /** The stores have only the first and the last time of a value. Where the day lies between, the input topics have the rest. */
    private synchronized Map<String, Chunk> repeats() {
        if (repeats == null) {
            Map<String, Chunk> found = new HashMap<>();
            for (Subject subject : all.subjects()) {
                for (String name : all.chunksOf(subject)) {
                    forEachValue(subject, name, (first, last) -> {
                        if (spansTheEnd(first, last)) {
                            found.computeIfAbsent(subject.key() + name, key -> new Chunk());
                        }
                    });
                }
            }
            inputs.forEach(load -> load.isEmpty() || loadsInForce.contains(load), observation -> {
                Chunk chunk = found.get(observation.subject().key() + observation.chunk());
                if (chunk != null
                        && observation.reportedAt() < end
                        && observation.reportedAt() != Observation.UNDATED) {
                    chunk.add(observation);
                }
            });
            repeats = found;
        }
        return repeats;
    }

    private boolean spansTheEnd(Observation first, Observation last) {
        return first.reportedAt() < end && last.reportedAt() >= end;
    }

    private void forEachValue(Subject subject, String name, BiConsumer<Observation, Observation> visitor) {
        stored.direct(subject.key() + name).forEachValue(subject, name, visitor);
        for (LoadChains.Run run : chains.runs(subject.key() + name)) {
            List<LoadChains.Link> inForce = run.loads().stream()
                    .filter(link -> loadsInForce.contains(link.load()))
                    .sorted(Comparator.comparingLong(LoadChains.Link::date))
                    .toList();
            int known = (int) inForce.stream().filter(link -> link.date() < end).count();
            // Of all the loads that repeat a value, only these can matter.
            IntStream.of(0, known - 1, inForce.size() - 1)
                    .filter(index -> index >= 0 && index < inForce.size())
                    .distinct()
                    .forEach(index -> run.in(inForce.get(index)).forEachValue(subject, name, visitor));
        }
    }

    @Override
    public Collection<Subject> subjects() {
        return all.subjects();
    }

    @Override
    public List<String> chunksOf(Subject subject) {
        return all.chunksOf(subject);
    }

    @Override
    public Chunk chunk(Subject subject, String name) {
        ReportValues<?> values = ReportValues.of(subject, name);
        Chunk known = new Chunk();
        Map<List<Object>, Long> since = new HashMap<>();
        AtomicBoolean needsInputs = new AtomicBoolean();
        forEachValue(subject, name, (first, last) -> {
            needsInputs.compareAndSet(false, spansTheEnd(first, last));
            since.merge(valueOf(first), first.reportedAt(), Math::min);
            Stream.of(first, last).forEach(observation -> addIfKnown(observation, values, known));
        });
        // The input topics also hold what has been erased.
        (needsInputs.get() ? repeats().getOrDefault(subject.key() + name, new Chunk()) : new Chunk())
                .forEachValue(subject, name, (first, last) -> {
                    if (last.reportedAt() >= since.getOrDefault(valueOf(last), Long.MAX_VALUE)) {
                        known.add(last);
                    }
                });
        return known;
    }

    private static List<Object> valueOf(Observation observation) {
        return List.of(observation.period(), ByteBuffer.wrap(observation.value()));
    }

    private void addIfKnown(Observation observation, ReportValues<?> values, Chunk known) {
        long time = redated.getOrDefault(observation.reportedAt(), observation.reportedAt());
        boolean undated = time == Observation.UNDATED || time != observation.reportedAt();
        if (undated ? !values.lastDayOf(observation).isAfter(day) : time < end) {
            known.add(new Observation(
                    observation.subject(), observation.chunk(), observation.period(), observation.value(), time));
        }
    }
}
