package io.undercount.schemas.internal;

import io.undercount.avro.Acknowledgement;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Mute;
import io.undercount.avro.Severity;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one alert's state and severity have changed, which decides whether a mute covers it. */
public final class AlertCourse {
    private final List<Step> steps = new ArrayList<>();
    private @Nullable Alert last;

    /** A change of state, or of an active alert's severity. */
    public record Step(Instant at, AlertState state, Severity severity) {
        public static Step of(Alert alert, Instant at) {
            return new Step(at, alert.getState(), alert.getSeverity());
        }

        public boolean isActive() {
            return state == AlertState.ACTIVE;
        }

        public boolean differsFrom(Step other) {
            return state != other.state || (isActive() && severity != other.severity);
        }
    }

    /** Messages must come in order. */
    public void add(Alert message, Instant at) {
        last = message;
        Step step = Step.of(message, at);
        if (steps.isEmpty() || step.differsFrom(steps.get(steps.size() - 1))) {
            steps.add(step);
        }
    }

    /** The latest change up to a time. */
    public Optional<Step> at(Instant time) {
        return steps.stream().filter(step -> !step.at().isAfter(time)).reduce((earlier, later) -> later);
    }

    public static boolean covers(Mute mute, Alert alert) {
        return mute.getRegion().equals(alert.getRegion())
                && (mute.getRule() == null || mute.getRule() == alert.getRule());
    }

    /**
     * Whether a mute holds back the alert's latest message. An alert breaks through once it is more severe than it was when
     * the mute was set. One that is raised later breaks through once it is worse than all that were muted, or than the start
     * of its own event, which may have been told by one of its {@code forerunners}.
     */
    public boolean isMutedBy(Mute mute, Alert latest, Instant now, Function<Alert, List<AlertCourse>> forerunners) {
        if (!covers(mute, latest) || LocalDate.ofInstant(now, ZoneOffset.UTC).isAfter(mute.getUntil())) {
            return false;
        }
        Severity accepted = at(mute.getAt())
                .filter(Step::isActive)
                .map(Step::severity)
                .orElseGet(() -> {
                    Severity first = Stream.concat(
                                    since(mute.getAt()),
                                    forerunners.apply(latest).stream()
                                            .filter(other -> other.isOfSameEvent(latest, mute))
                                            .flatMap(other -> other.since(mute.getAt())))
                            .filter(Step::isActive)
                            .min(Comparator.comparing(Step::at))
                            .map(Step::severity)
                            .orElse(latest.getSeverity());
                    return mute.getSeverity() != null && mute.getSeverity().compareTo(first) < 0
                            ? mute.getSeverity()
                            : first;
                });
        return latest.getSeverity().compareTo(accepted) <= 0;
    }

    /** The step that held at a time, and those after it. */
    private Stream<Step> since(Instant time) {
        return Stream.concat(
                at(time).stream(), steps.stream().filter(step -> step.at().isAfter(time)));
    }

    /** An alert's id changes when its start moves, and when an unexplained excess proves to be under-reporting. */
    public static List<AlertRule> rulesBefore(Alert alert) {
        return alert.getRule() == AlertRule.SARI_UNDER_REPORTING
                ? List.of(AlertRule.UNEXPLAINED_EXCESS, AlertRule.SARI_UNDER_REPORTING)
                : List.of(alert.getRule());
    }

    private boolean isOfSameEvent(Alert alert, Mute mute) {
        Alert own = last;
        return own != null
                && covers(mute, own)
                && own.getMeasure() != null
                && own.getMeasure() == alert.getMeasure()
                && Objects.equals(own.getAgeGroup(), alert.getAgeGroup())
                && own.getStart().compareTo(alert.getEnd()) <= 0
                && alert.getStart().compareTo(own.getEnd()) <= 0;
    }

    /** An acknowledgement ends when the alert becomes more severe, or is raised again after it had ended. */
    public boolean isCoveredBy(Acknowledgement acknowledgement, Alert latest) {
        for (int i = 1; i < steps.size(); i++) {
            if (steps.get(i).at().isAfter(acknowledgement.getAt())
                    && steps.get(i).isActive()
                    && !steps.get(i - 1).isActive()) {
                return false;
            }
        }
        return latest.getSeverity().compareTo(acknowledgement.getSeverity()) <= 0;
    }
}
