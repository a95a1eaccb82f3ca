package io.undercount.analysis.findings.internal;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.findings.Withdrawal;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Reasons;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Objects;

/** Sets a subject's alerts against those last sent. An alert's id holds its start, so a start that moves makes a new one. */
public record AlertNews(Collection<Alert> sent, Collection<Alert> found, Timeliness timeliness, LocalDate today) {

    /** The last message of an alert that is no longer found. */
    public Alert withdrawn(Alert gone) {
        Alert withdrawn = Withdrawal.of(gone);
        if (gone.getState() == withdrawn.getState() || gone.getRule() == AlertRule.SILENT_FEED) {
            return withdrawn;
        }
        found.stream()
                .filter(alert -> takesOver(alert, gone))
                .findFirst()
                .ifPresent(
                        wider -> Reasons.summarise(withdrawn, Code.REPLACED_BY_WIDER.with(Reasons.summaryOf(wider))));
        found.stream()
                .filter(alert -> isSameEvent(alert, gone))
                .findFirst()
                .ifPresent(successor -> Reasons.summarise(
                        withdrawn, Code.REPLACED_BY_MOVED.with(successor.getStart(), Reasons.summaryOf(successor))));
        withdrawn.setHistorical(gone.getHistorical() || (gone.getState() != AlertState.ACTIVE && isOld(gone)));
        return withdrawn;
    }

    /**
     * Whether a message that a new release or new settings caused is worth a page: it ends an active alert, or tells of a
     * present event that no alert covered, or none so severe.
     */
    public boolean isNews(Alert message) {
        if (message.getState() != AlertState.ACTIVE) {
            return sent.stream().anyMatch(last -> last.getAlertId().equals(message.getAlertId()) && isActive(last));
        }
        return (message.getRule() == AlertRule.SILENT_FEED || !isOld(message))
                && sent.stream()
                        .noneMatch(last -> isActive(last)
                                && isSameEvent(last, message)
                                && last.getSeverity().compareTo(message.getSeverity()) >= 0);
    }

    private static boolean isActive(Alert alert) {
        return alert.getState() == AlertState.ACTIVE;
    }

    /** Whether they are of one rule and series, and have a period in common. */
    public static boolean isSameEvent(Alert one, Alert other) {
        return seriesOf(one).equals(seriesOf(other)) && overlap(one, other);
    }

    /** Whether two alerts have a period in common. */
    public static boolean overlap(Alert one, Alert other) {
        return one.getStart().compareTo(other.getEnd()) <= 0 && other.getStart().compareTo(one.getEnd()) <= 0;
    }

    /** An outbreak that began in one age group is told by one alert once it shows in others. */
    private static boolean takesOver(Alert wider, Alert gone) {
        return gone.getAgeGroup() != null
                && wider.getMeasure() == gone.getMeasure()
                && (wider.getRule() == gone.getRule() || (isOfAnExcess(wider) && isOfAnExcess(gone)))
                && !Objects.equals(wider.getAgeGroup(), gone.getAgeGroup())
                && overlap(wider, gone);
    }

    private static boolean isOfAnExcess(Alert alert) {
        return alert.getRule() == AlertRule.SARI_UNDER_REPORTING || alert.getRule() == AlertRule.UNEXPLAINED_EXCESS;
    }

    /** The id without its start. */
    private static String seriesOf(Alert alert) {
        return alert.getAlertId().substring(0, alert.getAlertId().lastIndexOf('/'));
    }

    private boolean isOld(Alert alert) {
        String end = alert.getEnd();
        LocalDate day = end.contains("W") ? WeekCalendar.EPI.lastDayOf(EpiWeek.parse(end)) : LocalDate.parse(end);
        return today.isAfter(day.plusDays(timeliness.historicalDays()));
    }
}
