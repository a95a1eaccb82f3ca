package io.undercount.analysis.model;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.TravelReport;
import io.undercount.epi.sentinel.Days;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What a travel report states. It is filed under its origin. Of two that are reported at once, the greater stands. */
public record Journeys(double index) implements Comparable<Journeys> {
    private static final int DAYS_IN_CHUNK = 64;

    public static Filing file(TravelReport report) {
        int day = (int) report.getDate().toEpochDay();
        String chunk = Keys.of(Feed.TRAVEL, Names.of(report.getDestination()), Math.floorDiv(day, DAYS_IN_CHUNK));
        byte[] value =
                new Packer().real(requireNonNullElse(report.getIndex(), -1.0)).toBytes();
        return Filing.of(Subject.region(Names.of(report.getOrigin())), chunk, day, value, report.getReportedAt());
    }

    /** The travel out of a region, by destination. */
    static Map<String, Days> from(Dossier origin) {
        Map<String, Days> travel = new TreeMap<>();
        origin.chunks().keySet().stream()
                .filter(name -> name.startsWith(Feed.TRAVEL + "/"))
                .map(name -> Keys.parts(name).get(1))
                .distinct()
                .forEach(destination -> {
                    NavigableMap<Integer, Double> known = new TreeMap<>();
                    origin.series(Keys.prefix(Feed.TRAVEL, destination), in -> new Journeys(in.real())).stream()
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
