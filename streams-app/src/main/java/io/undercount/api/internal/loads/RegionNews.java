package io.undercount.api.internal.loads;

import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.output.Rows;
import io.undercount.schemas.Report;
import io.undercount.schemas.internal.HeapShare;
import io.undercount.topology.internal.store.StoredReports;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** What a load says about regions that is not yet known: new names, the known ones that they resemble, and new parents. */
final class RegionNews {
    private static final int MOST_LISTED = 1_000;
    private static final int MOST_ADVISED = 10;

    /** Shorter names, such as codes, differ by a letter as a rule. */
    private static final int SHORTEST_MISSPELT = 5;

    private final StoredReports stored;

    private final Set<String> known = new TreeSet<>();
    private final Set<String> unknown = new TreeSet<>();
    private final Map<String, Observation> newest = new TreeMap<>();

    RegionNews(StoredReports stored, Methods methods, Collection<String> withResults) {
        this.stored = stored;

        Stream.concat(stored.regions().stream(), withResults.stream())
                .forEach(name -> known.addAll(methods.namesOf(name)));
    }

    void add(Report report, Observation observation) {
        if (!report.region().isBlank()) {
            String name = Names.of(report.region());
            if (!known.contains(name) && unknown.add(name) && known.size() + unknown.size() > HeapShare.mostRegions()) {
                throw new UnreadableInputException(
                        "the load",
                        String.format(
                                Locale.ROOT,
                                "it would bring the service to more than %,d regions, which is the most for its heap, so none of it was taken. If '%s' is no place, name the right column with --column region=NAME; otherwise raise -Xmx in JAVA_OPTS",
                                HeapShare.mostRegions(),
                                Rows.printable(name)));
            }
            if (observation.subject().kind() == Subject.Kind.REGION) {
                String series = observation.subject().key()
                        + observation.chunk().substring(0, observation.chunk().lastIndexOf('/') + 1);
                newest.merge(series, observation, (one, other) -> other.period() >= one.period() ? other : one);
            }
        }
    }

    List<String> newRegions() {
        return unknown.stream().limit(MOST_LISTED).toList();
    }

    List<String> advice() {
        return Stream.concat(resemblances(), newParents()).toList();
    }

    private Stream<String> resemblances() {
        Map<String, String> byFolded = new TreeMap<>();
        known.forEach(name -> byFolded.putIfAbsent(Text.folded(name), name));
        return newRegions().stream()
                .flatMap(name -> resembled(Text.folded(name), byFolded).stream()
                        .map(other ->
                                "The new region '%s' resembles '%s'. If they are one, mend the name, or join them with the setting region.alias.%s=%s"
                                        .formatted(name, other, name, other)))
                .limit(MOST_ADVISED);
    }

    /** A name that the load uses too is less likely to be the one meant, but a single misspelt row looks just so. */
    private static Optional<String> resembled(String name, Map<String, String> byFolded) {
        if (byFolded.containsKey(name) || name.length() < SHORTEST_MISSPELT - 1) {
            return Optional.ofNullable(byFolded.get(name));
        }
        DamerauLevenshteinDistance edits =
                new DamerauLevenshteinDistance(name.length() < 2 * SHORTEST_MISSPELT ? 1 : 2);
        String digits = name.replaceAll("\\D", "");
        return byFolded.keySet().stream()
                .filter(other -> other.length() >= SHORTEST_MISSPELT
                        && Math.abs(other.length() - name.length()) <= 2
                        && edits.apply(name, other) >= 0
                        && other.replaceAll("\\D", "").equals(digits))
                .min(Comparator.comparing(other -> edits.apply(name, other)))
                .map(byFolded::get);
    }

    Stream<String> newParents() {
        return newest.entrySet().stream()
                .flatMap(entry -> newParent(entry.getKey(), entry.getValue()).stream())
                .distinct()
                .limit(MOST_ADVISED);
    }

    private Optional<String> newParent(String series, Observation observation) {
        ReportValues<?> values = ReportValues.of(observation.subject(), observation.chunk());
        Object parent = values.of(observation).get("parent");
        List<String> chunks = new ArrayList<>(parent == null ? List.of() : stored.chunks(series));
        Collections.reverse(chunks);
        return chunks.stream()
                .flatMap(chunk ->
                        new TreeMap<>(values.standing(stored.unpacked(chunk))).descendingMap().values().stream())
                .flatMap(fields -> Stream.ofNullable(fields.get("parent")))
                .findFirst()
                .filter(was -> !was.equals(parent))
                .map(was ->
                        "The parent of '%s' changes from '%s' to '%s'. If these are two places, give them two names."
                                .formatted(observation.subject().name(), was, parent));
    }
}
