package io.undercount.situation.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.cache.Cache;
import org.apache.kafka.common.cache.LRUCache;
import org.apache.kafka.common.cache.SynchronizedCache;

/** The regions' statuses and missed counts. Each is worked out again only when its region has changed. */
public final class Statuses {
    private static final int SELECTIONS_KEPT = 3;

    private final Results results;
    private final ToLongFunction<String> versions;
    private final Cache<Selection, Map<String, Kept>> selections =
            new SynchronizedCache<>(new LRUCache<>(SELECTIONS_KEPT));

    private record Kept(long version, RegionStatus status, Map<List<Object>, Missed> missed) {}

    /** A region's version changes with its rows. */
    public Statuses(Results results, ToLongFunction<String> versions) {
        this.results = results;
        this.versions = versions;
    }

    public Results results() {
        return results;
    }

    synchronized List<RegionStatus> all(Selection selection) {
        List<String> regions = results.regions();
        keptOf(selection).keySet().retainAll(Set.copyOf(regions));
        return of(regions, selection);
    }

    List<RegionStatus> of(List<String> regions, Selection selection) {
        Map<String, Kept> known = keptOf(selection);
        return regions.parallelStream()
                .map(region -> kept(known, region, selection).status())
                .toList();
    }

    private Map<String, Kept> keptOf(Selection selection) {
        Map<String, Kept> known = selections.get(selection);
        if (known == null) {
            known = new ConcurrentHashMap<>();
            selections.put(selection, known);
        }
        return known;
    }

    private Kept kept(Map<String, Kept> known, String region, Selection selection) {
        long version = versions.applyAsLong(region);
        Kept kept = known.get(region);
        if (kept == null || kept.version() != version) {
            kept = new Kept(version, RegionStatus.of(results, region, selection), new ConcurrentHashMap<>());
            known.put(region, kept);
        }
        return kept;
    }

    Missed missed(String region, Selection selection, String kind, Frame frame) {
        Kept kept = keptOf(selection).get(region);
        if (kept == null) {
            return Missed.of(results, region, selection, kind, frame);
        }
        kept.missed().keySet().removeIf(key -> !key.contains(frame));
        return kept.missed()
                .computeIfAbsent(List.of(kind, frame), same -> Missed.of(results, region, selection, kind, frame));
    }
}
