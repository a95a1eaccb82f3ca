package io.undercount.situation.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.Lag;
import io.undercount.connectors.cell.Text;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Words the table of regions, and orders it. A column that no region has is left out. */
@SuppressWarnings("EnumOrdinal") // Its enums are declared in order.
public final class RegionRows {
    private final Briefing briefing;
    private final Wording words;
    private final Set<String> sums;
    private final Map<String, Column> columns = new LinkedHashMap<>();

    /** {@code rank} is higher for what comes first, and NaN for a region that has nothing there. */
    private record Column(ToDoubleFunction<Standing> rank, BiFunction<Standing, Published, Section.Cell> cell) {}

    /** The note is empty, or says which weeks the region has. The alert is its most urgent. */
    public record Row(
            Standing region,
            String name,
            String note,
            @Nullable Alert alert,
            List<Section.Cell> cells) {}

    public RegionRows(Briefing briefing, Wording words) {
        this.briefing = briefing;
        this.words = words;
        sums = briefing.regions().stream()
                .map(region -> briefing.situation().parentOf(region.status()))
                .collect(Collectors.toSet());
        columns.put(
                "count", new Column(region -> region.curve().latest().best(), (region, shown) -> count(region, shown)));
        columns.put(
                "rate",
                new Column(
                        region -> region.curve().latest().per100k(),
                        (region, shown) ->
                                Section.Cell.of(words.rate(shown.latest().per100k()))));
        columns.put(
                "missed",
                new Column(
                        region -> region.missed().percent().value(),
                        (region, shown) -> new MissedTable(words, briefing.selection(), region.region(), false)
                                .share(region.missed().season())));
        columns.put(
                "level",
                new Column(
                        region -> briefing.ofPathogen()
                                        || region.curve().latest().expected().isKnown()
                                ? 1e6 * region.level().ordinal() + region.height()
                                : Double.NaN,
                        (region, shown) -> level(shown)));
        columns.put(
                "intensity",
                new Column(
                        region -> Optional.ofNullable(region.intensity())
                                .map(level -> (double) level.ordinal())
                                .orElse(Double.NaN),
                        (region, shown) -> Optional.ofNullable(region.intensity())
                                .filter(level -> !shown.hidden())
                                .map(level -> Section.Cell.of(StringUtils.capitalize(words.intensity(level))))
                                .orElse(Section.Cell.NONE)));
        columns.put(
                "trend",
                new Column(
                        region -> region.isBehind()
                                ? Double.NaN
                                : region.curve().trend().ordinal(),
                        (region, shown) -> region.isBehind()
                                ? Section.Cell.NONE
                                : new Section.Cell(
                                        words.say("trend.short." + shown.trend()), "", shown.trend() == Trend.RISING)));
        columns.put(
                "lag",
                new Column(
                        region -> lagOf(region)
                                .map(lag -> (double) lag.getLagDays() - lag.getAllowanceDays())
                                .orElse(Double.NaN),
                        (region, shown) -> lagOf(region).map(this::lag).orElse(Section.Cell.NONE)));
        columns.values()
                .removeIf(column -> briefing.regions().stream().allMatch(region -> Double.isNaN(rank(column, region))));
    }

    private static double rank(Column column, Standing region) {
        return region.curve().isEmpty() ? Double.NaN : column.rank().applyAsDouble(region);
    }

    private static Optional<Lag> lagOf(Standing region) {
        return Optional.ofNullable(region.status().lag()).filter(lag -> lag.getLagDays() != null);
    }

    /** The columns' keys, with their headings. */
    public Map<String, String> headings() {
        Map<String, String> headings = new LinkedHashMap<>();
        columns.keySet()
                .forEach(key -> headings.put(
                        key,
                        words.say("column."
                                + (key.equals("level") && briefing.ofPathogen()
                                        ? "share"
                                        : key.equals("missed")
                                                ? briefing.frame().season() ? "missed.season" : "missed.year"
                                                : key))));
        return headings;
    }

    /** By a column's key, or by name; a minus reverses it. What is not known comes last either way. Any other order is by urgency. */
    public List<Standing> sorted(List<Standing> regions, String order) {
        double sign = order.startsWith("-") ? 1 : -1;
        String key = StringUtils.removeStart(order, "-");
        Column column = columns.get(key);
        if (column != null) {
            return byKey(regions, region -> sign * rank(column, region), Comparator.<Double>naturalOrder());
        }
        return key.equals("name")
                ? byKey(
                        regions,
                        region -> Text.folded(words.name(region.region())),
                        sign < 0 ? Comparator.<String>naturalOrder() : Comparator.<String>reverseOrder())
                : regions;
    }

    private static <K> List<Standing> byKey(List<Standing> regions, Function<Standing, K> key, Comparator<K> order) {
        return regions.stream()
                .map(region -> Map.entry(key.apply(region), region))
                .sorted(Map.Entry.comparingByKey(order))
                .map(Map.Entry::getValue)
                .toList();
    }

    public Published shown(Standing region) {
        return Published.of(region.curve(), sums.contains(region.region()), words.small());
    }

    public Row of(Standing region) {
        Alert alert = region.alerts().stream().findFirst().orElse(null);
        if (region.curve().isEmpty()) {
            return new Row(
                    region,
                    words.name(region.region()),
                    words.say("region.none"),
                    alert,
                    Collections.nCopies(columns.size(), Section.Cell.NONE));
        }
        Published shown = shown(region);
        String note = !region.isCurrent()
                ? words.say("region.of", region.curve().latest().week())
                : region.isAhead()
                        ? words.say(
                                "region.ahead", region.status().curve().latest().week())
                        : "";
        return new Row(
                region,
                words.name(region.region()),
                note,
                alert,
                columns.values().stream()
                        .map(column -> column.cell().apply(region, shown))
                        .toList());
    }

    private Section.Cell count(Standing region, Published shown) {
        Point latest = shown.latest();
        return Section.Cell.of(
                shown.hidden() ? words.small().mark() : words.whole(latest.count()),
                latest.nowcast().isKnown()
                        ? words.say(
                                "count.nowcast", words.whole(latest.nowcast().value()), words.range(latest.nowcast()))
                        : latest.isLowerBound()
                                ? words.say("count.so.far")
                                : region.status().weekly() == briefing.total().weekly()
                                        ? ""
                                        : words.say("count.daily"));
    }

    private Section.Cell level(Published shown) {
        Point latest = shown.latest();
        return briefing.ofPathogen() && shown.level() != Level.UNKNOWN && Double.isFinite(latest.share())
                ? new Section.Cell(
                        words.percent(100 * latest.share()), "", shown.level().isHigh())
                : new Section.Cell(
                        words.say(levelKey(shown, briefing.ofPathogen(), "short")),
                        latest.expected().isKnown() ? words.range(latest.expected()) : "",
                        shown.level().isHigh());
    }

    /** An incomplete week can show an excess, but cannot rule one out. */
    static String levelKey(Published shown, boolean ofPathogen, String length) {
        Point latest = shown.latest();
        if (ofPathogen) {
            return "share." + shown.level();
        }
        boolean below = shown.level() == Level.USUAL && latest.isBelowRange();
        boolean soFar = shown.level() == Level.UNKNOWN
                && latest.isLowerBound()
                && latest.expected().isKnown();
        return "level." + length + "." + (below ? "BELOW" : soFar ? "SO_FAR" : shown.level());
    }

    private Section.Cell lag(Lag lag) {
        return Section.Cell.of(
                words.say("days", lag.getLagDays()),
                lag.getAllowanceDays() == 0 ? "" : words.say("lag.allowed", lag.getAllowanceDays()));
    }
}
