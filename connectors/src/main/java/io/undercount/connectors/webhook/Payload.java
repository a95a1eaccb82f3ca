package io.undercount.connectors.webhook;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.connectors.internal.AlertContext;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** The forms of a webhook's body. */
enum Payload {
    /** CloudEvents 1.0, in its structured mode. */
    CLOUDEVENTS("application/cloudevents+json; charset=utf-8"),
    /** What Slack's incoming webhooks take, as do Mattermost's and Rocket.Chat's. */
    SLACK("application/json; charset=utf-8"),
    /** An Adaptive Card, for a Teams workflow. */
    TEAMS("application/json; charset=utf-8"),
    GOOGLE_CHAT("application/json; charset=utf-8"),
    EMAIL("text/plain; charset=utf-8");

    private static final ObjectMapper JSON = new ObjectMapper();

    /** Slack and Google Chat take about 4,000. */
    private static final int MOST_CHAT_CHARS = 3_800;
    /** Discord takes 2,000. */
    private static final int SHORT_CHARS = 1_500;

    private static final int MOST_MAIL_CHARS = 200_000;

    private final String contentType;

    Payload(String contentType) {
        this.contentType = contentType;
    }

    String contentType(boolean digest) {
        return digest ? contentType.replace("cloudevents+", "cloudevents-batch+") : contentType;
    }

    /** Without {@code digest} there is one notice. A region's name must not become a link, or call a channel. */
    String of(List<Notice> notices, boolean digest, boolean shortened, AlertContext context) {
        if (this == CLOUDEVENTS) {
            ArrayNode events = JSON.createArrayNode()
                    .addAll(notices.stream()
                            .map(notice -> event(notice, context))
                            .toList());
            return (digest ? events : events.get(0)).toString();
        }
        String text =
                text(notices, shortened ? SHORT_CHARS : this == EMAIL ? MOST_MAIL_CHARS : MOST_CHAT_CHARS, context);
        ObjectNode body = JSON.createObjectNode();
        return switch (this) {
            case SLACK ->
                body.put(
                                "text",
                                text.replace("&", "&amp;")
                                        .replace("<", "&lt;")
                                        .replace(">", "&gt;")
                                        .replace("@", "@\u200B"))
                        .put("mrkdwn", false)
                        .toString();
            case GOOGLE_CHAT ->
                body.put("text", text.replace('<', '‹').replace('>', '›')).toString();
            case TEAMS ->
                card(text, notices.size() == 1 ? context.linkTo(notices.get(0).alert()) : context.linkToAll())
                        .toString();
            default -> text;
        };
    }

    /** A text run shows Markdown as it is, where a text block would apply it. */
    private static ObjectNode card(String text, Optional<String> link) {
        ObjectNode message = JSON.createObjectNode().put("type", "message");
        ObjectNode card = message.putArray("attachments")
                .addObject()
                .put("contentType", "application/vnd.microsoft.card.adaptive")
                .putObject("content")
                .put("type", "AdaptiveCard")
                .put("version", "1.2");
        ArrayNode blocks = card.putArray("body");
        text.lines()
                .forEach(line -> blocks.addObject()
                        .put("type", "RichTextBlock")
                        .putArray("inlines")
                        .addObject()
                        .put("type", "TextRun")
                        .put("text", line));
        link.ifPresent(url -> card.putArray("actions")
                .addObject()
                .put("type", "Action.OpenUrl")
                .put("title", "Open")
                .put("url", url));
        return message;
    }

    private static String text(List<Notice> notices, int most, AlertContext context) {
        if (notices.size() == 1) {
            return StringUtils.abbreviate(line(notices.get(0).alert(), context), most);
        }
        List<Alert> alerts = notices.stream()
                .map(Notice::alert)
                .sorted(Comparator.comparing(Alert::getState)
                        .thenComparing(Alert::getSeverity, Comparator.reverseOrder()))
                .toList();
        long active = alerts.stream()
                .filter(alert -> alert.getState() == AlertState.ACTIVE)
                .count();
        StringBuilder text = new StringBuilder("%d alerts have changed: %d active, %d ended."
                .formatted(alerts.size(), active, alerts.size() - active));
        int listed = 0;
        // A quarter of the room is kept for the names of the rest.
        for (;
                listed < alerts.size()
                        && text.length() + line(alerts.get(listed), context).length() < most * 3 / 4;
                listed++) {
            text.append("\n• ").append(line(alerts.get(listed), context));
        }
        if (listed == alerts.size()) {
            return text.toString();
        }
        text.append("\nAnd ")
                .append(alerts.size() - listed)
                .append(" more: ")
                .append(alerts.stream()
                        .skip(listed)
                        .map(Alert::getRegion)
                        .distinct()
                        .collect(Collectors.joining(", ")));
        return StringUtils.abbreviate(text.toString(), most)
                + context.linkToAll().map(link -> " " + link).orElse("");
    }

    private static String line(Alert alert, AlertContext context) {
        return "%s %s %s: %s%s"
                .formatted(
                        alert.getState(),
                        alert.getSeverity(),
                        alert.getRule(),
                        alert.getSummary(),
                        context.linkTo(alert).map(link -> " " + link).orElse(""));
    }

    private static ObjectNode event(Notice notice, AlertContext context) {
        Alert alert = notice.alert();
        ObjectNode body = JSON.createObjectNode();
        body.put("specversion", "1.0")
                .put("id", notice.id())
                .put("source", "urn:undercount")
                .put("type", "io.undercount.alert." + alert.getState().name().toLowerCase(Locale.ROOT))
                .put("subject", alert.getAlertId())
                .put("time", notice.raised().toString())
                .put("datacontenttype", "application/json");
        context.linkTo(alert).ifPresent(link -> body.put("link", link));
        ObjectNode data = body.putObject("data");
        alert.getSchema()
                .getFields()
                .forEach(field -> data.set(field.name(), JSON.valueToTree(alert.get(field.pos()))));
        return body;
    }
}
