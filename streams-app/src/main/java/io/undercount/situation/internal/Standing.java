package io.undercount.situation.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.Intensity;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Severity;
import io.undercount.schemas.EpiWeek;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A region in a briefing's week. One that has reported later weeks is judged without them.
 *
 * @param missed of the kind that the briefing leads with
 * @param alerts its active ones, the most urgent first
 */
public record Standing(
        RegionStatus status, Curve curve, EpiWeek week, Missed missed, List<Alert> alerts, boolean ofPathogen) {
    static final Comparator<Standing> BY_URGENCY = Comparator.comparing(Standing::isBehind)
            .thenComparing(each -> !each.status.weekly())
            .thenComparing(
                    each -> each.alerts.stream()
                            .map(Alert::getSeverity)
                            .findFirst()
                            .orElse(null),
                    Comparator.nullsLast(Comparator.<Severity>reverseOrder()))
            .thenComparing(Standing::level, Comparator.reverseOrder())
            .thenComparing(Standing::height, Comparator.reverseOrder())
            .thenComparing(Standing::region);

    public String region() {
        return status.region();
    }

    /** Whether it has a count for the week. */
    public boolean isCurrent() {
        return !curve.isEmpty() && curve.latest().week().equals(week);
    }

    public boolean isBehind() {
        return Situation.isBehind(curve, week);
    }

    /** Whether it has a count for a later week. */
    public boolean isAhead() {
        return !curve.isEmpty() && status.curve().latest().week().compareTo(week) > 0;
    }

    /** Of the week itself. */
    public Level level() {
        return isCurrent() ? curve.level() : Level.UNKNOWN;
    }

    /** Orders regions of one level. */
    double height() {
        double height = curve.isEmpty()
                ? 0
                : ofPathogen
                        ? curve.latest().share()
                        : curve.latest().best() / (curve.latest().expected().high() + 1);
        return Double.isNaN(height) ? 0 : height;
    }

    public @Nullable Intensity intensity() {
        return ofPathogen
                ? null
                : status.rowOf(week).map(SariWeek::getIntensity).orElse(null);
    }

    /** NaN if it does not say who reported. */
    public double coverage() {
        return status.rowOf(week).map(SariWeek::getCoverage).orElse(Double.NaN);
    }
}
