package io.undercount.situation.internal;

import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.avro.Alert;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import java.text.MessageFormat;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.stream.Stream;

/** One region over a period that the reader has chosen: its verdict, how many were missed, and the checks on that. */
public final class Story {
    private static final ResourceBundle TEXTS =
            ResourceBundle.getBundle(Story.class.getPackageName() + ".story", Locale.ROOT);

    final Results results;
    final Briefing briefing;
    final Wording words;
    final String region;
    final LocalDate since;
    final LocalDate until;

    /** Each kind's months, with the kind that is missed most in the period first. */
    final Map<String, List<Undercount>> months = new LinkedHashMap<>();

    private final Map<String, Figure> figures = new LinkedHashMap<>();

    /** The briefing is of the region alone. */
    public Story(Briefings briefings, Briefing briefing, Wording words, LocalDate since, LocalDate until) {
        this.briefing = briefing;
        this.words = words;
        this.since = since;
        this.until = until;
        results = briefings.statuses().results();
        RegionStatus status = briefing.regions().get(0).status();
        region = status.region();
        Map<String, List<Undercount>> all = new HashMap<>();
        briefings.kindsOf(briefing.selection(), List.of(status), status.weekly()).stream()
                .flatMap(kind -> {
                    all.put(kind, Missed.months(results, region, briefing.selection(), kind));
                    return UndercountRows.within(
                                    all.getOrDefault(kind, List.of()), List.of(new Periods(null, since, until)))
                            .stream()
                            .map(row -> Map.entry(kind, Figure.of(row)));
                })
                .sorted(Comparator.comparing((Map.Entry<String, Figure> kind) ->
                                kind.getKey().equals(Missed.INFECTIONS))
                        .thenComparing(kind -> -new Missed(null, kind.getValue()).size()))
                .forEachOrdered(kind -> {
                    figures.put(kind.getKey(), kind.getValue());
                    months.put(kind.getKey(), all.getOrDefault(kind.getKey(), List.of()));
                });
    }

    static String say(String key, Object... values) {
        return new MessageFormat(TEXTS.getString(key), Locale.UK).format(values);
    }

    /** The one that speaks for the region. A season's says nothing of an excess, so it never does. */
    public Optional<Alert> leadingAlert() {
        return briefing.alerts().stream()
                .filter(alert -> !AlertOrder.isOfSeason(alert))
                .findFirst();
    }

    public String verdict() {
        Point latest = briefing.total().curve().latest();
        return leadingAlert()
                .map(words::sentence)
                .orElseGet(() -> say(
                                "verdict.week",
                                say(briefing.alerts().isEmpty() ? "verdict.none" : "verdict.season"),
                                latest.week(),
                                (latest.nowcast().isKnown() ? "about " : latest.isLowerBound() ? "at least " : "")
                                        + words.whole(latest.best()),
                                words.counted(
                                        briefing.selection(),
                                        region,
                                        briefing.total().weekly()),
                                words.lowered(words.say(RegionRows.levelKey(
                                        Published.of(briefing.total().curve(), false, words.small()),
                                        briefing.ofPathogen(),
                                        "long"))))
                        + (latest.isBelowRange()
                                        && !latest.isLowerBound()
                                        && !latest.nowcast().isKnown()
                                ? " " + say("verdict.late")
                                : ""));
    }

    public Section missed() {
        MissedTable table = new MissedTable(words, briefing.selection(), region, false);
        List<List<Section.Cell>> rows = figures.entrySet().stream()
                .map(kind -> List.of(
                        Section.Cell.of(table.label(kind.getKey())),
                        table.reported(kind.getValue()),
                        table.estimated(kind.getValue()),
                        kind.getValue().missed().isKnown()
                                ? table.cell(kind.getValue().missed())
                                : Section.Cell.NONE,
                        table.share(kind.getValue())))
                .toList();
        Stream<Section.Block> blocks = rows.isEmpty()
                ? Stream.of(Section.Block.line(words.say("missed.none")))
                : Stream.of(
                                Stream.of(Section.Block.table(
                                        List.of("", say("reported"), say("estimated"), say("missed"), say("share")),
                                        rows)),
                                figures.entrySet().stream().flatMap(kind -> table.why(kind.getKey(), kind.getValue())),
                                Stream.ofNullable(figures.get(Missed.ALL_CAUSES))
                                        .flatMap(table::excess),
                                figures.entrySet().stream()
                                        .flatMap(kind -> table.limits(kind.getKey(), kind.getValue())))
                        .flatMap(some -> some);
        return new Section(
                "missed",
                say(
                        "heading.missed",
                        words.date(figures.values().stream()
                                .map(Figure::from)
                                .min(Comparator.naturalOrder())
                                .orElse(since)),
                        words.date(figures.values().stream()
                                .map(Figure::to)
                                .max(Comparator.naturalOrder())
                                .orElse(until))),
                blocks.toList());
    }

    public List<Section> outlook() {
        OutlookSections outlook = new OutlookSections(briefing, words);
        return !briefing.total().weekly()
                ? List.of()
                : List.of(
                        new Section(
                                "season",
                                words.say("heading.season"),
                                outlook.season().toList()),
                        new Section(
                                "forecast",
                                words.say("heading.forecast"),
                                outlook.forecast().toList()));
    }

    boolean overlaps(String first, String last) {
        WeekCalendar calendar = briefing.frame().calendar();
        return !calendar.firstDayOf(EpiWeek.parse(first)).isAfter(until)
                && !calendar.lastDayOf(EpiWeek.parse(last)).isBefore(since);
    }

    /** What the keys of the selected series' rows start with. */
    String series() {
        Selection selection = briefing.selection();
        return selection.ageGroup().isEmpty()
                ? Keys.prefix(region, selection.measure())
                : Keys.prefix(region, selection.measure(), selection.ageGroup());
    }

    String stratum() {
        return Keys.prefix(
                region, briefing.selection().measure(), briefing.selection().ageGroup());
    }

    /** The newest first. */
    public List<SariEstimate> episodes() {
        return results
                .all(
                        briefing.selection().ageGroup().isEmpty()
                                ? Catalogue.SARI_ESTIMATES
                                : Catalogue.SARI_AGE_ESTIMATES,
                        series())
                .stream()
                .filter(row -> row.getStartWeek() != null && row.getEndWeek() != null)
                .sorted(Comparator.comparing(SariEstimate::getStartWeek).reversed())
                .toList();
    }
}
