package io.undercount.situation.internal;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.engine.Runner;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.internal.HeapShare;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.cache.Cache;
import org.apache.kafka.common.cache.LRUCache;
import org.apache.kafka.common.cache.SynchronizedCache;
import org.jspecify.annotations.Nullable;

/**
 * The results of some reports, as {@code analyze} gives them. A country's rows would not fit in memory, so it keeps what
 * subjects pass to one another, and analyses a region again when its rows are asked for.
 */
public final class Snapshot implements Results {
    /** These are found by another subject than the one that their keys name. */
    private static final List<ResultKind<?>> KEPT =
            List.of(Catalogue.ALERTS, Catalogue.MODEL_ESTIMATES, Catalogue.MODEL_DAYS);

    private static final List<ResultKind<?>> OUTLOOK = List.of(Catalogue.SEASONS, Catalogue.FORECASTS);

    static final long MOST_BYTES = HeapShare.PAST_RESULTS.bytes();

    private final Runner runner;
    private final LocalDate today;
    private final Batch batch;
    private final Reports reports;

    private final List<Findings> kept;
    private final List<String> regions;
    private final Cache<Subject, Findings> recent = new SynchronizedCache<>(new LRUCache<>(8));
    private @Nullable Batch totals;

    public Snapshot(Analysis analysis, Reports reports, LocalDate today) {
        this.reports = reports;
        this.today = today;
        runner = analysis.methods().runner();
        batch = new Batch(runner, reports, today, MOST_BYTES);
        kept = batch.run(
                subject -> true, Stream.concat(KEPT.stream(), OUTLOOK.stream()).toList(), all -> {
                    Findings few = new Findings(KEPT);
                    KEPT.forEach(kind -> copy(kind, all, few));
                    return few;
                });
        regions = batch.subjects().stream()
                .filter(subject -> subject.kind() == Subject.Kind.REGION
                        && !analysis.methods().isAlias(subject))
                .map(Subject::name)
                .sorted(Comparator.comparing(Keys::prefix, Keys.ORDER))
                .toList();
    }

    private static <V extends SpecificRecord> void copy(ResultKind<V> kind, Findings from, Findings to) {
        from.rows(kind).forEach(row -> to.add(kind, row));
    }

    @Override
    public <V extends SpecificRecord> void scan(ResultKind<V> kind, String prefix, String after, Predicate<V> visitor) {
        if (KEPT.contains(kind)) {
            visit(kind, kept, prefix, after, visitor);
            return;
        }
        for (String region : prefix.isEmpty() ? regions : Keys.parts(prefix).subList(0, 1)) {
            String start = Keys.prefix(region);
            boolean passed = Keys.ORDER.compare(start, after) < 0 && !after.startsWith(start);
            if (!passed
                    && !visit(
                            kind,
                            List.of(
                                    kind.equals(Catalogue.UNDERCOUNTS)
                                            ? totalsOf(region)
                                            : findingsOf(
                                                    OUTLOOK.contains(kind)
                                                            ? OutlookInput.of(region)
                                                            : Subject.region(region))),
                            prefix,
                            after,
                            visitor)) {
                return;
            }
        }
    }

    /** Few readers ask for totals, so the regions pass them their weeks only then. */
    private synchronized Findings totalsOf(String region) {
        List<ResultKind<?>> kinds = List.of(Catalogue.UNDERCOUNTS);
        if (totals == null) {
            Batch all = new Batch(runner, reports, today, MOST_BYTES);
            all.run(subject -> true, kinds, findings -> true);
            totals = all;
        }
        return totals.findings(TotalsInput.of(region), kinds);
    }

    private Findings findingsOf(Subject region) {
        Findings findings = recent.get(region);
        if (findings == null) {
            findings = batch.findings(
                    region,
                    Catalogue.KINDS.stream()
                            .filter(kind -> !kind.equals(Catalogue.UNDERCOUNTS))
                            .toList());
            recent.put(region, findings);
        }
        return findings;
    }

    private static <V extends SpecificRecord> boolean visit(
            ResultKind<V> kind, List<Findings> found, String prefix, String after, Predicate<V> visitor) {
        NavigableMap<String, V> rows = new TreeMap<>(Keys.ORDER);
        for (Findings findings : found) {
            for (V row : findings.rows(kind)) {
                String key = kind.keyOf(row);
                if (key.startsWith(prefix)) {
                    rows.put(key, row);
                }
            }
        }
        return rows.tailMap(after, false).values().stream().allMatch(visitor);
    }

    /** Some may have no results, if none of their reports is left. */
    @Override
    public List<String> regions() {
        return regions;
    }

    @Override
    public Reports reports() {
        return reports;
    }
}
