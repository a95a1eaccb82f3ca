package io.undercount.api.internal.situation;

import io.undercount.analysis.findings.internal.AlertNews;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Acknowledgement;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.avro.Note;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.internal.AlertCourse;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The courses of alerts, from the journal, which has those of all partitions. */
public record AlertCourses(ResultView view) {
    AlertCourse of(Alert alert) {
        AlertCourse course = new AlertCourse();
        view.journal().messagesOf(alert.getAlertId()).forEach(message -> course.add(message.value(), message.sentAt()));
        return course;
    }

    /** Those of an alert's region that may have told of the same event before it. */
    public List<AlertCourse> forerunners(Alert alert) {
        return overlapping(alert).map(this::of).toList();
    }

    /** Its own, or that of the alert whose place it took when its start moved. */
    Optional<Acknowledgement> acknowledgementOf(Alert alert) {
        return view.find(Catalogue.ACKNOWLEDGEMENTS, alert.getAlertId())
                .or(() -> overlapping(alert)
                        .filter(other ->
                                other.getState() == AlertState.RETRACTED && AlertNews.isSameEvent(other, alert))
                        .flatMap(other -> view.find(Catalogue.ACKNOWLEDGEMENTS, other.getAlertId()).stream())
                        .max(Comparator.comparing(Acknowledgement::getAt)));
    }

    /** Oldest first. */
    static List<Note> notesOf(Acknowledgement latest) {
        return Stream.concat(
                        latest.getEarlier().stream(),
                        Stream.of(new Note(latest.getBy(), latest.getAt(), latest.getNote())))
                .toList();
    }

    private Stream<Alert> overlapping(Alert alert) {
        return AlertCourse.rulesBefore(alert).stream()
                .flatMap(rule -> view.results().all(Catalogue.ALERTS, Keys.prefix(rule, alert.getRegion())).stream())
                .filter(other -> AlertNews.overlap(other, alert));
    }
}
