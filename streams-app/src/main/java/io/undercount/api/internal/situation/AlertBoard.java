package io.undercount.api.internal.situation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.avro.LoadState;
import io.undercount.avro.Mute;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.internal.AlertCourse;
import io.undercount.situation.internal.AlertOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The alerts that are active or have been, and what people have done about them. It reads them again only when they have changed. */
public final class AlertBoard {
    private static final Duration WEEK = Duration.ofDays(7);

    private final ResultView view;
    private final AlertCourses courses;
    private Object version = "";
    private List<Alert> active = List.of();
    private List<Alert> weekAgo = List.of();
    private boolean reachesBack;

    public AlertBoard(ResultView view) {
        this.view = view;
        courses = new AlertCourses(view);
    }

    private void refresh() {
        Instant now = Instant.now();
        Object current = List.of(view.positions(Catalogue.ALERTS), now.truncatedTo(ChronoUnit.HOURS));
        if (current.equals(version)) {
            return;
        }
        Instant then = now.minus(WEEK);
        List<Alert> found = new ArrayList<>();
        List<Alert> earlier = new ArrayList<>();
        view.each(Catalogue.ALERTS, alert -> {
            // An alert with one message, which is not active, has never been.
            if (AlertOrder.isActive(alert) || alert.getSequence() > 1) {
                Optional<AlertCourse.Step> step = courses.of(alert).at(then);
                reachesBack |= step.isPresent();
                step.filter(AlertCourse.Step::isActive)
                        .ifPresent(was -> earlier.add(Alert.newBuilder(alert)
                                .setState(AlertState.ACTIVE)
                                .setSeverity(was.severity())
                                .build()));
            }
            if (AlertOrder.isActive(alert)) {
                found.add(alert);
            }
        });
        view.scan(Catalogue.LOADS, "", "", first -> {
            reachesBack |= first.getAt().isBefore(then) && first.getState() == LoadState.LOADED;
            return !reachesBack && first.getAt().isBefore(then);
        });
        active = found;
        weekAgo = earlier;
        version = current;
    }

    synchronized List<Alert> active() {
        refresh();
        return active;
    }

    /** By the journal. Empty if the service had no data then. */
    synchronized Optional<List<Alert>> activeAWeekAgo() {
        refresh();
        return Optional.of(weekAgo).filter(same -> reachesBack);
    }

    /** Those that have not run out. */
    List<Mute> mutes() {
        return view.results().all(Catalogue.MUTES, "").stream()
                .filter(mute -> !mute.getUntil().isBefore(LocalDate.now(ZoneOffset.UTC)))
                .toList();
    }

    /** An alert with its notes, and with its acknowledgement and its mute if those hold. */
    ObjectNode withResponses(Alert alert) {
        ObjectNode row = Rows.of(alert);
        AlertCourse course = courses.of(alert);
        courses.acknowledgementOf(alert).ifPresent(latest -> {
            row.putArray("notes")
                    .addAll(AlertCourses.notesOf(latest).stream().map(Rows::of).toList());
            if (course.isCoveredBy(latest, alert)) {
                row.set("acknowledgement", Rows.of(latest));
            }
        });
        view.results().all(Catalogue.MUTES, Keys.prefix(alert.getRegion())).stream()
                .filter(mute -> course.isMutedBy(mute, alert, Instant.now(), courses::forerunners))
                .findFirst()
                .ifPresent(mute -> row.set("mute", Rows.of(mute)));
        return row;
    }
}
