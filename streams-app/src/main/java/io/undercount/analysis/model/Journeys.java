package io.undercount.analysis.model;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Filing;
import io.undercount.avro.TravelReport;
import io.undercount.epi.sentinel.Days;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a travel report states. It is filed under its origin. Of two that are reported at once, the greater stands. */
public record Journeys(double index) implements Comparable<Journeys> {

    /** @deprecated It gives a {@link Filing}. */
    @Deprecated
    public static Filing file(TravelReport report) {
        return Filing.of(Observations.of(report));
    }

    /** The travel out of a region, by destination. */
    static Map<String, Days> from(SubjectState origin) {
        Map<String, Days> travel = new TreeMap<>();
        origin.chunks().under(Keys.prefix(Feed.TRAVEL)).keySet().stream()
                .map(name -> Keys.parts(name).get(1))
                .distinct()
                .forEach(destination -> {
                    NavigableMap<Integer, Double> known = new TreeMap<>();
                    origin.periods(Keys.prefix(Feed.TRAVEL, destination), in -> new Journeys(in.real())).stream()
                            .filter(day -> day.standing().index() >= 0)
                            .forEach(day ->
                                    known.put(day.number(), day.standing().index()));
                    if (!known.isEmpty()) {
                        travel.put(
                                destination,
                                Days.of(known.firstKey(), known.lastKey(), day -> known.getOrDefault(day, Double.NaN)));
                    }
                });
        return travel;
    }

    @Override
    public int compareTo(Journeys other) {
        return Double.compare(index, other.index);
    }
}
