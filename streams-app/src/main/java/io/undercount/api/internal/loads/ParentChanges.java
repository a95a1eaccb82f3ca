package io.undercount.api.internal.loads;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.internal.series.SeriesKey;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.topology.internal.store.StoredReports;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the regions that a load takes from their parents. In each feed and measure, the latest period that names a parent decides. */
final class ParentChanges {
    private final StoredReports stored;
    private final Methods methods;

    /** What the load's chunks would name once it is in force, by their names. */
    private final Map<Counts, Map<String, Named>> after = new HashMap<>();

    /** A region's series of one feed and measure, under all its names and in all age groups. */
    private record Counts(
            String region, Feed feed, @Nullable Measure measure) {}

    /** The parents of the latest period that has any. Age groups may disagree. */
    private record Named(int period, Set<String> parents) {
        static final Named NONE = new Named(Integer.MIN_VALUE, Set.of());

        static Named in(Map<Integer, Map<String, Object>> periods) {
            return periods.entrySet().stream()
                    .filter(period -> period.getValue().containsKey("parent"))
                    .max(Map.Entry.comparingByKey())
                    .map(period -> new Named(
                            period.getKey(),
                            Set.of(String.valueOf(period.getValue().get("parent")))))
                    .orElse(NONE);
        }

        Named later(Named other) {
            return period != other.period
                    ? (period > other.period ? this : other)
                    : new Named(
                            period,
                            Stream.concat(parents.stream(), other.parents.stream())
                                    .collect(Collectors.toCollection(TreeSet::new)));
        }
    }

    ParentChanges(StoredReports stored, Methods methods) {
        this.stored = stored;
        this.methods = methods;
    }

    /** With what would stand in a chunk of the load. */
    void add(Subject subject, String chunk, Map<Integer, Map<String, Object>> standing) {
        if (subject.kind() == Subject.Kind.REGION) {
            after.computeIfAbsent(countsOf(methods.namesOf(subject.name()).get(0), chunk), unused -> new HashMap<>())
                    .merge(chunk, Named.in(standing), Named::later);
        }
    }

    private static Counts countsOf(String region, String chunk) {
        SeriesKey key = SeriesKey.ofChunk(Subject.region(region), chunk);
        return new Counts(region, key.feed(), key.measure());
    }

    /** In words. */
    Stream<String> all() {
        return after.keySet().stream()
                .sorted(Comparator.comparing(Counts::toString))
                .flatMap(counts -> {
                    Map<String, Named> own = requireNonNull(after.get(counts));
                    if (own.entrySet().stream()
                            .allMatch(chunk -> chunk.getValue().equals(standing(counts.region(), chunk.getKey())))) {
                        return Stream.empty();
                    }
                    Set<String> chunks = chunksOf(counts);
                    Set<String> was = latest(chunks, chunk -> standing(counts.region(), chunk));
                    chunks.addAll(own.keySet());
                    Set<String> now = was.isEmpty()
                            ? was
                            : latest(
                                    chunks,
                                    chunk -> requireNonNullElseGet(
                                            own.get(chunk), () -> standing(counts.region(), chunk)));
                    return change(counts.region(), was, now);
                })
                .distinct();
    }

    private static Stream<String> change(String region, Set<String> was, Set<String> now) {
        if (was.isEmpty() || (!now.isEmpty() && was.containsAll(now))) {
            return Stream.empty();
        }
        String from = String.join("' and '", was);
        return Stream.of(now.stream()
                .filter(parent -> !was.contains(parent))
                .findFirst()
                .map(parent ->
                        "The parent of '%s' changes from '%s' to '%s'. If these are two places, give them two names."
                                .formatted(region, from, parent))
                .orElse("'%s' no longer names its parent '%s'.".formatted(region, from)));
    }

    private Set<String> chunksOf(Counts counts) {
        return methods.namesOf(counts.region()).stream()
                .map(name -> Subject.region(name).key())
                .flatMap(subject -> stored.chunks(subject).stream().map(key -> key.substring(subject.length())))
                .filter(chunk -> countsOf(counts.region(), chunk).equals(counts))
                .collect(Collectors.toCollection(HashSet::new));
    }

    private Named standing(String region, String chunk) {
        return Named.in(ReportValues.of(Subject.region(region), chunk)
                .standing(stored.unpacked(methods.namesOf(region), chunk)));
    }

    /** A chunk's name ends in its year or its run of days, so only the newest need be read as a rule. */
    private static Set<String> latest(Set<String> chunks, Function<String, Named> named) {
        return chunks.stream()
                .collect(Collectors.groupingBy(
                        chunk -> -Long.parseLong(chunk.replaceAll("/$", "").replaceAll(".*/", "")),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(together -> together.stream()
                        .map(named)
                        .reduce(Named.NONE, Named::later)
                        .parents())
                .filter(parents -> !parents.isEmpty())
                .findFirst()
                .orElse(Set.of());
    }

    /** Of workers' cases, given the parents that they name for each region. It reads every stored case. */
    Stream<String> ofCases(Map<String, Set<String>> named) {
        Map<String, Set<String>> known = new TreeMap<>();
        named.keySet()
                .forEach(region -> known.put(
                        region,
                        new TreeSet<>(latest(
                                chunksOf(new Counts(region, Feed.HCW, null)), chunk -> standing(region, chunk)))));
        for (String key : named.isEmpty() ? List.<String>of() : stored.chunks(Subject.Kind.CASE + "/")) {
            ReportValues.of(Subject.of(key), "").standing(stored.unpacked(key)).values().stream()
                    .filter(fields -> fields.containsKey("region") && fields.containsKey("parent"))
                    .forEach(fields -> Optional.ofNullable(
                                    known.get(methods.namesOf(String.valueOf(fields.get("region")))
                                            .get(0)))
                            .ifPresent(parents -> parents.add(String.valueOf(fields.get("parent")))));
        }
        return known.entrySet().stream()
                .flatMap(was -> change(was.getKey(), was.getValue(), requireNonNull(named.get(was.getKey()))));
    }
}
