package io.undercount.bulletin.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.bulletin.internal.RegionTable.Row;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Resources;
import io.undercount.output.internal.Provenance;
import io.undercount.schemas.EpiWeek;
import io.undercount.situation.internal.Level;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Situation;
import io.undercount.situation.internal.Total;
import io.undercount.situation.internal.Trend;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One week's bulletin. */
final class BulletinPage {

    private static final int MOST_ALERTS = 10;
    private static final int MOST_CURVES = 6;
    private static final Comparator<Alert> BY_URGENCY = Comparator.comparing(Alert::getSeverity)
            .thenComparing(alert -> alert.getEvidence().getOrDefault("cum_novelty", 0.0))
            .reversed();

    private final Week now;
    private final Situation situation;
    private final List<Alert> alertsBefore;
    private final Edition edition;
    private final LocalDate today;
    private final EpiWeek week;
    private final Wording words;
    private final Map<String, List<Alert>> alerts;
    private final List<Row> rows;
    private final Set<String> current;

    BulletinPage(Week now, EpiWeek week, List<Alert> alertsBefore, Edition edition, LocalDate today) {
        this.now = now;
        this.alertsBefore = alertsBefore;
        this.edition = edition;
        this.today = today;
        situation = now.situation();
        this.week = week;
        words = new Wording(edition, situation.gazetteer());
        current = situation.regions().stream()
                .filter(region -> !Situation.isBehind(region.curve(), week)
                        || region.curve().isEmpty())
                .map(RegionStatus::region)
                .collect(Collectors.toSet());
        alerts = now.alerts().stream().sorted(BY_URGENCY).collect(Collectors.groupingBy(Alert::getRegion));
        Set<String> sums = situation.regions().stream().map(situation::parentOf).collect(Collectors.toSet());
        rows = situation.regions().stream()
                .filter(region -> !region.curve().isEmpty())
                .map(region -> new Row(
                        region,
                        Published.of(region.curve(), sums.contains(region.region()), edition.small()),
                        !current.contains(region.region()),
                        alerts.getOrDefault(region.region(), List.of()).stream().findFirst()))
                .sorted(Comparator.comparing(Row::behind)
                        .thenComparing(row -> row.alert().orElse(null), Comparator.nullsLast(BY_URGENCY))
                        .thenComparing(row -> row.shown().level(), Comparator.reverseOrder())
                        .thenComparing(
                                row -> Text.folded(words.name(row.status().region()))))
                .toList();
    }

    String html(Provenance provenance) {
        Optional<Total> total = situation.total();
        String whole = total.map(Total::region)
                .filter(name -> !name.isEmpty())
                .map(words::name)
                .orElse(words.say("all"));
        OutlookSections outlook = new OutlookSections(
                rows.stream().filter(row -> !row.behind()).toList(),
                total.filter(sum -> sum.added() == 0).map(Total::region).orElse(""),
                now.pathogens(),
                edition,
                words);
        String title = words.say("title", week) + " · " + whole;
        Map<String, Level> levels = rows.stream()
                .collect(Collectors.toMap(
                        row -> row.status().region(),
                        row -> row.behind() ? Level.UNKNOWN : row.shown().level()));
        return Html.of(
                        """
            <!doctype html>
            <html lang="%s"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>%s</title><style>%s</style></head><body>%s<main>
            <h1>%s</h1><p class="faint">%s</p>
            %s<div class="pair">%s<div>%s</div></div>
            %s</main></body></html>
            """,
                        edition.language().getLanguage(),
                        title,
                        new Html(String.join("\n", Resources.lines(getClass(), "bulletin.css"))),
                        Drawings.PATTERNS,
                        title,
                        words.say(
                                "dates",
                                words.date(situation.calendar(week).firstDayOf(week)),
                                words.date(situation.calendar(week).lastDayOf(week)),
                                words.date(today)),
                        section("summary", list(summary(whole, total))),
                        situation
                                .gazetteer()
                                .map()
                                .map(map -> Drawings.map(map, levels, words))
                                .orElse(Html.NONE),
                        total.map(sum -> List.of(
                                        Drawings.curve(
                                                whole + ": " + counted(sum.weekly()),
                                                shown(sum).points(),
                                                words),
                                        Html.note(words.say("curve.key"))))
                                .orElse(List.of()),
                        List.of(
                                section("season", list(outlook.season())),
                                section("forecast", outlook.forecast()),
                                section("changes", list(changes())),
                                section("alerts", alertList()),
                                section("regions", new RegionTable(rows, week, now.measure(), words).html()),
                                curves(total),
                                section("caveats", list(caveats(total))),
                                Html.note(words.say("provenance", provenance.version(), provenance.digest()))))
                .markup();
    }

