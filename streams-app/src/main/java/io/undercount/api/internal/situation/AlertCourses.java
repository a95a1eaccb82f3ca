package io.undercount.api.internal.situation;

import io.undercount.analysis.findings.internal.AlertNews;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Alert;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.internal.AlertCourse;
import java.util.List;

/** The courses of alerts, from the journal, which has those of all partitions. */
public record AlertCourses(ResultView view) {
    AlertCourse of(Alert alert) {
        AlertCourse course = new AlertCourse();
        view.journal().messagesOf(alert.getAlertId()).forEach(message -> course.add(message.value(), message.sentAt()));
        return course;
    }

    /** Those of an alert's region that may have told of the same event before it. */
    public List<AlertCourse> forerunners(Alert alert) {
        return AlertCourse.rulesBefore(alert).stream()
                .flatMap(rule -> view.results().all(Catalogue.ALERTS, Keys.prefix(rule, alert.getRegion())).stream())
                .filter(other -> AlertNews.overlap(other, alert))
                .map(this::of)
                .toList();
    }
}
