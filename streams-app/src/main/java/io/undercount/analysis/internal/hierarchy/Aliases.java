package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.daily.WorkerCase;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Keys;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Joins a region's names. Reports stay filed under the name that they came with, and that name passes them on, so an
 * alias can be added or removed after the data were loaded.
 */
public final class Aliases {
    public static final Setting<String> ALIAS = Setting.text(
                    "region.alias", "", "The region that a name stands for, as in region.alias.Swaziland=Eswatini.")
            .in(Setting.Scope.FAMILY);

    public static final Setting<String> MERGE = Setting.text(
                    "region.merge", "", "The region that another's counts are added to, as in region.merge.Town=Shire.")
            .in(Setting.Scope.FAMILY);

    private final Map<String, String> targets = new HashMap<>();

    /** For each name, the last on its way that only aliases lead to. Names that share it are one place. */
    private final Map<String, String> places = new HashMap<>();

    /** The regions that places are merged into. */
    private final Set<String> merged = new HashSet<>();

    /** The regions that other names stand for. */
    private final Set<String> named = new HashSet<>();

    public Aliases(Settings settings) {
        Map<String, String> aliases = settings.family(ALIAS);
        Map<String, String> both = new HashMap<>(aliases);
        settings.family(MERGE).forEach((name, target) -> {
            if (both.put(name, target) != null) {
                throw new BadSettingException(name + " has both " + ALIAS.key() + " and " + MERGE.key());
            }
        });
        for (String name : both.keySet()) {
            targets.put(name, follow(name, both, aliases.containsKey(name) ? ALIAS : MERGE));
            places.put(name, follow(name, aliases, ALIAS));
            named.add(region(name).name());
            if (!aliases.containsKey(name)) {
                merged.add(region(name).name());
            }
        }
    }

    private static String follow(String start, Map<String, String> links, Setting<?> setting) {
        String name = start;
        for (int steps = 0; links.containsKey(name); steps++) {
            if (steps == links.size()) {
                throw new BadSettingException(setting.key() + "." + start + " leads in a circle");
            }
            name = Names.of(links.get(name));
        }
        return name;
    }

    public String placeOf(String name) {
        return places.getOrDefault(name, name);
    }

    public boolean hasOtherNames(Subject region) {
        return named.contains(region.name());
    }

    public Subject region(String name) {
        return Subject.region(targets.getOrDefault(name, name));
    }

    public List<String> namesOf(String name) {
        String region = placeOf(name);
        return Stream.concat(
                        Stream.of(region),
                        places.keySet().stream()
                                .filter(alias -> !alias.equals(region) && region.equals(places.get(alias))))
                .toList();
    }

    /** The other places whose counts are added to a region's. */
    public List<String> mergedInto(String region) {
        return targets.keySet().stream()
                .filter(name ->
                        region.equals(targets.get(name)) && placeOf(name).equals(name))
                .sorted()
                .toList();
    }

    public boolean isAlias(Subject region) {
        return targets.containsKey(region.name());
    }

    public void passOn(SubjectState alias, Findings findings) {
        String name = alias.subject().name();
        alias.chunks()
                .under("")
                .forEach((chunk, content) -> findings.add(new Contribution(
                        region(name), ContributionNames.ALIAS + Keys.of(name, chunk), content.toBytes())));
    }

    /** The reports under each of a region's names, its own too, by chunk. */
    public static NavigableMap<String, Map<String, Chunk>> byName(SubjectState region) {
        NavigableMap<String, Map<String, Chunk>> names =
                new TreeMap<>(Map.of(region.subject().name(), region.chunks().under("")));
        region.contributions()
                .under(ContributionNames.ALIAS)
                .forEach((key, bytes) -> names.computeIfAbsent(Keys.parts(key).get(1), name -> new TreeMap<>())
                        .put(Keys.parts(key).get(2), Chunk.fromBytes(bytes)));
        return names;
    }

    /** The reports and the workers' cases of each of the places that make up a region, under all their names. */
    public List<SubjectState> places(SubjectState region) {
        SortedMap<String, SortedMap<String, Chunk>> chunks = new TreeMap<>();
        Map<String, SortedMap<String, byte[]>> cases = new HashMap<>();
        byName(region).forEach((name, own) -> {
            Map<String, Chunk> place = chunks.computeIfAbsent(placeOf(name), key -> new TreeMap<>());
            own.forEach((chunk, content) ->
                    place.computeIfAbsent(chunk, unused -> new Chunk()).addAll(content));
        });
        if (hasMergedPlaces(region.subject())) {
            region.contributions().under(Observations.CASE).forEach((name, value) -> {
                String place =
                        placeOf(WorkerCase.unpack(Unpacker.versioned(value)).region());
                chunks.putIfAbsent(place, new TreeMap<>());
                cases.computeIfAbsent(place, key -> new TreeMap<>()).put(name, value);
            });
        }
        return chunks.entrySet().stream()
                .map(place -> SubjectState.of(
                        Subject.region(place.getKey()),
                        place.getValue(),
                        cases.getOrDefault(place.getKey(), new TreeMap<>()),
                        region.today()))
                .toList();
    }

    public boolean hasMergedPlaces(Subject region) {
        return region.kind() == Subject.Kind.REGION && merged.contains(region.name());
    }

    boolean isEmpty() {
        return targets.isEmpty();
    }
}
