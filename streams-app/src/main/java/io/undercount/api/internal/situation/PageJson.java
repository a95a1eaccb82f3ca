package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.connectors.cell.Text;
import io.undercount.output.Rows;
import io.undercount.output.internal.SmallCounts;
import io.undercount.situation.internal.Briefing;
import io.undercount.situation.internal.MapLayer;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.RegionRows;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Selection;
import io.undercount.situation.internal.Situation;
import io.undercount.situation.internal.Standing;
import io.undercount.situation.internal.StoryCharts;
import io.undercount.situation.internal.Summary;
import io.undercount.situation.internal.Total;
import io.undercount.situation.internal.Wording;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A briefing in words, for the overview. The page draws it, and decides nothing. */
public final class PageJson {
    private static final int ALERTS_SHOWN = 5;
    private static final int STALE_DAYS = 21;
    private static final int MAX_MARKS = 80;

    private PageJson() {}

    /** Which regions the table lists. Each part may be empty. */
    public record Listing(
            String search,
            @Nullable AlertRule rule,
            @Nullable Severity severity,
            String order,
            int limit) {
        boolean covers(Alert alert) {
            return (rule == null || alert.getRule() == rule)
                    && (severity == null || alert.getSeverity().compareTo(severity) >= 0);
        }

        boolean finds(String... texts) {
            return search.isEmpty()
                    || Stream.of(search.split("\\s+"))
                            .map(Text::folded)
                            .allMatch(word -> Stream.of(texts)
                                    .anyMatch(text -> Text.folded(text).contains(word)));
        }
    }

    /** What has been chosen, what else could be, and the week. */
    static ObjectNode selection(Overviews overviews, Overviews.Overview overview) {
        Situation situation = overview.survey().situation();
        Selection selection = overview.survey().selection();
        ObjectNode page = Rows.JSON
                .createObjectNode()
                .put("hide_below", new SmallCounts(overviews.settings).threshold())
                .put("measure", selection.measure().name())
                .put("as_of", Objects.toString(overview.asOf(), null));
        page.putPOJO("measures", situation.choices(RegionStatus.Choices::measures))
                .putPOJO("age_groups", situation.choices(RegionStatus.Choices::ageGroups))
                .putPOJO("pathogens", situation.choices(RegionStatus.Choices::pathogens));
        overview.briefing()
                .map(Briefing::frame)
                .ifPresent(frame -> page.put("week", frame.week().toString())
                        .put("week_ends", frame.lastDay().toString()));
        return page;
    }

    /** The same with its words. A choice stays on offer even if no region has it, so that the menu shows what is in force. */
    static ObjectNode wordedSelection(Overviews overviews, Overviews.Overview overview) {
        Selection selection = overview.survey().selection();
        ObjectNode page = selection(overviews, overview);
        ObjectNode menus = page.putObject("menus");
        Function<Function<RegionStatus.Choices, List<String>>, SortedSet<String>> offered =
                overview.survey().situation()::choices;
        menus.set(
                "measure",
                menu(
                        offered.apply(RegionStatus.Choices::measures),
                        selection.measure().name(),
                        StringUtils::capitalize));
        menus.set(
                "pathogen",
                menu(
                        offered.apply(RegionStatus.Choices::pathogens),
                        selection.pathogen(),
                        name -> StringUtils.capitalize(overview.words().pathogen(name))));
        menus.set(
                "age_group", menu(offered.apply(RegionStatus.Choices::ageGroups), selection.ageGroup(), name -> name));
        Optional<Total> total = overview.briefing().map(Briefing::total);
        page.put(
                "counted",
                overview.words()
                        .counted(
                                selection,
                                total.map(Total::region).orElse(""),
                                total.map(Total::weekly).orElse(true)));
        overview.briefing().ifPresent(briefing -> {
            long age = ChronoUnit.DAYS.between(
                    briefing.frame().lastDay(), requireNonNullElse(overview.asOf(), LocalDate.now(ZoneOffset.UTC)));
            page.put("stale", age > STALE_DAYS)
                    .put(
                            "freshness",
                            (age > STALE_DAYS ? "These data are old. " : "")
                                    + (age <= 0 ? "The week ends on " : "The week ended on ")
                                    + overview.words().date(briefing.frame().lastDay())
                                    + (age <= 0
                                            ? "."
                                            : ", " + overview.words().say("days", age)
                                                    + (overview.asOf() == null ? " ago." : " before.")));
        });
        return page;
    }

