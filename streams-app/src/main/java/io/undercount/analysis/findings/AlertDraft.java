package io.undercount.analysis.findings;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Measure;
import io.undercount.avro.Severity;
import io.undercount.schemas.Keys;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An alert that is being put together. The topology gives it its real sequence when it sends it. */
public final class AlertDraft {

    public static final String THRESHOLD = "_threshold";

    private final Alert.Builder alert;
    private final Map<String, Double> evidence = new TreeMap<>();

    /**
     * The id follows from these four.
     *
     * @param series which of the region's series it is about, such as a {@link Measure} or a feed; null for all
     */
    public AlertDraft(AlertRule rule, String region, @Nullable Object series, Object start) {
        alert = Alert.newBuilder()
                .setAlertId(series == null ? Keys.of(rule, region, start) : Keys.of(rule, region, series, start))
                .setRule(rule)
                .setRegion(region)
                .setMeasure(series instanceof Measure measure ? measure : null)
                .setStart(start.toString())
                .setSequence(1);
    }

    /** About one age group of a weekly series, or about all ages if that is null. */
    public AlertDraft(AlertRule rule, String region, Measure measure, @Nullable String ageGroup, Object start) {
        this(rule, region, measure, start);
        alert.setAlertId(idOf(rule, region, measure, ageGroup, start)).setAgeGroup(ageGroup);
    }

    /** The id of such an alert. */
    public static String idOf(AlertRule rule, String region, Measure measure, @Nullable String ageGroup, Object start) {
        return ageGroup == null
                ? Keys.of(rule, region, measure, start)
                : Keys.of(rule, region, measure, ageGroup, start);
    }

    /** The last period that it covers, and whether it still holds. */
    public AlertDraft until(Object end, boolean active) {
        alert.setEnd(end.toString()).setState(active ? AlertState.ACTIVE : AlertState.RESOLVED);
        return this;
    }

    /** A figure that is not known is left out. */
    public AlertDraft evidence(String name, @Nullable Number figure) {
        Double rounded = figure == null ? null : Figures.of(figure.doubleValue());
        if (rounded != null) {
            evidence.put(name, rounded);
        }
        return this;
    }

    /** A figure that the rule has held against a threshold, which gets the figure's name and {@value #THRESHOLD}. */
    public AlertDraft test(String name, Number figure, Number threshold) {
        return evidence(name, figure).evidence(name + THRESHOLD, threshold);
    }

    public Alert build(Severity severity, boolean historical, String summary) {
        return build(severity, historical, Code.LITERAL.with(summary));
    }

    /** For the analysis' own methods. The class is internal, and may change. */
    public Alert build(Severity severity, boolean historical, Message summary) {
        return Reasons.summarise(
                alert.setSeverity(severity)
                        .setHistorical(historical)
                        .setSummary("")
                        .setEvidence(evidence)
                        .build(),
                summary);
    }
}
