package io.undercount.topology.internal.publish;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.findings.internal.AlertNews;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Reasons;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.store.SentAlertStore;
import io.undercount.topology.internal.store.SentRowStore;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends a subject's alerts when they change, numbers their messages, and withdraws those that have lost their grounds. */
final class AlertPublisher {
    private static final Topic<Alert> TOPIC = Catalogue.ALERTS.topic();

    private final SentAlertStore store;
    private final Encoder encoder;
    private final Timeliness timeliness;
    private final BiConsumer<String, Outgoing> out;

    AlertPublisher(SentAlertStore store, Encoder encoder, Timeliness timeliness, BiConsumer<String, Outgoing> out) {
        this.store = store;
        this.encoder = encoder;
        this.timeliness = timeliness;
        this.out = out;
    }

    Round round(Outcome outcome, Cause cause, LocalDate today) {
        return new Round(outcome, cause, today);
    }

    /** What is left keeps the alert's sequence, in case the region is reported again. */
    private static Alert erased(Alert alert) {
        return Reasons.summarise(
                Alert.newBuilder(alert)
                        .setState(AlertState.RETRACTED)
                        .setEvidence(Map.of())
                        .build(),
                Code.ERASED.with());
    }

    /** Only the end of an active alert is worth a page. */
    private static List<String> erasureMarks(Alert alert) {
        return alert.getState() == AlertState.ACTIVE
                ? List.of(Catalogue.ERASED_HEADER)
                : List.of(Catalogue.ERASED_HEADER, Catalogue.RESTATED_HEADER);
    }

    /** One subject's alerts. Its methods encode what has changed, which may fail, and return the steps that send it. */
    final class Round {
        private final Subject subject;
        private final Cause cause;
        private final LocalDate today;

        /** Of a partial outcome, only those that it names. */
        private final Map<String, SentAlertStore.Sent> sent;

        private final Map<String, Alert> decoded = new HashMap<>();
        private final Map<String, Alert> allFound = new HashMap<>();
        private boolean alerted;

        private Round(Outcome outcome, Cause cause, LocalDate today) {
            subject = outcome.subject();
            this.cause = cause;
            this.today = today;
            sent = outcome.isPartial()
                    ? new LinkedHashMap<>()
                    : store.of(subject).under("");
            if (outcome.isPartial()) {
                outcome.findings()
                        .values()
                        .forEach(result -> Stream.concat(
                                        result.alerts.stream().map(Alert::getAlertId), result.removedAlerts.stream())
                                .forEach(this::lookUp));
            }
        }

        private void lookUp(String id) {
            sent.computeIfAbsent(id, store.of(subject)::get);
        }

        Set<String> jobs() {
            return sent.values().stream().map(SentAlertStore.Sent::job).collect(Collectors.toSet());
        }

        boolean hasAlerted() {
            return alerted;
        }

        /** The alerts that a job has found, and the withdrawal of those that no longer hold. */
        List<Runnable> prepare(String job, JobResult result) {
            List<Alert> found = result.alerts;
            found.forEach(alert -> allFound.put(alert.getAlertId(), alert));
            AlertNews news = new AlertNews(
                    sentBy(Set.copyOf(List.of(job, SentRowStore.NO_JOB))), allFound.values(), timeliness, today);
            List<Runnable> steps = new ArrayList<>();
            found.forEach(alert -> addIfChanged(job, alert, marks(alert, news), steps));
            for (Alert gone : sentBy(Set.of(job))) {
                boolean holds = allFound.containsKey(gone.getAlertId())
                        || (result.partial && !result.removedAlerts.contains(gone.getAlertId()));
                if (holds || (gone.getState() == AlertState.RETRACTED && cause != Cause.ERASURE)) {
                    continue;
                }
                if (cause == Cause.ERASURE) {
                    addIfChanged(job, erased(gone), erasureMarks(gone), steps);
                } else {
                    Alert last = FailureAlert.is(gone) ? FailureAlert.resolved(gone) : news.withdrawn(gone);
                    addIfChanged(job, last, marks(last, news), steps);
                }
            }
            return steps;
        }

        private List<String> marks(Alert message, AlertNews news) {
            return cause == Cause.REANALYSIS && !news.isNews(message) ? List.of(Catalogue.RESTATED_HEADER) : List.of();
        }

        /** A job that fails again is no news. */
        List<Runnable> prepareFailure(String job, Throwable fault) {
            lookUp(FailureAlert.idOf(subject, job));
            Alert last = last(FailureAlert.idOf(subject, job));
            List<Runnable> steps = new ArrayList<>();
            if (last == null || last.getState() != AlertState.ACTIVE) {
                addIfChanged(job, FailureAlert.of(subject, job, fault, today), List.of(), steps);
            }
            return steps;
        }

        private List<Alert> sentBy(Set<String> jobs) {
            return sent.entrySet().stream()
                    .filter(entry -> jobs.contains(entry.getValue().job()))
                    .map(entry -> requireNonNull(last(entry.getKey())))
                    .toList();
        }

        private @Nullable Alert last(String id) {
            SentAlertStore.Sent stored = sent.get(id);
            return stored == null
                    ? null
                    : decoded.computeIfAbsent(id, same -> encoder.codec().decode(TOPIC, stored.wire()));
        }

        private void addIfChanged(String job, Alert alert, List<String> marks, List<Runnable> steps) {
            String id = alert.getAlertId();
            Alert last = last(id);
            alert.setSequence(last == null ? 0 : last.getSequence());
            if (!alert.equals(last)) {
                alert.setSequence(alert.getSequence() + 1);
                byte[] wire = encoder.encode(TOPIC, alert);
                steps.add(() -> {
                    store.put(subject, id, new SentAlertStore.Sent(wire, job));
                    out.accept(id, new Outgoing(TOPIC.name(), wire, marks));
                    alerted = true;
                });
            } else if (!requireNonNull(sent.get(id)).job().equals(job)) {
                steps.add(() -> store.put(
                        subject,
                        id,
                        new SentAlertStore.Sent(requireNonNull(sent.get(id)).wire(), job)));
            }
        }
    }
}
