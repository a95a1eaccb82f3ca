package io.undercount.api.internal.loads;

import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.ledger.Names;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.output.Rows;
import io.undercount.schemas.Report;
import io.undercount.schemas.internal.HeapShare;
import io.undercount.topology.internal.store.StoredReports;
import java.util.Collection;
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

/** What a load says about regions that is not yet known: new names, and the known ones that they resemble. */
final class RegionNews {
    private static final int MOST_LISTED = 1_000;
    private static final int MOST_ADVISED = 10;

    /** Shorter names, such as codes, differ by a letter as a rule. */
    private static final int SHORTEST_MISSPELT = 5;

    private final Set<String> known = new TreeSet<>();
    private final Set<String> unknown = new TreeSet<>();

    RegionNews(StoredReports stored, Methods methods, Collection<String> withResults) {

        Stream.concat(stored.regions().stream(), withResults.stream())
                .forEach(name -> known.addAll(methods.namesOf(name)));
    }

    void add(Report report) {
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
        }
    }

    List<String> newRegions() {
        return unknown.stream().limit(MOST_LISTED).toList();
    }

    Stream<String> resemblances() {
        Map<String, String> byFolded = new TreeMap<>();
        known.forEach(name -> byFolded.putIfAbsent(Text.folded(name), name));
        return newRegions().stream()
                .flatMap(name -> resembled(Text.folded(name), byFolded).stream()
                        .map(other ->
                                "The new region '%s' resembles '%s'. If they are one, mend the name, or join them with the setting region.alias.%s=%s"
                                        .formatted(name, other, name, other)))
                .limit(MOST_ADVISED);
    }

    boolean isNew(String name) {
        return unknown.contains(name);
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
}
