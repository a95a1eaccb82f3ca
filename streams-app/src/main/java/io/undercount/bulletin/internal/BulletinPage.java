package io.undercount.bulletin.internal;

import io.undercount.avro.Alert;
import io.undercount.connectors.internal.Resources;
import io.undercount.output.internal.Provenance;
import io.undercount.situation.internal.AlertOrder;
import io.undercount.situation.internal.Briefing;
import io.undercount.situation.internal.Frame;
import io.undercount.situation.internal.MapLayer;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.Published;
import io.undercount.situation.internal.RegionRows;
import io.undercount.situation.internal.Section;
import io.undercount.situation.internal.Standing;
import io.undercount.situation.internal.Summary;
import io.undercount.situation.internal.Wording;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A briefing as one HTML file. Its first page can be read alone. */
record BulletinPage(Briefing briefing, Wording words) {
    private static final int MAX_ALERTS = 10;
    private static final int MAX_CURVES = 6;
    private static final int MAX_ROWS = 60;

    String title() {
        return title(new Summary(briefing, words));
    }

    private String title(Summary summary) {
        return words.say("title", briefing.frame().week()) + " · " + summary.whole();
    }

    String html(Locale language, LocalDate today, Provenance provenance) {
        Summary summary = new Summary(briefing, words);
        RegionRows regions = new RegionRows(briefing, words);
        Frame frame = briefing.frame();
        String title = title(summary);
        return Html.of(
                        """
                <!doctype html>
                <html lang="%s"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <title>%s</title><style>%s</style></head><body>%s<main>
                <p class="faint"><b>%s</b>. %s</p><h1>%s</h1><p>%s</p><dl class="tiles">%s</dl>
                %s<div class="pair">%s<div>%s%s</div></div>
                %s</main></body></html>
                """,
                        language.getLanguage(),
                        title,
                        new Html(String.join("\n", Resources.lines(getClass(), "bulletin.css"))),
                        Drawings.PATTERNS,
                        title,
                        words.say(
                                "dates", words.date(frame.firstDay()), words.date(frame.lastDay()), words.date(today)),
                        summary.headline(),
                        summary.standfirst(),
                        summary.tiles().stream()
                                .map(tile -> Html.of(
                                        "<div><dt>%s</dt><dd><b>%s</b><small>%s</small></dd></div>",
                                        tile.label(), tile.value(), tile.note()))
                                .toList(),
                        summary.sections().stream().map(BulletinPage::section).toList(),
                        briefing.situation()
                                .gazetteer()
                                .map()
                                .map(map -> Drawings.map(
                                        map, MapLayer.allOf(briefing, words).get(0), words))
                                .orElse(Html.NONE),
                        Drawings.curve(
                                summary.whole() + ": " + summary.counted(),
                                summary.curve().points(),
                                words),
                        Html.note(keyOf(summary.curve().points())),
                        List.of(
                                section("alerts", alerts(summary)),
                                section("regions", table(regions)),
                                curves(regions),
                                section(summary.caveats()),
                                Html.note(words.say("provenance", provenance.version(), provenance.digest()))))
                .markup();
    }

    /** Names only what is drawn. */
    private String keyOf(List<Point> points) {
        return words.say("curve.key")
                + (points.stream().anyMatch(week -> week.expected().isKnown())
                        ? " " + words.say("curve.key.expected")
                        : "")
                + (points.stream().anyMatch(week -> week.nowcast().isKnown())
                        ? " " + words.say("curve.key.nowcast")
                        : "");
    }

    private Html section(String key, Object content) {
        return Html.of("<section class=\"%s\"><h2>%s</h2>%s</section>", key, words.say("heading." + key), content);
    }

    private static Html section(Section section) {
        return Html.of(
                "<section class=\"%s\"><h2>%s</h2>%s</section>",
                section.id(),
                section.heading(),
                section.blocks().stream().map(BulletinPage::block).toList());
    }

