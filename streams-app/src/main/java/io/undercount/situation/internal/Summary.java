package io.undercount.situation.internal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A briefing's headline, its chief figures and its sections, in the order in which the page and the bulletin show them. */
public final class Summary {
    private static final int ROUNDED_FROM = 10_000;

    private final Briefing briefing;
    private final Wording words;
    private final Total total;
    private final Published shown;
    private final MissedTable table;
    private final NewsSections news;
    private final List<Standing> parts;

    public Summary(Briefing briefing, Wording words) {
        this.briefing = briefing;
        this.words = words;
        total = briefing.total();
        shown = Published.of(total.curve(), briefing.regions().size() > 1, words.small());
        table = new MissedTable(
                words, briefing.selection(), total.region(), briefing.regions().size() > 1);
        parts = briefing.parts();
        news = new NewsSections(briefing, words, parts);
    }

    /** The whole's curve, as it may be published. */
    public Published curve() {
        return shown;
    }

    public String whole() {
        return words.name(total.region());
    }

    public String counted() {
        return words.counted(briefing.selection(), total.region(), total.weekly());
    }

    private Optional<Figure> leading() {
        return Optional.ofNullable(
                        requireNonNull(briefing.missed().get(briefing.lead())).season())
                .filter(figure -> figure.missed().isKnown() && !table.hides(figure));
    }

    private String period(Figure figure) {
        return briefing.frame().season()
                ? words.say("period.season")
                : words.say("period.since", words.date(figure.from()));
    }

    public String headline() {
        String kind = words.kind(briefing.lead(), briefing.selection(), total.region());
        return whole() + ", " + briefing.frame().week() + ": "
                + leading()
                        .map(figure -> figure.missed().value() < 0.5
                                ? words.say("headline.none", kind, period(figure))
                                : words.say(
                                        figure.missed().low() >= 1 ? "headline.missed" : "headline.perhaps",
                                        table.count(roughly(figure.missed().value())),
                                        kind,
                                        period(figure)))
                        .orElse(words.say("headline.unknown", kind));
    }

    /** A headline's "about" must not claim eight digits. */
    private static double roughly(double count) {
        return count < ROUNDED_FROM
                ? count
                : BigDecimal.valueOf(count).round(new MathContext(3)).doubleValue();
    }

    /** How many regions are high, of those that can be judged. */
    public String standfirst() {
        String scale = briefing.ofPathogen() ? "share" : "range";
        long judged = parts.stream()
                .filter(region -> news.levelOf(region) != Level.UNKNOWN)
                .count();
        long high =
                parts.stream().filter(region -> news.levelOf(region).isHigh()).count();
        if (parts.isEmpty()) {
            return words.say(
                    "standfirst.one",
                    counted(),
                    words.lowered(words.say(RegionRows.levelKey(shown, briefing.ofPathogen(), "long"))));
        }
        return judged == 0
                ? words.say("standfirst.none." + scale, counted(), parts.size())
                : words.say("standfirst." + scale, counted(), high, parts.size(), judged - high)
                        + (judged < parts.size() ? " " + words.say("standfirst.rest", parts.size() - judged) : "");
    }

    public List<Section.Tile> tiles() {
        Point latest = shown.latest();
        String name = total.leftOut() > 0
                ? words.say("total.part", whole(), total.leftOut())
                : total.added() > 0 ? words.say("total.sum", whole(), total.added()) : whole();
        List<String> notes = new ArrayList<>(List.of(counted()));
        if (latest.nowcast().isKnown()) {
            notes.add(words.say("total.nowcast", words.whole(latest.nowcast().value()), words.range(latest.nowcast())));
        } else if (latest.isLowerBound()) {
            notes.add(words.say("total.incomplete"));
        }
        if (latest.expected().isKnown()) {
            notes.add(words.say(
                    "total.expected", words.whole(latest.expected().value()), words.range(latest.expected())));
        }
        OutlookSections outlook = new OutlookSections(briefing, words);
        return List.of(
                leading()
                        .map(this::missedTile)
                        .orElse(new Section.Tile(
                                words.say("heading.missed"),
                                words.say("level.UNKNOWN"),
                                words.say("tile.missed.unknown"))),
                new Section.Tile(
                        words.say("tile.reported", name, latest.week()),
                        shown.hidden() ? words.small().mark() : words.whole(latest.count()),
                        String.join("; ", notes)),
                outlook.intensityTile(),
                outlook.trendTile(shown));
    }

