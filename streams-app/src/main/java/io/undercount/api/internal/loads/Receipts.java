package io.undercount.api.internal.loads;

import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Load;
import io.undercount.connectors.ReportSink;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.topology.internal.store.StoredReports;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out what a load would do to the reports that stand. */
public final class Receipts {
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
        RegionNews regions = new RegionNews(stored, methods, withResults);
        Comparison comparison = new Comparison(receipt, changes);
        Set<Feed> feeds = EnumSet.noneOf(Feed.class);
        try (ObservationsByChunk chunks = new ObservationsByChunk()) {
            rows.accept(ReportSink.of(
                    report -> {
                        Observation observation = Observations.of(report);
                        chunks.add(observation);
                        repeats.count(observation);
                        regions.add(report, observation);
                        feeds.add(Catalogue.feedOf(report.topic()));
                    },
                    row -> receipt.setRejected(receipt.getRejected() + 1)));
            chunks.forEach(observations -> {
                comparison.add(observations, storedBeside(observations.get(0)));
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
        receipt.setAdvice(Stream.of(receipt.getAdvice(), comparison.advice(), regions.advice())
                .flatMap(List::stream)
                .toList());
    }

    /** Tells of the first region that a load would move to another parent. */
    Optional<String> firstMove(Consumer<ReportSink> rows) {
        RegionNews regions = new RegionNews(stored, methods, List.of());
        rows.accept(ReportSink.of(report -> regions.add(report, Observations.of(report)), row -> {}));
        return regions.newParents().findFirst();
    }

    /** Under any of its region's names. */
    private Chunk storedBeside(Observation observation) {
        Subject subject = observation.subject();
        if (subject.kind() != Subject.Kind.REGION) {
            return stored.unpacked(subject.key() + observation.chunk());
        }
        Chunk all = new Chunk();
        methods.namesOf(subject.name())
                .forEach(name -> all.addAll(stored.unpacked(Subject.region(name).key() + observation.chunk())));
        return all;
    }
}
