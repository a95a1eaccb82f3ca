package io.undercount.topology.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.internal.methods.silence.SilentSeries;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Severity;
import io.undercount.schemas.Keys;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import io.undercount.topology.ServiceException;
import io.undercount.topology.internal.LargeValues;
import java.time.LocalDate;
import java.util.Set;

/** The alert that a job has failed. It is the service's own, so {@code analyze} has no such alert, and fails instead. */
final class FailureAlert {
    private static final String FAILED = "analysis-failed";
    private static final int MOST_CAUSE_CHARS = 300;

    private FailureAlert() {}

    static String idOf(Subject subject, String job) {
        return Keys.of(AlertRule.DATA_QUALITY, nameOf(subject), job, FAILED);
    }

    /** A worker's pseudonym stays off the alerts topic. */
    private static String nameOf(Subject subject) {
        return subject.kind() == Subject.Kind.CASE
                ? "case-" + Long.toHexString(LargeValues.digest(subject.name().getBytes(UTF_8)))
                : subject.name();
    }

    static Alert of(Subject subject, String job, Throwable fault, LocalDate today) {
        String cause = ServiceException.rootMessage(fault);
        Message summary = Code.ANALYSIS_FAILED.with(
                nameOf(subject), job, cause.substring(0, Math.min(cause.length(), MOST_CAUSE_CHARS)));
        String region = Set.of(Subject.Kind.REGION, Subject.Kind.TOTALS, Subject.Kind.OUTLOOK, Subject.Kind.SIBLINGS)
                        .contains(subject.kind())
                ? subject.name()
                : SilentSeries.MANY_REGIONS;
        Alert alert = new AlertDraft(AlertRule.DATA_QUALITY, region, job, today)
                .until(today, true)
                .build(Severity.WARNING, false, summary);
        alert.setAlertId(idOf(subject, job));
        return alert;
    }

    static boolean is(Alert alert) {
        return alert.getAlertId().endsWith("/" + FAILED);
    }

    static Alert resolved(Alert failure) {
        return failure.getState() != AlertState.ACTIVE
                ? failure
                : Reasons.summarise(
                        Alert.newBuilder(failure).setState(AlertState.RESOLVED).build(),
                        Code.ANALYSIS_SUCCEEDED.with(Reasons.summaryOf(failure)));
    }
}
