package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Alert;
import io.undercount.avro.Lag;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ReportRules;
import io.undercount.settings.BadSettingException;
import io.undercount.situation.internal.Briefing;
import io.undercount.situation.internal.Checks;
import io.undercount.situation.internal.Frame;
import io.undercount.situation.internal.Request;
import io.undercount.situation.internal.Selection;
import io.undercount.situation.internal.Story;
import io.undercount.situation.internal.StoryCharts;
import io.undercount.situation.internal.Waves;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A region's story in words and rows, for its page. */
public record StoryJson(
        Overviews overviews, Request request, @Nullable LocalDate asOf, String region) {
    private static final int MAX_YEARS = 6;

    /** Without dates, the period is the one that the overview gives the region. */
    public ObjectNode of(@Nullable LocalDate since, @Nullable LocalDate until) {
        Overviews.Overview all = overviews.of(request, asOf);
        Selection usual = all.survey().selection();
        Optional<Frame> shared = all.briefing()
                .filter(briefing -> briefing.regions().stream()
                        .anyMatch(each -> each.region().equals(region)
                                && !each.isBehind()
                                && each.status().weekly() == briefing.total().weekly()))
                .map(Briefing::frame);
        Overviews.Overview own = overviews.of(request, asOf, List.of(region));
        ObjectNode page = PageJson.wordedSelection(overviews, own)
                .put("name", own.words().name(region))
                .put("known", !own.survey().situation().regions().isEmpty());
        AlertsJson alerts = new AlertsJson(overviews, all);
        page.set(
                "alerts",
                alerts.list(new PageJson.Listing("", null, null, "", Integer.MAX_VALUE), AlertsJson.Shown.ALL, region)
                        .retain("alerts", "mutes"));
        Waves waves = new Waves(overviews.analysis, own.results(), region);
        Optional<Lag> lag = waves.lag(until);
        page.putPOJO("waves", waves.all()).set("lag", lag.map(Rows::of).orElse(null));
        if (own.briefing().isEmpty()) {
            return page.put(
                    "verdict", "This region has no " + page.path("counted").asText() + ".");
        }
        Frame frame = shared.filter(same -> usual.equals(own.survey().selection()))
                .orElse(own.briefing().get().frame());
        LocalDate from = requireNonNullElse(
                since, until == null ? frame.since() : until.minusYears(1).plusDays(1));
        LocalDate to = requireNonNullElse(
                until,
                since == null ? frame.lastDay() : own.briefing().get().frame().lastDay());
        if (from.isAfter(to)) {
            throw new BadSettingException("the period starts on " + from + ", which is after its end on " + to);
        }
        return told(page, new Story(own.briefings(), own.briefing().get(), own.words(), from, to), lag, own)
                .put("since", from.toString())
                .put("until", to.toString())
                .putPOJO("periods", periods(frame, own));
    }

    private ObjectNode told(ObjectNode page, Story story, Optional<Lag> lag, Overviews.Overview own) {
        Checks checks = new Checks(story);
        StoryCharts charts = new StoryCharts(story, overviews.settings);
        List<Alert> all = ResultView.prefixes(Catalogue.ALERTS, region).stream()
                .flatMap(prefix -> own.results().all(Catalogue.ALERTS, prefix).stream())
                .toList();
        return page.put("verdict", story.verdict())
                .put(
                        "leading_alert",
                        story.leadingAlert().map(Alert::getAlertId).orElse(null))
                .putPOJO("missed", story.missed())
                .putPOJO("outlook", story.outlook())
                .putPOJO("checks", checks.section(lag))
                .putPOJO("episodes", checks.episodes(all).orElse(null))
                .putPOJO(
                        "spans",
                        story.episodes().stream()
                                .map(episode -> List.of(episode.getStartWeek(), episode.getEndWeek()))
                                .toList())
                .putPOJO("parts", charts.parts())
                .putPOJO("infections", charts.infections())
                .putPOJO("seasons", charts.seasons())
                .putPOJO(
                        "curve",
                        StoryCharts.fan(own.briefing().orElseThrow().total().curve()));
    }

    /** Each is a label, a first day and a last. The first is the usual one, which needs no dates. */
    private List<List<String>> periods(Frame frame, Overviews.Overview own) {
        List<List<String>> periods =
                new ArrayList<>(List.of(List.of(frame.season() ? "This season" : "The past year", "", "")));
        if (frame.season()) {
            periods.add(List.of(
                    "Last season",
                    frame.since().minusWeeks(52).toString(),
                    frame.since().minusDays(1).toString()));
        }
        own.briefing()
                .map(Briefing::frame)
                .filter(its -> its.season() && !its.since().equals(frame.since()))
                .ifPresent(its -> periods.add(
                        List.of("This region’s own season", its.since().toString(), "")));
        own.results().all(Catalogue.UNDERCOUNTS, Keys.prefix(region)).stream()
                .map(month -> month.getFrom().getYear())
                .distinct()
                .sorted(Comparator.reverseOrder())
                .limit(MAX_YEARS)
                .forEach(year -> periods.add(List.of(year.toString(), year + "-01-01", year + "-12-31")));
        periods.add(List.of("All time", ReportRules.FIRST_YEAR + "-01-01", ""));
        return periods;
    }
}
