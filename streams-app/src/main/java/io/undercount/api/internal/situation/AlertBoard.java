package io.undercount.api.internal.situation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.avro.Mute;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.internal.AlertCourse;
import io.undercount.situation.internal.Results;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The alerts that are active or have just ended, with what is new of each and what people have done about it. */
final class AlertBoard {
    private static final Duration WEEK = Duration.ofDays(7);

    private AlertBoard() {}

    /** The journal tells what has been sent since, so a past date has only its active alerts. */
    static List<ObjectNode> past(Results results) {
        return results.all(Catalogue.ALERTS, "").stream()
                .filter(alert -> alert.getState() == AlertState.ACTIVE)
                .map(Rows::of)
                .toList();
    }

    static List<ObjectNode> present(ResultView view, Instant now) {
        Map<String, List<Mute>> mutes =
                view.results().all(Catalogue.MUTES, "").stream().collect(Collectors.groupingBy(Mute::getRegion));
        AlertCourses courses = new AlertCourses(view);
        List<ObjectNode> rows = new ArrayList<>();
        view.each(Catalogue.ALERTS, alert -> {
            boolean active = alert.getState() == AlertState.ACTIVE;
            // An alert with one message, which is not active, has never been.
            if (active || alert.getSequence() > 1) {
                AlertCourse course = courses.of(alert);
                String news = alert.getHistorical()
                        ? null
                        : news(course.at(now.minus(WEEK)).filter(AlertCourse.Step::isActive), alert);
                if (active || news != null) {
                    ObjectNode row = Rows.of(alert).put("news", news);
                    view.find(Catalogue.ACKNOWLEDGEMENTS, alert.getAlertId())
                            .filter(acknowledgement -> course.isCoveredBy(acknowledgement, alert))
                            .ifPresent(acknowledgement -> row.set("acknowledgement", Rows.of(acknowledgement)));
                    mutes.getOrDefault(alert.getRegion(), List.of()).stream()
                            .filter(mute -> course.isMutedBy(mute, alert, now, courses::forerunners))
                            .findFirst()
                            .ifPresent(mute -> row.set("mute", Rows.of(mute)));
                    rows.add(row);
                }
            }
        });
        return rows;
    }

    private static @Nullable String news(Optional<AlertCourse.Step> lastWeek, Alert alert) {
        if (alert.getState() != AlertState.ACTIVE) {
            return lastWeek.isPresent() ? "ENDED" : null;
        }
        return lastWeek.isEmpty()
                ? "RAISED"
                : alert.getSeverity().compareTo(lastWeek.get().severity()) > 0 ? "ESCALATED" : null;
    }
}
