package io.undercount.situation.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What has become of the alerts since a week ago. Alerts about data and feeds are left out. */
public record AlertChanges(Map<Change, List<Alert>> alerts) {
    /** What has happened to an alert. */
    public enum Change {
        RAISED,
        ESCALATED,
        ENDED
    }

    /** Both lists are of active alerts. */
    static AlertChanges between(List<Alert> before, List<Alert> now) {
        Map<List<Object>, Severity> was = before.stream()
                .collect(Collectors.toMap(
                        AlertChanges::subjectOf,
                        Alert::getSeverity,
                        BinaryOperator.maxBy(Comparator.<Severity>naturalOrder())));
        Set<List<Object>> still = now.stream().map(AlertChanges::subjectOf).collect(Collectors.toSet());
        // An excess that proves to be under-reporting has not ended.
        now.stream()
                .filter(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                .forEach(alert -> still.add(subjectOf(alert, AlertRule.UNEXPLAINED_EXCESS)));
        Map<Change, List<Alert>> changes = new EnumMap<>(Change.class);
        changes.put(Change.RAISED, those(now, alert -> !was.containsKey(subjectOf(alert))));
        changes.put(
                Change.ESCALATED,
                those(
                        now,
                        alert -> alert.getSeverity().compareTo(was.getOrDefault(subjectOf(alert), Severity.CRITICAL))
                                > 0));
        changes.put(Change.ENDED, those(before, alert -> !still.contains(subjectOf(alert))));
        return new AlertChanges(changes);
    }

    private static List<Alert> those(List<Alert> alerts, Predicate<Alert> test) {
        return alerts.stream()
                .filter(alert -> !AlertOrder.isAboutData(alert) && test.test(alert))
                .toList();
    }

    /** An episode's start may move, and its alert's id with it. */
    private static List<Object> subjectOf(Alert alert) {
        return subjectOf(alert, alert.getRule());
    }

    private static List<Object> subjectOf(Alert alert, AlertRule rule) {
        return Arrays.asList(rule, alert.getRegion(), alert.getMeasure(), alert.getAgeGroup(), alert.getPathogen());
    }

    public Map<String, Change> byId() {
        Map<String, Change> all = new HashMap<>();
        alerts.forEach((change, some) -> some.forEach(alert -> all.put(alert.getAlertId(), change)));
        return all;
    }
}
