package io.undercount.situation.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** The order in which alerts are listed everywhere: active before ended, current before old, and then by severity. */
@SuppressWarnings("EnumOrdinal") // Its enums are declared in order.
public final class AlertOrder {
    private static final int CURRENT_DAYS = 28;

    private final LocalDate oldest;

    /** An alert is current if it reaches to within four weeks of the newest active one, so old data have current alerts too. */
    public AlertOrder(Collection<Alert> alerts) {
        oldest = alerts.stream()
                .filter(alert -> isActive(alert) && !isAboutData(alert))
                .map(AlertOrder::endOf)
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.EPOCH)
                .minusDays(CURRENT_DAYS);
    }

    public static boolean isActive(Alert alert) {
        return alert.getState() == AlertState.ACTIVE;
    }

    /** These are for operators. */
    public static boolean isAboutData(Alert alert) {
        return alert.getRule() == AlertRule.SILENT_FEED || alert.getRule() == AlertRule.DATA_QUALITY;
    }

    public static boolean isOfSeason(Alert alert) {
        return alert.getRule() == AlertRule.SEASON_ONSET || alert.getRule() == AlertRule.SEASON_INTENSITY;
    }

    private static LocalDate endOf(Alert alert) {
        String end = alert.getEnd();
        return end.contains("W")
                ? WeekCalendar.EPI.lastDayOf(EpiWeek.parse(end))
                : end.matches("\\d{4}-\\d\\d-\\d\\d") ? LocalDate.parse(end) : LocalDate.EPOCH;
    }

    public boolean isCurrent(Alert alert) {
        return isActive(alert)
                && (alert.getRule() == AlertRule.SILENT_FEED || !endOf(alert).isBefore(oldest));
    }

    public List<Alert> sorted(Collection<Alert> alerts) {
        record Ranked(Alert alert, int rank, LocalDate end) {}
        return alerts.stream()
                .map(alert -> new Ranked(
                        alert,
                        !isActive(alert)
                                ? 0
                                : (isCurrent(alert) ? 100 : 0)
                                        + (isAboutData(alert) ? 1 : 20)
                                        + 2 * alert.getSeverity().ordinal()
                                        + (isOfSeason(alert) ? 0 : 1),
                        endOf(alert)))
                .sorted(Comparator.comparing(Ranked::rank)
                        .thenComparing(Ranked::end)
                        .thenComparing(each -> each.alert().getEvidence().getOrDefault("cum_novelty", 0.0))
                        .reversed()
                        .thenComparing(each -> each.alert().getAlertId()))
                .map(Ranked::alert)
                .toList();
    }
}