    private static Html block(Section.Block block) {
        String names = Stream.concat(
                        block.links().stream().map(Section.Link::text),
                        Stream.of(block.more()).filter(more -> !more.isEmpty()))
                .collect(Collectors.joining("; "));
        return switch (block.style()) {
            case TABLE ->
                table(
                        block.headings(),
                        block.rows().stream()
                                .map(row -> row.stream().map(BulletinPage::cell).toList())
                                .toList());
            case NOTE -> Html.note(block.text());
            case LINE, WARNING ->
                Html.tag("p", names.isEmpty() ? block.text() : Html.of("<b>%s:</b> %s.", block.text(), names));
        };
    }

    private static Html cell(Section.Cell cell) {
        return Html.of(
                "%s%s",
                cell.strong() ? Html.tag("b", cell.text()) : cell.text(),
                cell.small().isEmpty() ? "" : Html.of(" <small>%s</small>", cell.small()));
    }

    private static Html table(List<String> headings, List<List<Html>> rows) {
        return Html.of(
                "<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>%s</tr></thead><tbody>%s</tbody></table></div>",
                headings.stream()
                        .map(heading -> heading.isEmpty()
                                ? new Html("<td></td>")
                                : Html.of("<th scope=\"col\">%s</th>", heading))
                        .toList(),
                rows.stream()
                        .map(row -> Html.of(
                                "<tr><th scope=\"row\">%s</th>%s</tr>",
                                row.get(0),
                                row.stream()
                                        .skip(1)
                                        .map(cell -> Html.tag("td", cell))
                                        .toList()))
                        .toList());
    }

    private Html badge(Alert alert) {
        return Html.of(
                "<span class=\"badge %s\">%s</span>",
                alert.getSeverity(), words.say("severity." + alert.getSeverity()));
    }

    /** Those about data and feeds are for operators, and are only counted. */
    private List<Html> alerts(Summary summary) {
        List<Alert> listed = briefing.alerts().stream()
                .filter(alert -> !AlertOrder.isAboutData(alert))
                .toList();
        return List.of(
                Html.tag(
                        "p",
                        briefing.alerts().isEmpty() && briefing.otherAlerts() == 0
                                ? words.say("no.alerts")
                                : summary.alertCount()),
                Html.tag(
                        "ul",
                        listed.stream()
                                .limit(MAX_ALERTS)
                                .map(alert -> Html.of("<li>%s %s</li>", badge(alert), words.sentence(alert)))
                                .toList()),
                listed.size() > MAX_ALERTS
                        ? Html.note(words.say("more.alerts", listed.size() - MAX_ALERTS))
                        : Html.NONE);
    }

    private List<Html> table(RegionRows regions) {
        List<Standing> counted = briefing.regions().stream()
                .filter(region -> !region.curve().isEmpty())
                .toList();
        return List.of(
                table(
                        Stream.concat(Stream.of(words.say("column.region")), regions.headings().values().stream())
                                .toList(),
                        counted.stream()
                                .limit(MAX_ROWS)
                                .map(regions::of)
                                .map(row -> Stream.concat(
                                                Stream.of(Html.of(
                                                        "%s %s <small>%s</small>",
                                                        row.name(),
                                                        row.alert() == null ? "" : badge(row.alert()),
                                                        row.note())),
                                                row.cells().stream().map(BulletinPage::cell))
                                        .toList())
                                .toList()),
                counted.size() > MAX_ROWS
                        ? Html.note(words.say("more.regions", counted.size() - MAX_ROWS))
                        : Html.NONE);
    }

    /** Of the most urgent regions, or of a lone region's pathogens. */
    private Html curves(RegionRows regions) {
        List<Html> curves = (briefing.regions().size() > 1
                        ? briefing.parts().stream()
                                .map(region -> Drawings.curve(
                                        words.name(region.region()),
                                        regions.shown(region).points(),
                                        words))
                        : briefing.pathogens().entrySet().stream()
                                .filter(pathogen -> !pathogen.getValue().curve().isEmpty())
                                .map(pathogen -> Drawings.curve(
                                        words.say("confirmed", words.pathogen(pathogen.getKey())),
                                        Published.of(pathogen.getValue().curve(), false, words.small())
                                                .points(),
                                        words)))
                .limit(MAX_CURVES)
                .toList();
        return curves.isEmpty() ? Html.NONE : section("curves", Html.of("<div class=\"three\">%s</div>", curves));
    }
}