    private Section.Tile missedTile(Figure figure) {
        String label = words.say("tile.missed", period(figure));
        return figure.missed().value() < 0.5
                ? new Section.Tile(
                        label,
                        StringUtils.capitalize(words.say("missed.zero")),
                        figure.missed().high() >= 1
                                ? words.say(
                                        "tile.missed.most",
                                        table.count(figure.missed().high()))
                                : words.say("tile.missed.zero"))
                : new Section.Tile(
                        label,
                        table.share(figure).text(),
                        words.say(
                                "tile.missed.note",
                                table.count(figure.missed().value()),
                                table.range(figure.missed()),
                                words.kind(briefing.lead(), briefing.selection(), total.region()),
                                table.count(figure.reported())));
    }

    public List<Section> sections() {
        OutlookSections outlook = new OutlookSections(briefing, words);
        return List.of(
                section("missed", missed()),
                section("season", outlook.season()),
                section("forecast", outlook.forecast()),
                section("calls", news.calls()),
                section("changes", news.changes()));
    }

    private Section section(String id, Stream<Section.Block> blocks) {
        return new Section(id, words.say("heading." + id), blocks.toList());
    }

    private Stream<Section.Block> missed() {
        Map<String, Missed> kinds = new LinkedHashMap<>(briefing.missed());
        kinds.values()
                .removeIf(missed -> missed.season() == null || (missed.season().reported() == 0 && missed.size() <= 0));
        if (kinds.isEmpty()) {
            return Stream.of(Section.Block.line(words.say("missed.none")));
        }
        Figure first = requireNonNull(kinds.values().iterator().next().season());
        String season = briefing.frame().season() ? words.say("column.season") : words.say("column.year");
        boolean open = briefing.regions().stream()
                .anyMatch(region -> region.isCurrent()
                        && region.status()
                                .rowOf(briefing.frame().week())
                                .filter(row -> row.getProvisional() && row.getNowcast() == null)
                                .isPresent());
        List<String> headings = List.of(
                "",
                words.say("column.reported", briefing.frame().week()),
                words.say("column.estimated"),
                words.say("column.reported", season),
                words.say("column.estimated"),
                words.say("column.missed"));
        List<List<Section.Cell>> rows = kinds.entrySet().stream()
                .map(kind -> List.of(
                        Section.Cell.of(table.label(kind.getKey())),
                        table.reported(kind.getValue().week()),
                        open
                                ? table.atLeast(kind.getValue().week())
                                : table.estimated(kind.getValue().week()),
                        table.reported(kind.getValue().season()),
                        table.estimated(kind.getValue().season()),
                        table.share(kind.getValue().season())))
                .toList();
        return Stream.of(
                        Stream.of(Section.Block.table(headings, rows)),
                        kinds.entrySet().stream()
                                .limit(2)
                                .flatMap(kind -> table.why(
                                        kind.getKey(),
                                        requireNonNull(kind.getValue().season()))),
                        Stream.ofNullable(kinds.get(Missed.ALL_CAUSES))
                                .flatMap(all -> table.excess(requireNonNull(all.season()))),
                        Stream.of(Section.Block.line(words.say("missed.open"))).filter(same -> open),
                        Stream.of(Section.Block.note(
                                words.say("missed.key", words.date(first.from()), words.date(first.to())))),
                        table.limits(kinds.keySet().iterator().next(), first))
                .flatMap(blocks -> blocks);
    }

    /** How many alerts are active, and how many the selection leaves out. */
    public String alertCount() {
        long aboutData =
                briefing.alerts().stream().filter(AlertOrder::isAboutData).count();
        return words.say("active", briefing.alerts().size(), aboutData)
                + (briefing.otherAlerts() > 0 ? " " + words.say("active.other", briefing.otherAlerts()) : "");
    }

    public Section caveats() {
        List<String> lines = new ArrayList<>();
        if (total.added() > 0) {
            lines.add(words.say("caveat.sum", total.added(), total.leftOut()));
        }
        if (total.inferred()) {
            lines.add(words.say("caveat.inferred", whole()));
        }
        Stream.of("delay", "expected", "missed", "season", "trend")
                .forEach(key -> lines.add(words.say("caveat." + key)));
        if (words.small().isOn()) {
            lines.add(words.say(
                    "caveat.hidden",
                    words.small().threshold(),
                    2 * words.small().threshold()));
        }
        return section(
                "caveats",
                Stream.concat(
                        words.named(
                                "caveat.behind",
                                words.links(
                                        briefing.regions(),
                                        region -> region.isBehind()
                                                && !region.curve().isEmpty())),
                        lines.stream().map(Section.Block::line)));
    }
}
