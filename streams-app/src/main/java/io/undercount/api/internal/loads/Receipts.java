package io.undercount.api.internal.loads;

import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.HcwCase;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.connectors.ReportSink;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.topology.internal.store.StoredReports;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out what a load would do to the reports that stand. */
public final class Receipts {
    private static final int MOST_MOVES = 10;

    private final StoredReports stored;
    private final Methods methods;

    public Receipts(StoredReports stored, Methods methods) {
        this.stored = stored;
        this.methods = methods;
    }

    /** Fills in the counts and the advice. {@code withResults} are the regions known by results alone, such as parents. */
    public void fill(
            Load receipt,
            Consumer<ReportSink> rows,
            Collection<String> withResults,
            Consumer<ValueChange> changes,
            Repeats repeats) {
        compare(receipt, rows, withResults, changes, repeats);
    }

    /** Returns the changes of parents, which are in the advice too. */
    private List<String> compare(
            Load receipt,
            Consumer<ReportSink> rows,
            Collection<String> withResults,
            Consumer<ValueChange> changes,
            Repeats repeats) {
        ParentChanges parents = new ParentChanges(stored, methods);
        RegionNews regions = new RegionNews(stored, methods, withResults);
        Comparison comparison = new Comparison(receipt, changes);
        Set<Feed> feeds = EnumSet.noneOf(Feed.class);
        try (ObservationsByChunk chunks = new ObservationsByChunk()) {
            rows.accept(ReportSink.of(
                    report -> {
                        Observation observation = Observations.of(report);
                        chunks.add(observation);
                        repeats.count(observation);
                        regions.add(report);
                        feeds.add(Catalogue.feedOf(report.topic()));
                    },
                    row -> receipt.setRejected(receipt.getRejected() + 1)));
            chunks.forEach(observations -> {
                Observation first = observations.get(0);
                if (first.subject().kind() == Subject.Kind.REGION
                        && regions.isNew(first.subject().name())) {
                    comparison.addNew(observations);
                } else {
                    parents.add(first.subject(), first.chunk(), comparison.add(observations, storedBeside(first)));
                }
                repeats.compare(observations);
            });
        }
        receipt.setRows(receipt.getNew$()
                + receipt.getChanged()
                + receipt.getUnchanged()
                + receipt.getIgnored()
                + receipt.getRejected());
        receipt.setFeed(feeds.stream().map(Feed::toString).collect(Collectors.joining(" ")));
        receipt.setNewRegions(regions.newRegions());
        receipt.setLargestChanges(comparison.largestChanges());
        List<String> moves = parents.all().limit(MOST_MOVES).toList();
        receipt.setAdvice(Stream.of(
                        receipt.getAdvice(),
                        comparison.advice(),
                        regions.resemblances().toList(),
                        moves)
                .flatMap(List::stream)
                .toList());
        return moves;
    }

    /** Tells of the first region that a load would take from its parent. */
    Optional<String> firstMove(Consumer<ReportSink> rows) {
        Load unused = Load.newBuilder()
                .setLoadId("")
                .setSource("")
                .setSha256("")
                .setAt(Instant.EPOCH)
                .setState(LoadState.PREVIEW)
                .build();
        Map<String, Set<String>> ofCases = new HashMap<>();
        Consumer<ReportSink> watched = sink -> rows.accept(ReportSink.of(
                report -> {
                    if (report.value() instanceof HcwCase worker
                            && !Names.of(worker.getParent()).isEmpty()) {
                        ofCases.computeIfAbsent(
                                        methods.namesOf(Names.of(worker.getRegion()))
                                                .get(0),
                                        region -> new TreeSet<>())
                                .add(Names.of(worker.getParent()));
                    }
                    sink.accept(report);
                },
                sink::reject));
        return compare(unused, watched, List.of(), change -> {}, new Repeats(stored, List.of())).stream()
                .findFirst()
                .or(() -> new ParentChanges(stored, methods).ofCases(ofCases).findFirst());
    }

    /** Under any of its region's names. */
    private Chunk storedBeside(Observation observation) {
        Subject subject = observation.subject();
        return subject.kind() == Subject.Kind.REGION
                ? stored.unpacked(methods.namesOf(subject.name()), observation.chunk())
                : stored.unpacked(subject.key() + observation.chunk());
    }
}
