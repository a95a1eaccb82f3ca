package io.undercount.api.internal.situation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.view.Message;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.output.Rows;
import io.undercount.output.internal.Explanation;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.situation.internal.AlertChanges;
import io.undercount.situation.internal.AlertOrder;
import io.undercount.situation.internal.Results;
import io.undercount.situation.internal.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Alerts in words, for the pages. */
public final class AlertsJson {
    private static final Map<AlertChanges.Change, String> NEWS = Map.of(
            AlertChanges.Change.RAISED,
            "New this week",
            AlertChanges.Change.ESCALATED,
            "More severe this week",
            AlertChanges.Change.ENDED,
            "Ended this week");

    private final Overviews overviews;
    private final Overviews.Overview overview;
    private final AlertOrder order;
    private final Map<String, AlertChanges.Change> news;

    /** Which alerts are listed. An open one is neither acknowledged nor muted. */
    public enum Shown {
        ACTIVE,
        OPEN,
        ENDED,
        ALL
    }

    public AlertsJson(Overviews overviews, Overviews.Overview overview) {
        this.overviews = overviews;
        this.overview = overview;
        order = new AlertOrder(overview.active());
        news = overview.news();
    }

    ObjectNode of(Alert alert) {
        Wording words = overview.words();
        List<String> tags = new ArrayList<>(List.of(
                words.rule(alert.getRule()),
                alert.getStart() + (alert.getStart().equals(alert.getEnd()) ? "" : " to " + alert.getEnd())));
        Optional.ofNullable(news.get(alert.getAlertId())).map(NEWS::get).ifPresent(tags::add);
        if (AlertOrder.isActive(alert) && !order.isCurrent(alert) && !AlertOrder.isOfSeason(alert)) {
            tags.add("of older data");
        }
        return (overview.asOf() == null ? overviews.board.withResponses(alert) : Rows.of(alert))
                .put("name", words.name(alert.getRegion()))
                .put("title", words.title(alert))
                .put("sentence", words.sentence(alert))
                .put("tags", String.join(" · ", tags))
                .put("rule_name", words.rule(alert.getRule()))
                .without(List.of("evidence", "summary_code"));
    }

    /** The current ones first. An empty region stands for all. */
    public ObjectNode list(PageJson.Listing listing, Shown shown, String region) {
        Wording words = overview.words();
        List<Alert> all = shown == Shown.ACTIVE || shown == Shown.OPEN
                ? overview.active()
                : (region.isEmpty() ? List.of("") : ResultView.prefixes(Catalogue.ALERTS, region))
                        .stream()
                                .flatMap(prefix -> overview.results().all(Catalogue.ALERTS, prefix).stream())
                                .toList();
        List<Alert> covered = overview.briefings().covered(overview.survey().request(), all);
        List<Alert> matching = order.sorted(covered.stream()
                .filter(alert -> listing.covers(alert)
                        && (region.isEmpty() || region.equals(alert.getRegion()))
                        && (shown != Shown.ENDED || !AlertOrder.isActive(alert)))
                .filter(alert -> listing.search().isEmpty()
                        || listing.finds(
                                alert.getAlertId(),
                                words.sentence(alert),
                                words.rule(alert.getRule()),
                                alert.getSeverity().name(),
                                Objects.toString(alert.getPathogen(), ""),
                                notesOf(alert)))
                .filter(alert -> shown != Shown.OPEN || isOpen(of(alert)))
                .toList());
        ObjectNode page = PageJson.wordedSelection(overviews, overview)
                .put("matching", matching.size())
                .put("others", all.size() - covered.size());
        page.putArray("alerts")
                .addAll(matching.stream().limit(listing.limit()).map(this::of).toList());
        page.putArray("mutes")
                .addAll(overviews.board.mutes().stream()
                        .filter(mute ->
                                overview.asOf() == null && (region.isEmpty() || region.equals(mute.getRegion())))
                        .map(mute -> Rows.of(mute)
                                .put("name", words.name(mute.getRegion()))
                                .put("rule_name", mute.getRule() == null ? "All alerts" : words.rule(mute.getRule())))
                        .toList());
        return page;
    }

    private String notesOf(Alert alert) {
        return overviews.view.find(Catalogue.ACKNOWLEDGEMENTS, alert.getAlertId()).stream()
                .flatMap(latest -> AlertCourses.notesOf(latest).stream())
                .flatMap(note -> Stream.ofNullable(note.getNote()))
                .collect(Collectors.joining(" "));
    }

    private static boolean isOpen(ObjectNode alert) {
        return !alert.has("acknowledgement") && !alert.has("mute");
    }

    /** Why it was raised, and how it has changed since. Empty if there is no such alert. */
    public Optional<ObjectNode> explanation(String id) {
        Results results = overview.results();
        return results.all(Catalogue.ALERTS, id).stream()
                .filter(alert -> alert.getAlertId().equals(id))
                .findFirst()
                .map(alert -> {
                    String series = alert.getAgeGroup() == null
                            ? Keys.of(alert.getRegion(), alert.getMeasure(), "")
                            : Keys.of(alert.getRegion(), alert.getMeasure(), alert.getAgeGroup(), "");
                    ObjectNode page = (ObjectNode) new Explanation(
                                    Rows.of(alert),
                                    (kind, same) -> results.all(kind, series).stream()
                                            .<JsonNode>map(Rows::of)
                                            .toList())
                            .toJson();
                    page.setAll(of(alert));
                    ArrayNode history = page.putArray("history");
                    Alert before = null;
                    for (Message<Alert> message : overview.asOf() == null
                            ? overviews.view.journal().messagesOf(id)
                            : List.<Message<Alert>>of()) {
                        history.addObject()
                                .put("at", message.sentAt().toString())
                                .put("change", change(before, message.value()))
                                .put("sentence", overview.words().sentence(message.value()));
                        before = message.value();
                    }
                    return page;
                });
    }

    private static String change(@Nullable Alert before, Alert now) {
        String severity = now.getSeverity().name().toLowerCase(Locale.ROOT);
        if (!AlertOrder.isActive(now)) {
            return now.getState() == AlertState.RETRACTED
                    ? "Retracted"
                    : before == null
                            ? "Found in past data"
                            : before.getState() == AlertState.RESOLVED ? "Revised" : "Ended";
        }
        if (before == null || !AlertOrder.isActive(before)) {
            return (before == null ? "Raised as " : "Raised again as ") + severity;
        }
        int step = now.getSeverity().compareTo(before.getSeverity());
        return step == 0 ? "Updated" : (step > 0 ? "Stepped up to " : "Stepped down to ") + severity;
    }
}
