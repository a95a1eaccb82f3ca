package io.undercount.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.avro.AlertRule;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.ResultKind;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Why an alert was raised, from its evidence and from the rows that it rests on. It works nothing out again. */
public final class Explanation {
    public static final List<String> FIGURES = List.of("figure", "value", "threshold");

    private static final List<String> WEEKS = List.of(
            "week",
            "total",
            "nowcast",
            "coverage",
            "confirmed",
            "expected",
            "expected_high",
            "excess",
            "alarm_score",
            "alarm",
            "alarm_reason",
            "intensity",
            "tested",
            "positivity",
            "estimated",
            "reason");

    private final JsonNode alert;
    private final List<JsonNode> weeks;

    /** {@code rows} gives those of a kind that have some values. */
    public Explanation(JsonNode alert, BiFunction<ResultKind<?>, Map<String, String>, List<JsonNode>> rows) {
        this.alert = alert;
        Map<String, String> series = new HashMap<>();
        Stream.of("region", "measure", "age_group", "pathogen")
                .filter(alert::hasNonNull)
                .forEach(field -> series.put(field, text(field)));
        ResultKind<?> kind = series.containsKey("pathogen")
                ? Catalogue.PATHOGEN_WEEKS
                : series.containsKey("age_group") ? Catalogue.SARI_AGE_WEEKS : Catalogue.SARI_WEEKS;
        weeks = !series.containsKey("measure") || !text("start").contains("W")
                ? List.of()
                : rows.apply(kind, series).stream()
                        .filter(row -> series.containsKey("age_group") || !row.hasNonNull("age_group"))
                        .filter(row -> row.path("week").asText().compareTo(text("start")) >= 0
                                && row.path("week").asText().compareTo(text("end")) <= 0)
                        .<JsonNode>map(row -> ((ObjectNode) row).retain(WEEKS))
                        .toList();
    }

    private String text(String field) {
        return alert.path(field).asText();
    }

    private String rule() {
        return switch (AlertRule.valueOf(text("rule"))) {
            case SARI_UNDER_REPORTING ->
                "An episode's confirmed count rose with its excess, and missing_low is above zero. If only the paper's two tests pass, the alert is for information.";
            case UNEXPLAINED_EXCESS ->
                "An episode's excess is large enough, and clear by its interval or by the rank-sum test. The confirmed count did not rise with it, or other pathogens explain most of it.";
            case REPORTING_SHORTFALL ->
                "Coverage is below its threshold, or the count has dropped by more standard deviations than its threshold, or a daily count has stood still for more than three days.";
            case LOW_ASCERTAINMENT ->
                "The cases for each death, or for each unit of a signal, over what they were before, fell below the threshold by more than chance. The alert lasts while half that fall does.";
            case REPORTING_LAG ->
                "The lag behind healthcare workers' cases, the low end of its interval and its correlation are all above their thresholds.";
            case SPATIAL_DIVERGENCE ->
                "Even the low end of the region's share of workers' cases, over its share of reported ones, is above the threshold.";
            case MODEL_GAP ->
                "Even the low end of a scenario's cases so far is above the threshold, which follows from the reported ones.";
            case SEASON_ONSET ->
                "The complete count was above the epidemic threshold of earlier seasons for two weeks running, or clearly so and of medium intensity for one.";
            case SEASON_INTENSITY ->
                "After the season's onset, the complete count was above the threshold of this intensity for the first time.";
            case DATA_QUALITY -> "Something has happened to the reporting, which the summary names.";
            case SILENT_FEED ->
                "No new period has come for longer than silence.weekly-days or silence.daily-days, and than is usual for the series.";
            case OTHER -> "The rule is newer than this program.";
        };
    }

    /** Empty unless it is of an episode that an alarm opened. */
    private String alarm() {
        JsonNode evidence = alert.path("evidence");
        int week = evidence.path("alarm_week").asInt();
        return week == 0
                ? ""
                : "The episode's first alarm was in " + new EpiWeek(week / 100, week % 100)
                        + (evidence.has("alarm_score")
                                ? ", for a sudden rise: alarm_score was above its threshold, and the week itself was high."
                                : ", for a slow rise: alarm_cusum, the running sum of the weeks' departures, was above its threshold.");
    }

    /** Those that have thresholds come first. */
    public List<JsonNode> figures() {
        JsonNode evidence = alert.path("evidence");
        return evidence.propertyStream()
                .filter(each -> !each.getKey().endsWith(AlertDraft.THRESHOLD)
                        && !each.getKey().equals("alarm_week"))
                .<JsonNode>map(each -> Rows.JSON
                        .createObjectNode()
                        .put("figure", each.getKey())
                        .<ObjectNode>set("value", each.getValue())
                        .set("threshold", evidence.get(each.getKey() + AlertDraft.THRESHOLD)))
                .sorted(Comparator.comparing(row -> !row.hasNonNull("threshold")))
                .toList();
    }

    public JsonNode toJson() {
        ObjectNode all = alert.deepCopy();
        all.put("explanation", (rule() + " " + alarm()).strip());
        all.putArray("figures").addAll(figures());
        all.putArray("weeks").addAll(weeks);
        return all;
    }

    public String toText() {
        String head = Stream.of(
                        text("alert_id"),
                        text("state") + ", " + text("severity") + ", from " + text("start") + " to " + text("end"),
                        text("summary"),
                        "Rule: " + rule(),
                        alarm())
                .filter(line -> !line.isEmpty())
                .map(line -> Rows.printable(line) + "\n")
                .collect(Collectors.joining());
        List<String> filled = WEEKS.stream()
                .filter(field -> weeks.stream().anyMatch(week -> week.hasNonNull(field)))
                .toList();
        return head
                + (figures().isEmpty()
                        ? ""
                        : "\n" + Format.TABLE.text(FIGURES, figures().iterator()))
                + (weeks.isEmpty() ? "" : "\n" + Format.TABLE.text(filled, weeks.iterator()));
    }
}