    private static ArrayNode menu(SortedSet<String> values, String chosen, UnaryOperator<String> label) {
        ArrayNode menu = Rows.JSON.createArrayNode();
        Stream.concat(values.stream(), Stream.of(chosen))
                .filter(value -> !value.isEmpty())
                .distinct()
                .forEach(value -> menu.addArray().add(value).add(label.apply(value)));
        return menu;
    }

    public static ObjectNode of(Overviews overviews, Overviews.Overview overview, Listing listing) {
        ObjectNode page = wordedSelection(overviews, overview)
                .put("regions", overview.survey().situation().regions().size());
        Wording words = overview.words();
        if (overview.briefing().isEmpty()) {
            return page.put(
                    "headline",
                    !overview.survey().situation().regions().isEmpty()
                            ? "No region has " + page.path("counted").asText()
                            : overview.asOf() == null ? "No data yet" : "Nothing was known by then");
        }
        Briefing briefing = overview.briefing().get();
        Summary summary = new Summary(briefing, words);
        page.put("headline", summary.headline())
                .put("standfirst", summary.standfirst())
                .put("whole", summary.whole())
                .put("alert_count", summary.alertCount())
                .putPOJO("tiles", summary.tiles())
                .putPOJO("sections", summary.sections())
                .putPOJO("caveats", summary.caveats())
                .putPOJO("curve", StoryCharts.fan(briefing.total().curve()));
        if (briefing.situation().gazetteer().map().isPresent()) {
            List<Standing> marked = briefing.regions().stream()
                    .filter(region -> !region.alerts().isEmpty())
                    .toList();
            page.putPOJO("layers", MapLayer.allOf(briefing, words))
                    .putPOJO(
                            "marks",
                            marked.stream()
                                    .filter(same -> marked.size() <= MAX_MARKS)
                                    .collect(Collectors.toMap(
                                            Standing::region,
                                            region -> region.alerts().get(0).getSeverity())));
        }
        page.set("table", table(briefing, words, listing));
        page.putArray("alerts")
                .addAll(briefing.alerts().stream()
                        .filter(alert -> listing.covers(alert)
                                && listing.finds(alert.getRegion(), words.name(alert.getRegion())))
                        .limit(ALERTS_SHOWN)
                        .map(new AlertsJson(overviews, overview)::of)
                        .toList());
        return page;
    }

    private static ObjectNode table(Briefing briefing, Wording words, Listing listing) {
        RegionRows rows = new RegionRows(briefing, words);
        List<Standing> matching = briefing.regions().stream()
                .filter(region ->
                        (listing.search().isEmpty() || listing.finds(region.region(), words.name(region.region())))
                                && ((listing.rule() == null && listing.severity() == null)
                                        || region.alerts().stream().anyMatch(listing::covers)))
                .toList();
        ObjectNode table =
                Rows.JSON.createObjectNode().put("matching", matching.size()).putPOJO("headings", rows.headings());
        ArrayNode list = table.putArray("rows");
        rows.sorted(matching, listing.order()).stream()
                .limit(listing.limit())
                .map(rows::of)
                .forEach(row -> {
                    Alert worst = row.alert();
                    boolean ofOther = worst != null
                            && worst.getMeasure() != null
                            && worst.getMeasure() != briefing.selection().measure();
                    list.addObject()
                            .put("region", row.region().region())
                            .put("name", row.name())
                            .put(
                                    "severity",
                                    worst == null ? null : worst.getSeverity().name())
                            .put(
                                    "note",
                                    Stream.of(
                                                    ofOther
                                                            ? "alert on "
                                                                    + requireNonNull(worst)
                                                                            .getMeasure()
                                                            : "",
                                                    row.note())
                                            .filter(note -> !note.isEmpty())
                                            .collect(Collectors.joining(" · ")))
                            .putPOJO("cells", row.cells())
                            .putPOJO("counts", StatusJson.list(row.region().curve(), Point::best))
                            .putPOJO(
                                    "highs",
                                    StatusJson.list(
                                            row.region().curve(),
                                            week -> week.expected().high()));
                });
        return table;
    }
}
