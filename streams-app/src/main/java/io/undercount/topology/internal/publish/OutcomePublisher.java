package io.undercount.topology.internal.publish;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.RetryingCodec;
import io.undercount.topology.internal.StageMetrics;
import io.undercount.topology.internal.store.SentAlertStore;
import io.undercount.topology.internal.store.SentRowStore;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes a subject's outcome job by job. All that a job sends is encoded before any of it is sent, so a job is
 * published whole or not at all, and one that fails raises an alert and holds up no other.
 */
public final class OutcomePublisher {
    private static final Logger LOG = LoggerFactory.getLogger(OutcomePublisher.class);

    private final SentRowStore sentRows;
    private final RowPublisher rows;
    private final AlertPublisher alerts;
    private final StageMetrics metrics;

    public OutcomePublisher(
            ProcessingContext context,
            RetryingCodec codec,
            Timeliness timeliness,
            StageMetrics metrics,
            BiConsumer<String, Outgoing> out) {
        this.metrics = metrics;
        sentRows = new SentRowStore(context);
        rows = new RowPublisher(sentRows, new Encoder(codec), out);
        alerts = new AlertPublisher(new SentAlertStore(context), new Encoder(codec), timeliness, out);
    }

    /** Returns whether it sent an alert. */
    public boolean publish(Outcome outcome, Cause cause, LocalDate today) {
        Subject subject = outcome.subject();
        Map<String, Map<SentRowStore.Page, SentRowStore.Digests>> sent =
                outcome.isPartial() ? Map.of() : sentRows.of(subject);
        AlertPublisher.Round round = alerts.round(outcome, cause, today);
        // The jobs that have run come first, since they take over what format 1 sent.
        Set<String> jobs = new LinkedHashSet<>(outcome.findings().keySet());
        jobs.addAll(new TreeSet<>(sent.keySet()));
        jobs.addAll(new TreeSet<>(round.jobs()));
        for (String job : jobs) {
            if (outcome.overrules(job)) {
                JobResult result = outcome.findings().getOrDefault(job, JobResult.NONE);
                send(outcome, job, () -> {
                    List<Runnable> steps = rows.prepare(subject, job, result, sent);
                    steps.addAll(round.prepare(job, result));
                    return steps;
                });
            }
        }
        Map.copyOf(outcome.failures()).forEach((job, fault) -> {
            LOG.error("The analysis '{}' of {} has failed; its results stay as they were", job, subject.key(), fault);
            metrics.countFailure();
            send(outcome, job, () -> round.prepareFailure(job, fault));
        });
        return round.hasAlerted();
    }

    /** The steps run outside the guard, since what Kafka Streams throws from them is its own to handle. */
    private static void send(Outcome outcome, String job, Supplier<List<Runnable>> preparation) {
        List<Runnable> steps = List.of();
        try {
            steps = preparation.get();
        } catch (RuntimeException e) {
            outcome.fail(job, e);
        }
        steps.forEach(Runnable::run);
    }
}
