package io.undercount.analysis.internal;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Keys;
import java.time.LocalDate;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Turns the {@link Dossier} of the released classes into what the analysis reads, and back.
 *
 * @deprecated It serves only those classes.
 */
@Deprecated
public final class Dossiers {
    /** A dossier has the places of a merged region among its contributions, under this and their names. */
    private static final String PLACE = "place";

    private static final String CHUNK = "chunk";
    private static final String CASE = "case";

    private Dossiers() {}

    /** For work that does not read the clock. */
    public static SubjectState stateOf(Dossier dossier) {
        return stateOf(dossier, LocalDate.EPOCH);
    }

    public static SubjectState stateOf(Dossier dossier, LocalDate today) {
        return SubjectState.of(dossier.subject(), dossier.chunks(), dossier.contributions(), today);
    }

    public static Dossier of(SubjectState state) {
        return new Dossier(
                state.subject(), state.chunks().under(""), state.contributions().under(""));
    }

    public static Dossier of(Region region) {
        Dossier all = of(region.state());
        for (SubjectState place : region.places()) {
            place.chunks()
                    .under("")
                    .forEach((name, chunk) -> all.contributions()
                            .put(Keys.of(PLACE, place.subject().name(), CHUNK, name), chunk.toBytes()));
            place.contributions()
                    .under("")
                    .forEach((name, value) -> all.contributions()
                            .put(Keys.of(PLACE, place.subject().name(), CASE, name), value));
        }
        return all;
    }

    public static List<SubjectState> placesOf(Dossier region) {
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
        return places.values().stream().map(Dossiers::stateOf).toList();
    }
}
