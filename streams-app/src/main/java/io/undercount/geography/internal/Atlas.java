package io.undercount.geography.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Resources;
import io.undercount.connectors.internal.plan.Layout;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The areas of one map: the countries, one country's states, or an agency's own. */
final class Atlas {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern NAME = Pattern.compile("(?i).*(name|nome|nombre).*|nom|nm_.*|gen");

    /** The region that all its areas lie in; empty if there is none. */
    final String country;

    final List<Area> areas;
    private final Map<String, Area> byKey = new HashMap<>();

    private Atlas(String country, List<Area> areas) {
        this.country = country;
        this.areas = areas;
        Set<String> shared = new HashSet<>();
        areas.forEach(area ->
                area.keys().stream().filter(key -> byKey.put(key, area) != null).forEach(shared::add));
        // Two towns may have one name, and all have their state's.
        byKey.keySet().removeAll(shared);
        byKey.remove("");
    }

    Optional<Area> find(String region) {
        return Optional.ofNullable(byKey.get(Text.folded(region)));
    }

    /** Read when they are first needed. Countries come first, and so win a tie. */
    static final class BuiltIn {
        static final List<Atlas> ALL = List.of(countries(), states("brazil", "bra"), states("us", "usa"));

        private BuiltIn() {}
    }

    /** A region is matched with a feature's id, or with any of its properties that no other feature has. */
    static List<Atlas> layersOf(Path file) {
        List<Atlas> layers;
        try {
            layers = Outlines.layers(JSON.readTree(file.toFile())).stream()
                    .map(layer -> new Atlas(
                            "",
                            layer.stream()
                                    .filter(feature -> !feature.rings().isEmpty())
                                    .map(Atlas::own)
                                    .toList()))
                    .filter(layer -> !layer.areas.isEmpty())
                    .toList();
        } catch (IOException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException(
                    file + " cannot be read as GeoJSON or TopoJSON: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
        if (layers.isEmpty()) {
            throw new IllegalArgumentException(file + " has no features with polygons");
        }
        return layers;
    }

    private static Area own(Outlines.Feature feature) {
        JsonNode properties = feature.json().path("properties");
        String name = properties
                .propertyStream()
                .filter(property -> NAME.matcher(property.getKey()).matches()
                        && property.getValue().isTextual())
                .min(Comparator.comparing(property -> !property.getKey().equalsIgnoreCase("name")))
                .map(property -> property.getValue().asText())
                .orElse("");
        Stream<String> keys = Stream.concat(Stream.of(feature.json().path("id")), properties.valueStream())
                .filter(value -> value.isTextual() || value.isIntegralNumber())
                .map(JsonNode::asText);
        return new Area(name, folded(keys), "", feature.rings());
    }

    private static Set<String> folded(Stream<String> names) {
        return names.map(Text::folded).collect(Collectors.toSet());
    }

    private static List<Outlines.Feature> outlines(String name) {
        try (InputStream in = requireNonNull(Atlas.class.getResourceAsStream(name + ".topo.json"), name)) {
            // Its outline goes round the world, and has no inside on a flat map.
            return Outlines.read(JSON.readTree(in)).stream()
                    .filter(feature -> !feature.text("name").equals("Antarctica"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The readers' lists of places: each line has our name, and then the others. */
    private static List<List<String>> spellings(String list) {
        return Resources.lines(Layout.class, "places/" + list + ".txt").stream()
                .map(line -> List.of(line.split(" \\| ")))
                .toList();
    }

    private static Atlas countries() {
        Map<String, Locale> byCode = Stream.of(Locale.getISOCountries())
                .map(code -> new Locale("", code))
                .collect(Collectors.toMap(Locale::getISO3Country, country -> country));
        List<List<String>> spellings = spellings("countries");
        List<Area> areas = new ArrayList<>();
        for (Outlines.Feature feature : outlines("world.hires")) {
            Locale country = byCode.getOrDefault(feature.json().path("id").asText(), Locale.ROOT);
            String name =
                    country.equals(Locale.ROOT) ? feature.text("name") : country.getDisplayCountry(Locale.ENGLISH);
            Set<String> keys = new HashSet<>(folded(Stream.of(
                    name,
                    name.replace("&", "and"),
                    feature.text("name"),
                    country.getCountry(),
                    country.getISO3Country())));
            spellings.stream()
                    .map(line -> folded(line.stream()))
                    .filter(line -> !Collections.disjoint(line, keys))
                    .toList()
                    .forEach(keys::addAll);
            areas.add(new Area(name, keys, country.getCountry(), feature.rings()));
        }
        return new Atlas("", areas);
    }

    private static Atlas states(String list, String file) {
        List<List<String>> lines = spellings(list);
        Map<String, List<double[]>> rings = outlines(file).stream()
                .collect(Collectors.toMap(feature -> Text.folded(feature.text("name")), Atlas::inset));
        return new Atlas(
                lines.get(0).get(0),
                lines.stream()
                        .skip(1)
                        .map(line -> {
                            String name = line.stream()
                                    .skip(1)
                                    .filter(text -> !text.matches("[A-Z\\d]+"))
                                    .findFirst()
                                    .orElse(line.get(0));
                            // A bare number could be any agency's code.
                            return new Area(
                                    name,
                                    folded(line.stream().filter(text -> !text.matches("\\d+"))),
                                    "",
                                    rings.getOrDefault(Text.folded(name), List.of()));
                        })
                        .toList());
    }

    /** Alaska and Hawaii go below the other states, as is usual. */
    private static List<double[]> inset(Outlines.Feature state) {
        boolean alaska = state.text("name").equals("Alaska");
        if (alaska || state.text("name").equals("Hawaii")) {
            for (double[] ring : state.rings()) {
                for (int i = 0; i < ring.length; i += 2) {
                    double longitude = ring[i] > 0 ? ring[i] - 360 : ring[i];
                    ring[i] = alaska ? -116.5 + 0.26 * (longitude + 152) : longitude + 51;
                    ring[i + 1] = alaska ? 27 + 0.42 * (ring[i + 1] - 63) : ring[i + 1] + 5;
                }
            }
        }
        return state.rings();
    }
}
