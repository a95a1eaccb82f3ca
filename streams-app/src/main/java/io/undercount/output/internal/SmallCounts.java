package io.undercount.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.undercount.output.Rows;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Language;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import io.undercount.text.internal.Sentences;
import java.util.Set;
import java.util.regex.Pattern;

/** Hides the counts from 1 up to a threshold, and the figures from which they could be worked out. */
public record SmallCounts(int threshold) {
    public static final Setting<Integer> HIDE_BELOW = Setting.integer(
            "publish.hide-below", 0, 0, 1000, "Bulletins and exports hide the counts from 1 to below this.");

    /** Hides nothing. */
    public static final SmallCounts SHOWN = new SmallCounts(0);

    /** Tells clients the service's threshold. */
    public static final String HEADER = "Undercount-Hide-Below";

    private static final Set<String> COUNTS = Set.of(
            "total",
            "confirmed",
            "tested",
            "cases",
            "deaths",
            "reported",
            "cum_confirmed",
            "cum_novelty",
            "missing",
            "missed",
            "explained",
            "reported_total",
            "count",
            "hcw_cases",
            "peak",
            "forecast");

    /** These say nothing of the row's own counts. */
    private static final Pattern UNRELATED =
            Pattern.compile("expected.*|.*weeks|sequence|children_missing|regions|horizon|seasons_used");

    /** In a text that has no code, such as a quoted input, a number on its own: no part of a date, a week, an age group, a decimal or a larger number. */
    private static final Pattern NUMBER =
            Pattern.compile("(?<![\\w.,/-])\\d{1,3}(?![\\w%+/-]|[.,]\\d| (days?|weeks?|years?)\\b)");

    public SmallCounts(Settings settings) {
        this(settings.get(HIDE_BELOW));
    }

    public boolean isOn() {
        return threshold > 1;
    }

    public boolean hides(double count) {
        return isOn() && count != 0 && Math.abs(count) < threshold;
    }

    /** What stands in a count's place. */
    public String mark() {
        return "<" + threshold;
    }

    /** A row as it may be published, with its reason or its summary in a language. */
    public JsonNode shown(JsonNode row, Language language) {
        if (!isOn() && language == Language.EN) {
            return row;
        }
        boolean small = hasSmall(row) || hasSmall(row.path("evidence"));
        ObjectNode shown = Rows.JSON.createObjectNode();
        row.properties()
                .forEach(field -> shown.set(
                        field.getKey(), isOn() ? shown(field.getKey(), field.getValue(), small) : field.getValue()));
        for (String field : Reasons.FIELDS) {
            if (shown.path(field).isTextual()) {
                shown.put(field, sentence(row, field, language));
            }
        }
        return shown;
    }

    private String sentence(JsonNode row, String field, Language language) {
        String text = row.path(field).asText();
        return Message.parse(row.path(field + Reasons.CODE).textValue())
                .filter(message -> !isOn() || !message.holds(Code.LITERAL))
                .map(message -> Sentences.printable(new Sentences(language, threshold).of(message)))
                .orElseGet(() -> hide(text));
    }

    private boolean hasSmall(JsonNode row) {
        return COUNTS.stream().map(row::path).anyMatch(cell -> cell.isNumber() && hides(cell.asDouble()));
    }

    private JsonNode shown(String field, JsonNode cell, boolean inSmallRow) {
        if (cell.isNumber() && COUNTS.contains(field)) {
            // Some counts are the difference of two others.
            boolean derived = inSmallRow && field.matches("cum_novelty|missing|missed|explained");
            return hides(cell.asDouble()) ? TextNode.valueOf(mark()) : derived ? NullNode.instance : cell;
        }
        if (field.matches("quantiles|forecast_.*")) {
            return inSmallRow ? NullNode.instance : quantiles(cell);
        }
        // The steps of a running total are the hidden counts.
        if (field.matches("key|value|largest_changes|advice|reason_code|summary_code|cumulative(_low|_high)?")
                || (field.equals("evidence") && hasSmallLimit(cell))
                || (inSmallRow
                        && (field.matches("summary|evidence")
                                || (cell.isNumber() && !UNRELATED.matcher(field).matches())))) {
            return NullNode.instance;
        }
        return cell;
    }

    private boolean hasSmallLimit(JsonNode cell) {
        return cell.propertyStream()
                .anyMatch(figure -> figure.getKey().matches("(missing|novelty)_(low|high)")
                        && hides(figure.getValue().asDouble()));
    }

    /** Those around a small median would give it away, and are not shown at all. */
    private JsonNode quantiles(JsonNode cell) {
        if (!cell.isObject()) {
            return hides(cell.asDouble()) ? TextNode.valueOf(mark()) : cell;
        }
        ObjectNode shown = Rows.JSON.createObjectNode();
        cell.properties().forEach(level -> shown.set(level.getKey(), quantiles(level.getValue())));
        return shown;
    }

    public String hide(String text) {
        return NUMBER.matcher(text)
                .replaceAll(number -> hides(Integer.parseInt(number.group())) ? mark() : number.group());
    }
}
