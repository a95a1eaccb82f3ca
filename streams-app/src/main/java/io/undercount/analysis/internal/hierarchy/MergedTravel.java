package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.model.Journeys;
import io.undercount.avro.TravelReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.Report;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Joins the travel between places under all their names, and adds up that between merged places. */
record MergedTravel(Subject origin, Aliases aliases) {

    static String destinationOf(String chunk) {
        return Keys.parts(chunk).get(1);
    }

    /** From the places that make up the origin. */
    void addTo(Map<String, Chunk> chunks, List<SubjectState> places) {
        Map<String, List<SumOfPlaces.Place<Journeys>>> byRegion = new TreeMap<>();
        for (SubjectState place : places) {
            routes(place).forEach((destination, reports) -> {
                List<Period<Journeys>> days = Period.listOf(reports.values(), in -> new Journeys(in.real()));
                byRegion.computeIfAbsent(aliases.region(destination).name(), region -> new ArrayList<>())
                        .add(SumOfPlaces.Place.of(
                                days, days.stream().mapToInt(Period::number).summaryStatistics()));
            });
        }
        byRegion.forEach((destination, routes) ->
                SumOfPlaces.addTo(chunks, routes, (day, parts) -> Observations.of(report(destination, day, parts))));
    }

    /** The chunks of the travel to each place, by their numbers. */
    private Map<String, Map<String, Chunk>> routes(SubjectState place) {
        Map<String, Map<String, Chunk>> routes = new TreeMap<>();
        place.chunks()
                .under(Keys.prefix(Feed.TRAVEL))
                .forEach((name, chunk) -> routes.computeIfAbsent(
                                aliases.placeOf(destinationOf(name)), destination -> new TreeMap<>())
                        .computeIfAbsent(Keys.parts(name).get(2), number -> new Chunk())
                        .addAll(chunk));
        return routes;
    }

    private Report report(String destination, int day, List<Optional<Journeys>> parts) {
        double sum = parts.stream()
                .mapToDouble(part ->
                        part.map(Journeys::index).filter(index -> index >= 0).orElse(Double.NaN))
                .sum();
        return new Report(
                Catalogue.TRAVEL,
                new TravelReport(
                        origin.name(), destination, LocalDate.ofEpochDay(day), Double.isNaN(sum) ? null : sum, null));
    }
}
