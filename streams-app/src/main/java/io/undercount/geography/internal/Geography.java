package io.undercount.geography.internal;

import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What is known of places: the built-in atlases, and the agency's own shapes and names. */
public final class Geography {
    private static final Setting<Path> SHAPES = Setting.of(
            "map.geojson", "", Path::of, "A GeoJSON or TopoJSON file with the outlines and names of your regions.");
    private static final Setting<String> NAME = Setting.text(
                    "region.name", "", "What to call a region on pages, as in region.name.N1=North.")
            .in(Setting.Scope.FAMILY);
    public static final List<Setting<?>> SETTINGS = List.of(SHAPES, NAME);

    private final List<Atlas> own;
    private final Map<String, String> names;
    private @Nullable Gazetteer latest;

    public Geography(Settings settings) {
        names = settings.family(NAME);
        try {
            own = settings.find(SHAPES).map(Atlas::layersOf).orElse(List.of());
        } catch (IllegalArgumentException e) {
            throw new BadSettingException(SHAPES.key() + ": " + e.getMessage());
        }
    }

    /** "Georgia" and "PE" mean what the other regions suggest. */
    public synchronized Gazetteer of(List<String> regions) {
        if (latest == null || !latest.regions().equals(regions)) {
            ToLongFunction<Atlas> matches = atlas -> regions.stream()
                    .filter(region -> atlas.find(region).isPresent())
                    .count();
            Atlas best = own.stream()
                    .filter(atlas -> matches.applyAsLong(atlas) > 0)
                    .max(Comparator.comparingLong(matches))
                    .or(() -> Atlas.BuiltIn.ALL.stream()
                            .filter(atlas -> isPlausible(atlas, regions))
                            .max(Comparator.comparingLong(matches)))
                    .orElse(null);
            latest = new Gazetteer(regions, best, names);
        }
        return latest;
    }

    /** Among an agency's two-letter codes, some are countries' by chance. */
    private static boolean isPlausible(Atlas atlas, List<String> regions) {
        List<String> codes =
                regions.stream().filter(region -> region.length() <= 3).toList();
        Predicate<String> known = region -> atlas.find(region).isPresent();
        return regions.stream()
                                .filter(region -> region.length() > 3)
                                .filter(known)
                                .count()
                        > 1
                || (regions.stream().anyMatch(known)
                        && codes.stream().filter(known).count() >= 0.85 * codes.size());
    }
}
