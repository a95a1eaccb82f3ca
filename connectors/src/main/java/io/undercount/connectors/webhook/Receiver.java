package io.undercount.connectors.webhook;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.schemas.internal.AlertCourse;
import java.util.HashMap;
import java.util.Map;

/** What one webhook's receiver has been told, and so what is worth telling it. */
final class Receiver {
    private final Webhook webhook;
    private final AlertContext context;
    private final Subscription subscription;

    private final Map<String, AlertCourse> courses = new HashMap<>();

    private final Map<String, AlertCourse.Step> told = new HashMap<>();

    Receiver(Webhook webhook, AlertContext context) {
        this.webhook = webhook;
        this.context = context;
        subscription = webhook.subscription().withRegions(context.regionOf());
    }

    /** Must be asked of every message, in order. {@code awaited} says that an earlier one of its alert is yet to be posted. */
    boolean wants(Notice notice, boolean awaited) {
        Alert alert = notice.alert();
        AlertCourse.Step last = told.get(alert.getAlertId());
        boolean followed = awaited || (last != null && last.isActive());
        if (!followed && alert.getHistorical() && !subscription.historical()) {
            return false;
        }
        // Messages below the webhook's severity count too, as a mute is broken by a rise from them.

        AlertCourse course = courses.computeIfAbsent(alert.getAlertId(), id -> new AlertCourse());
        course.add(alert, notice.raised());
        if (!followed && !subscription.wants(alert)) {
            return false;
        }
        // A program that has opened an incident must be able to close it.
        boolean closes = followed && !notice.step().isActive() && !webhook.isChat();
        // One that heard an alert break through a mute must hear it step down again.
        Alert worst = last != null && last.isActive() && last.severity().compareTo(alert.getSeverity()) > 0
                ? Alert.newBuilder(alert).setSeverity(last.severity()).build()
                : alert;
        return closes
                || context.mutes().apply(alert.getRegion()).stream()
                        .noneMatch(mute -> !mute.getAt().isAfter(notice.raised())
                                && course.isMutedBy(mute, worst, notice.raised(), context.forerunners()));
    }

    boolean isNews(Notice notice) {
        AlertCourse.Step last = told.get(notice.alert().getAlertId());
        return !webhook.onlyChanges()
                || (last == null
                        ? notice.alert().getState() != AlertState.RETRACTED
                        : notice.step().differsFrom(last));
    }

    void tell(Notice notice) {
        told.put(notice.alert().getAlertId(), notice.step());
    }

    /** Whether the last that it was told of an alert is that it is active. */
    boolean follows(String alertId) {
        AlertCourse.Step last = told.get(alertId);
        return last != null && last.isActive();
    }
}
