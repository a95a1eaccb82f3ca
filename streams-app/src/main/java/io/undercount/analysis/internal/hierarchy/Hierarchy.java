package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.SeriesKey;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes one region of the reports under all its names, of all its places, and of its children. */
public final class Hierarchy {
    private final Settings settings;
    private final Aliases aliases;

    public Hierarchy(Settings settings) {
        this.settings = settings;
        aliases = new Aliases(settings);
    }

    public Aliases aliases() {
        return aliases;
    }

    /** The region that a name stands for. */
    public Subject subjectOf(String name) {
        return aliases.region(name);
    }

    /** All jobs of one analysis get the same. */
    public Region region(SubjectState state) {
        return state.shared(Region.class, () -> joined(state));
    }

    private Region joined(SubjectState state) {
        Subject region = state.subject();
        if (!aliases.hasOtherNames(region) && !travelsToAnAlias(state)) {
            return new Region(state, List.of(), settings);
        }
        List<SubjectState> places = aliases.places(state);
        SortedMap<String, Chunk> chunks = new TreeMap<>();
        for (SubjectState place : places) {
            place.chunks().under("").forEach((name, chunk) -> {
                Feed feed = SeriesKey.ofChunk(region, name).feed();
                // A survey of a place that is merged into the region does not speak for all of it.
                boolean ownSignal = feed == Feed.SIGNALS && place.subject().equals(region);
                if (DailyFeed.FEEDS.contains(feed) || ownSignal || (feed == Feed.SARI && places.size() == 1)) {
                    chunks.computeIfAbsent(name, unused -> new Chunk()).addAll(chunk);
                }
            });
        }
        if (places.size() > 1) {
            Stream.of(Measure.values()).forEach(measure -> new MergedWeeks(region, measure, places).addTo(chunks));
        }
        new MergedTravel(region, aliases).addTo(chunks, places);
        // The joined chunks are all read again, and the series then find which weeks differ.
        Changes changes = state.changes().touches(List.of(ContributionNames.ALIAS))
                        || !state.changes().chunks("").orElseThrow().isEmpty()
                ? state.changes().withAllChunks()
                : state.changes();
        return new Region(
                new SubjectState(
                        region, Lookup.of(chunks), state.contributions(), changes, state.checkpoints(), state.today()),
                aliases.hasMergedPlaces(region) ? places : List.of(),
                settings);
    }

    private boolean travelsToAnAlias(SubjectState state) {
        return !aliases.isEmpty()
                && state.chunks().under(Keys.prefix(Feed.TRAVEL)).keySet().stream()
                        .anyMatch(chunk -> aliases.isAlias(Subject.region(MergedTravel.destinationOf(chunk))));
    }

    /** Whether any child has passed a region its weekly series of a measure. */
    public static boolean hasWeeklyChildren(SubjectState region, Measure measure) {
        return Stream.of(ContributionNames.CHILD_OUTLINE, ContributionNames.WEEKLY_CHILD)
                .anyMatch(kind -> !region.contributions()
                        .under(Keys.prefix(kind, measure))
                        .isEmpty());
    }
}
