package io.undercount.analysis.daily.internal;

import io.undercount.analysis.daily.DailyFeeds;
import io.undercount.analysis.daily.WorkerCase;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.schemas.Keys;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * The daily reports of each place in a merged region. They are added up only once they are counts by day, since running
 * totals, weekly counts and single cases cannot be added as they came.
 */
public final class DailyPlaces {
    private static final String PLACE = "place";
    private static final String CHUNK = "chunk";
    private static final String CASE = "case";

    private DailyPlaces() {}

    /** Puts them among the region's contributions. {@code placeOf} gives the place that a name stands for. */
    public static void keepApart(Dossier region, List<Dossier> places, UnaryOperator<String> placeOf) {
        Map<String, byte[]> apart = new TreeMap<>();
        for (Dossier place : places) {
            place.chunks().forEach((name, chunk) -> {
                if (DailyFeeds.FEEDS.stream().anyMatch(feed -> name.startsWith(Keys.prefix(feed)))) {
                    apart.put(Keys.of(PLACE, place.subject().name(), CHUNK, name), chunk.toBytes());
                }
            });
        }
        region.contributed(SeriesContribution.WORKER_CASE).forEach((name, value) -> {
            String place =
                    placeOf.apply(WorkerCase.unpack(Unpacker.versioned(value)).region());
            apart.put(Keys.of(PLACE, place, CASE, name), value);
        });
        region.contributions().putAll(apart);
    }

    /** None if nothing is merged into the region. */
    public static List<Dossier> of(Dossier region) {
        SortedMap<String, Dossier> places = new TreeMap<>();
        region.contributed(Keys.prefix(PLACE)).forEach((key, value) -> {
            List<String> parts = Keys.parts(key);
            Dossier place = places.computeIfAbsent(parts.get(1), name -> new Dossier(Subject.region(name)));
            if (parts.get(2).equals(CHUNK)) {
                place.chunks().put(parts.get(3), Chunk.fromBytes(value));
            } else {
                place.contributions().put(parts.get(3), value);
            }
        });
        return List.copyOf(places.values());
    }
}
