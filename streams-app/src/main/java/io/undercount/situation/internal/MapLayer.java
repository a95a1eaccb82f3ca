package io.undercount.situation.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What a map can show: a shade for each region that can be judged, and what each shade means.
 *
 * @param legend by shade, from the mildest. Shade 0 is for what cannot be judged, and 4 is the darkest.
 */
@SuppressWarnings("EnumOrdinal") // Its enums are declared in order.
public record MapLayer(String id, String title, SortedMap<Integer, String> legend, Map<String, Integer> shades) {
    /** Those that any region has, with the one to show first at the front. There is at least one. */
    public static List<MapLayer> allOf(Briefing briefing, Wording words) {
        String scale = briefing.ofPathogen() ? "share." : "level.";
        Function<String, Map<Integer, String>> four = key ->
                Map.of(1, words.say(key + 1), 2, words.say(key + 2), 3, words.say(key + 3), 4, words.say(key + 4));
        MapLayer level = of(
                briefing,
                words,
                "level",
                words.say("map." + scale + "title"),
                Map.of(
                        1,
                        words.say(scale + Level.USUAL),
                        3,
                        words.say(scale + Level.HIGH),
                        4,
                        words.say(scale + Level.VERY_HIGH)),
                region -> region.level().ordinal() + (region.level().isHigh() ? 1 : 0));
        MapLayer missed = of(
                briefing,
                words,
                "missed",
                words.say(
                        "map.missed",
                        words.kind(
                                briefing.lead(),
                                briefing.selection(),
                                briefing.total().region())),
                four.apply("map.missed."),
                region -> region.missed().season() == null
                                || new MissedTable(words, briefing.selection(), "", false)
                                        .hides(region.missed().season())
                        ? 0
                        : shade(Math.rint(region.missed().percent().value()), 10, 25, 50));
        MapLayer intensity = of(
                briefing,
                words,
                "intensity",
                words.say("tile.intensity"),
                four.apply("map.intensity."),
                region -> Optional.ofNullable(region.intensity())
                        .map(known -> Math.min(4, known.ordinal() + 1))
                        .orElse(0));
        MapLayer coverage = of(
                briefing,
                words,
                "coverage",
                words.say("map.coverage"),
                four.apply("map.coverage."),
                region -> shade(-region.coverage(), -0.899_999, -0.749_999, -0.499_999));
        boolean anyMissed = missed.shades().values().stream().anyMatch(shade -> shade > 1);
        return (anyMissed
                        ? Stream.of(missed, level, intensity, coverage)
                        : Stream.of(level, missed, intensity, coverage))
                .filter(layer -> layer.equals(level) || !layer.shades().isEmpty())
                .toList();
    }

    private static int shade(double value, double... steps) {
        return Double.isNaN(value)
                ? 0
                : 1 + (int) DoubleStream.of(steps).filter(step -> value >= step).count();
    }

    private static MapLayer of(
            Briefing briefing,
            Wording words,
            String id,
            String title,
            Map<Integer, String> legend,
            ToIntFunction<Standing> shade) {
        Map<String, Integer> shades = new HashMap<>();
        briefing.regions().stream()
                .filter(region -> !region.isBehind()
                        && !words.small().hides(region.curve().latest().count()))
                .forEach(region -> shades.put(region.region(), shade.applyAsInt(region)));
        shades.values().removeIf(each -> each == 0);
        SortedMap<Integer, String> all = new TreeMap<>(legend);
        all.put(0, words.say("level.UNKNOWN"));
        return new MapLayer(id, title, all, shades);
    }
}