    private Published shown(Total total) {
        return Published.of(total.curve(), rows.size() > 1, edition.small());
    }

    private String counted(boolean weekly) {
        return words.say(weekly ? "counted." + now.measure() : "counted.daily");
    }

    private Html section(String key, Object content) {
        return Html.of("<section class=\"%s\"><h2>%s</h2>%s</section>", key, words.say("heading." + key), content);
    }

    private static Html list(List<?> items) {
        return Html.tag("ul", items.stream().map(item -> Html.tag("li", item)).toList());
    }

    private List<String> summary(String whole, Optional<Total> total) {
        List<String> lines = new ArrayList<>();
        total.ifPresent(sum -> lines.add(words.total(whole, sum, shown(sum), counted(sum.weekly()))));
        List<String> confirmed = now.pathogens().entrySet().stream()
                .filter(pathogen -> !pathogen.getValue().curve().isEmpty()
                        && pathogen.getValue().curve().latest().week().equals(week))
                .map(pathogen -> words.pathogen(pathogen.getKey()) + " "
                        + words.count(pathogen.getValue().curve().latest().count()))
                .toList();
        if (!confirmed.isEmpty() && (rows.size() == 1 || !edition.small().isOn())) {
            lines.add(words.say("pathogens", words.list(confirmed)));
        }
        if (rows.size() > 1) {
            addNames(lines, "high", row -> row.shown().level().isHigh());
            addNames(lines, "rising", row -> row.shown().trend() == Trend.RISING);
        }
        List<Alert> active = active();
        lines.add(words.say(
                "active",
                active.size(),
                active.stream()
                        .filter(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                        .count()));
        if (now.alertsAboutData() > 0) {
            lines.add(words.say("active.data", now.alertsAboutData()));
        }
        addNames(
                lines,
                "unjudged",
                row -> row.status().weekly()
                        && !row.status().curve().latest().expected().isKnown());
        return lines;
    }

    private void addNames(List<String> lines, String key, Predicate<Row> test) {
        List<String> names = rows.stream()
                .filter(row -> !row.behind() && test.test(row))
                .map(row -> words.name(row.status().region()))
                .toList();
        if (!names.isEmpty()) {
            lines.add(words.say(key, names.size(), words.list(names)));
        }
    }

    /** Silence resolves nothing, so those of regions that have stopped reporting stay, and come last. */
    private List<Alert> active() {
        return alerts.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparing((Alert alert) -> !current.contains(alert.getRegion()))
                        .thenComparing(BY_URGENCY)
                        .thenComparing(Alert::getAlertId))
                .toList();
    }

    /** An episode's start may move, and its alert's id with it. */
    private static List<Object> subjectOf(Alert alert) {
        return Arrays.asList(
                alert.getRule(), alert.getRegion(), alert.getMeasure(), alert.getAgeGroup(), alert.getPathogen());
    }

