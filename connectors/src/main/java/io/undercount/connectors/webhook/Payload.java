package io.undercount.connectors.webhook;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.avro.Alert;
import java.time.Instant;
import java.util.Locale;

/** The forms of a webhook's body. */
enum Payload {
    /** CloudEvents 1.0, in its structured mode. */
    CLOUDEVENTS("application/cloudevents+json; charset=utf-8"),
    /** What Slack's incoming webhooks take, as do Mattermost's and Rocket.Chat's. */
    SLACK("application/json; charset=utf-8");

    private static final ObjectMapper JSON = new ObjectMapper();

    final String contentType;

    Payload(String contentType) {
        this.contentType = contentType;
    }

    String of(Alert alert, String id, Instant time) {
        ObjectNode body = JSON.createObjectNode();
        if (this == SLACK) {
            String text = "%s %s %s: %s"
                    .formatted(alert.getState(), alert.getSeverity(), alert.getRule(), alert.getSummary());
            // A region's name must not become a link, or call a channel.
            return body.put(
                            "text",
                            text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
                    .put("mrkdwn", false)
                    .toString();
        }
        body.put("specversion", "1.0")
                .put("id", id)
                .put("source", "urn:undercount")
                .put("type", "io.undercount.alert." + alert.getState().name().toLowerCase(Locale.ROOT))
                .put("subject", alert.getAlertId())
                .put("time", time.toString())
                .put("datacontenttype", "application/json");
        ObjectNode data = body.putObject("data");
        alert.getSchema()
                .getFields()
                .forEach(field -> data.set(field.name(), JSON.valueToTree(alert.get(field.pos()))));
        return body.toString();
    }
}
