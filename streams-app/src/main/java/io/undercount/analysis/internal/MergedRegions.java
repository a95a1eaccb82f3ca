package io.undercount.analysis.internal;

import io.undercount.analysis.daily.internal.DailyPlaces;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes one region of the reports under all its names and of all its places. */
record MergedRegions(Aliases aliases) {
    /** The dossier with the reports that its aliases have passed on, and with those of merged regions added. */
    Dossier joined(Dossier dossier) {
        Subject region = dossier.subject();
        boolean merges = aliases.hasMergedPlaces(region);
        if (!merges && dossier.contributed(Aliases.PASSED_ON).isEmpty() && !travelsToAnAlias(dossier)) {
            return dossier;
        }
        List<Dossier> parts = aliases.places(dossier);
        Dossier joined = new Dossier(region, new TreeMap<>(), new TreeMap<>(dossier.contributions()));
        for (Dossier part : parts) {
            part.chunks().forEach((name, chunk) -> {
                SeriesKey series = SeriesKey.ofChunk(region, name);
                if (series.isDaily() || (series.feed() == Feed.SARI && parts.size() == 1)) {
                    joined.chunks().computeIfAbsent(name, unused -> new Chunk()).addAll(chunk);
                }
            });
        }
        if (parts.size() > 1) {
            Stream.of(Measure.values())
                    .forEach(measure -> new MergedWeeks(region, measure, parts).addTo(joined.chunks()));
        }
        if (merges) {
            DailyPlaces.keepApart(joined, parts, aliases::placeOf);
        }
        new MergedTravel(region, aliases).addTo(joined.chunks(), parts);
        return joined;
    }

    private boolean travelsToAnAlias(Dossier dossier) {
        return !aliases.isEmpty()
                && dossier.chunks().keySet().stream()
                        .anyMatch(chunk -> MergedTravel.isTravel(chunk)
                                && aliases.isAlias(Subject.region(MergedTravel.destinationOf(chunk))));
    }
}