    private List<String> changes() {
        Map<List<Object>, Severity> before = alertsBefore.stream()
                .collect(Collectors.toMap(
                        BulletinPage::subjectOf, Alert::getSeverity, BinaryOperator.maxBy(Comparator.naturalOrder())));
        Set<List<Object>> still =
                now.alerts().stream().map(BulletinPage::subjectOf).collect(Collectors.toSet());
        List<String> lines = new ArrayList<>();
        addAlerts(lines, "raised", active().stream().filter(alert -> !before.containsKey(subjectOf(alert))));
        addAlerts(
                lines,
                "escalated",
                active().stream()
                        .filter(alert ->
                                alert.getSeverity().compareTo(before.getOrDefault(subjectOf(alert), Severity.CRITICAL))
                                        > 0));
        addAlerts(lines, "ended", alertsBefore.stream().filter(alert -> !still.contains(subjectOf(alert))));
        addNames(
                lines,
                "went.high",
                row -> row.reaches(week)
                        && !row.shown().hidden()
                        && row.status().curve().hasBecomeHigh());
        addNames(
                lines,
                "went.usual",
                row -> row.reaches(week)
                        && row.shown().level() == Level.USUAL
                        && row.status().curve().levelBefore().isHigh());
        return lines.isEmpty() ? List.of(words.say("unchanged")) : lines;
    }

    private void addAlerts(List<String> lines, String key, Stream<Alert> changed) {
        changed.collect(Collectors.groupingBy(
                        Alert::getRule, TreeMap::new, Collectors.mapping(words::title, Collectors.toList())))
                .forEach((rule, titles) -> lines.add(
                        words.say(key, words.say("rule." + rule).toLowerCase(edition.language()), words.list(titles))));
    }

    private List<Html> alertList() {
        List<Alert> active = active();
        return List.of(
                list(active.stream()
                        .limit(MOST_ALERTS)
                        .map(alert -> Html.of(
                                "%s <b>%s</b> %s", words.badge(alert), words.title(alert), words.finding(alert)))
                        .toList()),
                active.isEmpty()
                        ? Html.note(words.say("no.alerts"))
                        : active.size() > MOST_ALERTS
                                ? Html.note(words.say("more.alerts", active.size() - MOST_ALERTS))
                                : Html.NONE);
    }

    private Html curves(Optional<Total> total) {
        List<Html> curves = rows.stream()
                .filter(row -> !row.behind()
                        && total.filter(whole ->
                                        whole.region().equals(row.status().region()))
                                .isEmpty())
                .limit(MOST_CURVES)
                .map(row -> Drawings.curve(
                        words.name(row.status().region()), row.shown().points(), words))
                .collect(Collectors.toCollection(ArrayList::new));
        if (rows.size() == 1) {
            now.pathogens().entrySet().stream()
                    .filter(pathogen -> !pathogen.getValue().curve().isEmpty())
                    .limit(MOST_CURVES)
                    .forEach(pathogen -> curves.add(Drawings.curve(
                            words.say("confirmed", words.pathogen(pathogen.getKey())),
                            Published.of(pathogen.getValue().curve(), false, edition.small())
                                    .points(),
                            words)));
        }
        return curves.isEmpty() ? Html.NONE : section("curves", Html.of("<div class=\"three\">%s</div>", curves));
    }

    private List<String> caveats(Optional<Total> total) {
        List<String> lines = new ArrayList<>();
        total.filter(sum -> sum.added() > 0)
                .ifPresent(sum -> lines.add(words.say("caveat.sum", sum.added(), sum.leftOut())));
        total.filter(Total::inferred)
                .ifPresent(whole -> lines.add(words.say("caveat.inferred", words.name(whole.region()))));
        List<String> behind = rows.stream()
                .filter(Row::behind)
                .map(row -> words.name(row.status().region()))
                .toList();
        if (!behind.isEmpty()) {
            lines.add(words.say("caveat.behind", words.list(behind)));
        }
        Stream.of("delay", "expected", "missed", "season", "trend")
                .forEach(key -> lines.add(words.say("caveat." + key)));
        if (edition.small().isOn()) {
            lines.add(words.say(
                    "caveat.hidden",
                    edition.small().threshold(),
                    2 * edition.small().threshold()));
        }
        return lines;
    }
}
