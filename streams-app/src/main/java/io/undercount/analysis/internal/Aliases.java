package io.undercount.analysis.internal;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Subject;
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
final class Aliases {
    static final Setting<String> ALIAS = Setting.text(
                    "region.alias", "", "The region that a name stands for, as in region.alias.Swaziland=Eswatini.")
            .in(Setting.Scope.FAMILY);

    static final Setting<String> MERGE = Setting.text(
                    "region.merge", "", "The region that another's counts are added to, as in region.merge.Town=Shire.")
            .in(Setting.Scope.FAMILY);

    static final String PASSED_ON = "alias/";

    private final Map<String, String> targets = new HashMap<>();

    /** For each name, the last on its way that only aliases lead to. Names that share it are one place. */
    private final Map<String, String> places = new HashMap<>();

    /** The regions that places are merged into. */
    private final Set<String> merged = new HashSet<>();

    Aliases(Settings settings) {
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

    String placeOf(String name) {
        return places.getOrDefault(name, name);
    }

    boolean hasOtherNames(Subject region) {
        return targets.containsValue(region.name());
    }

    Subject region(String name) {
        return Subject.region(targets.getOrDefault(name, name));
    }

    List<String> namesOf(String name) {
        String region = placeOf(name);
        return Stream.concat(
                        Stream.of(region),
                        places.keySet().stream()
                                .filter(alias -> !alias.equals(region) && region.equals(places.get(alias))))
                .toList();
    }

    /** The other places whose counts are added to a region's. */
    List<String> mergedInto(String region) {
        return targets.keySet().stream()
                .filter(name ->
                        region.equals(targets.get(name)) && placeOf(name).equals(name))
                .sorted()
                .toList();
    }

    boolean isAlias(Subject region) {
        return targets.containsKey(region.name());
    }

    void passOn(Dossier alias, Findings findings) {
        String name = alias.subject().name();
        alias.chunks()
                .forEach((chunk, content) -> findings.add(
                        new Contribution(region(name), PASSED_ON + Keys.of(name, chunk), content.toBytes())));
    }

    /** The reports under each of a region's names, its own too, by chunk. */
    static NavigableMap<String, Map<String, Chunk>> byName(Dossier dossier) {
        NavigableMap<String, Map<String, Chunk>> names =
                new TreeMap<>(Map.of(dossier.subject().name(), dossier.chunks()));
        dossier.contributed(PASSED_ON)
                .forEach((key, bytes) -> names.computeIfAbsent(Keys.parts(key).get(1), name -> new TreeMap<>())
                        .put(Keys.parts(key).get(2), Chunk.fromBytes(bytes)));
        return names;
    }

    /** The reports of each of the places that make up a region, under all their names. */
    List<Dossier> places(Dossier dossier) {
        SortedMap<String, Dossier> byPlace = new TreeMap<>();
        byName(dossier).forEach((name, chunks) -> {
            Dossier place = byPlace.computeIfAbsent(placeOf(name), key -> new Dossier(Subject.region(key)));
            chunks.forEach((chunk, content) ->
                    place.chunks().computeIfAbsent(chunk, unused -> new Chunk()).addAll(content));
        });
        return List.copyOf(byPlace.values());
    }

    boolean hasMergedPlaces(Subject region) {
        return region.kind() == Subject.Kind.REGION && merged.contains(region.name());
    }

    boolean isEmpty() {
        return targets.isEmpty();
    }
}
