package io.undercount.api.internal.loads;

import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Report;
import io.undercount.topology.internal.store.LoadChains;
import io.undercount.topology.internal.store.StoredReports;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the earlier load that a new one mostly repeats, so that only the periods in which they differ need be sent. */
public final class Repeats {
    /** Then a file is sent whole again, which bounds the work of reading a chain. */
    private static final int LONGEST_CHAIN = 200;

    /** The periods that differ are held in memory. A load with more is sent whole. */
    private static final int MOST_DIFFERENT = 200_000;

    private final LoadChains chains;
    private final Map<String, Load> earlier;
    private final Set<String> different = new HashSet<>();
    private long latest = Observation.UNDATED;
    private long rows;
    private long periods;
    private long repeatedRows;
    private long periodsOfBase;
    private @Nullable Load base;

    /** {@code earlier} are the loads that may be repeated. All reports of those that are complete must be in the stores. */
    public Repeats(StoredReports stored, List<Load> earlier) {
        chains = stored.chains(earlier);
        this.earlier = earlier.stream()
                .filter(load -> load.getPeriods() > 0)
                .filter(load -> load.getState() == LoadState.LOADED || load.getState() == LoadState.UNDONE)
                .collect(Collectors.toMap(Load::getLoadId, load -> load));
    }

    /** For each report, before any is compared. */
    void count(Observation observation) {
        latest = Math.max(latest, observation.reportedAt());
        rows++;
    }

    /** With all the reports of one chunk. */
    void compare(List<Observation> observations) {
        Observation first = observations.get(0);
        String key = first.subject().key() + first.chunk();
        Map<Integer, List<Observation>> own = observations.stream().collect(Collectors.groupingBy(Observation::period));
        periods += own.size();
        if (earlier.isEmpty() || different.size() > MOST_DIFFERENT) {
            return;
        }
        base = base == null ? baseFor(key) : base;
        Map<Integer, Chunk> known = base == null
                ? Map.of()
                : chains.reportsOf(base.getLoadId(), key)
                        .redated(LoadChains.Link.of(base).date(), latest)
                        .groupedBy(period -> period);
        own.forEach((period, reports) -> {
            Chunk was = known.get(period);
            periodsOfBase += was == null ? 0 : 1;
            if (was != null && areSame(reports, was)) {
                repeatedRows += reports.size();
            } else {
                different.add(key + "/" + period);
            }
        });
    }

    /** The largest that this load could cover, so that a correction by hand does not take the place of the weekly file. */
    private @Nullable Load baseFor(String chunk) {
        return chains.tipsOf(chunk).stream()
                .flatMap(tip -> Stream.ofNullable(earlier.get(tip)))
                .filter(load -> load.getPeriods() <= rows)
                .max(Comparator.comparingLong(Load::getPeriods).thenComparing(Load::getLoadId))
                .orElse(null);
    }

    private static boolean areSame(List<Observation> reports, Chunk known) {
        Chunk own = new Chunk();
        reports.forEach(own::add);
        // A chunk keeps only a value's first and last time. Those between must be in the input topics, for as_of.
        return Arrays.equals(own.toBytes(), known.toBytes())
                && (reports.size() <= 2
                        || reports.stream()
                                .collect(Collectors.groupingBy(
                                        report -> ByteBuffer.wrap(report.value()), Collectors.counting()))
                                .values()
                                .stream()
                                .allMatch(times -> times <= 2));
    }

    /** Notes in a load's record what it repeats, and returns the test of the reports that must be sent. */
    public Predicate<Report> settle(Load load) {
        load.setPeriods(periods);
        boolean usual = latest == Observation.UNDATED
                || (load.getDatedAt() != null && load.getDatedAt().toEpochMilli() == latest);
        load.setLatestReportedAt(usual ? null : Instant.ofEpochMilli(latest));
        // A file that lacks some of the base's periods would seem to repeat them too.
        if (base == null
                || periodsOfBase != base.getPeriods()
                || repeatedRows == 0
                || latest == Observation.UNDATED
                || different.size() > MOST_DIFFERENT
                || chains.chainTo(base.getLoadId()).size() >= LONGEST_CHAIN) {
            return report -> true;
        }
        load.setRepeats(base.getLoadId());
        load.setRepeatedRows(repeatedRows);
        return report -> {
            Observation observation = Observations.of(report);
            return different.contains(observation.subject().key() + observation.chunk() + "/" + observation.period());
        };
    }
}
