package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import org.jspecify.annotations.Nullable;

/**
 * What a reader has chosen to look at. An empty age group is all ages, and an empty pathogen is all causes.
 *
 * @param measure null for the one that most regions report
 */
public record Request(@Nullable Measure measure, String ageGroup, String pathogen) {
    public static final Request USUAL = new Request(null, "", "");

    Selection of(Measure chosen) {
        return new Selection(chosen, ageGroup, pathogen);
    }

    /** Only a choice hides an alert. Without one, those on cases and on deaths are all shown. */
    public boolean covers(Alert alert, String watched) {
        boolean ofWatched = switch (alert.getRule()) {
            case UNEXPLAINED_EXCESS,
                    SEASON_ONSET,
                    SEASON_INTENSITY,
                    REPORTING_SHORTFALL,
                    DATA_QUALITY,
                    SILENT_FEED,
                    OTHER -> false;
            default -> true;
        };
        boolean ofReporting = alert.getRule() == AlertRule.REPORTING_SHORTFALL || AlertOrder.isAboutData(alert);
        return (measure == null
                        || measure == requireNonNullElse(alert.getMeasure(), ofReporting ? measure : Measure.cases))
                && (ageGroup.isEmpty()
                        || ageGroup.equals(alert.getAgeGroup())
                        || (ofReporting && alert.getAgeGroup() == null))
                && (pathogen.isEmpty() || ofReporting || pathogen.equals(ofWatched ? watched : alert.getPathogen()));
    }
}
