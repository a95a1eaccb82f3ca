package io.undercount.topology.internal.schedule;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.internal.engine.Runner;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.publish.JobResult;
import io.undercount.topology.internal.publish.Outcome;
import io.undercount.topology.internal.store.CheckpointStore;
import io.undercount.topology.internal.store.ContributionStore;
import io.undercount.topology.internal.store.PrefixStore;
import io.undercount.topology.internal.store.ReportStore;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One analysis of a subject: the jobs that its changes make due, on the stores themselves or on a copy of what they read. */
record SubjectRun(
        Runner runner,
        Subject subject,
        Changes changes,
        LocalDate today,
        ReportStore reports,
        ContributionStore contributions,
        CheckpointStore checkpoints) {
    /** About what can be analysed in a turn. */
    private static final int LIGHT_BYTES = 1 << 20;

    /** The subject's jobs read too much for the stream thread. */
    static final class TooHeavyException extends CancellationException {
        private static final long serialVersionUID = 1L;
    }

    /**
     * On the stream thread, reading only what the jobs ask for.
     *
     * @throws TooHeavyException which leaves all as it was
     * @throws LargeValues.IncompleteException if a contribution is still arriving
     */
    Outcome now() {
        AtomicLong bytes = new AtomicLong();
        UnaryOperator<byte[]> counted = value -> {
            if (bytes.addAndGet(value.length) > LIGHT_BYTES) {
                throw new TooHeavyException();
            }
            return value;
        };
        Lookup<byte[]> chunks = reports.of(subject).map(counted);
        Lookup<byte[]> passed = contributions.to(subject).map(counted);
        // All jobs together look for many prefixes, and one scan is cheaper.
        return changes.isAll()
                ? run(Lookup.of(chunks.under("")), Lookup.of(passed.under("")), Lookup.empty())
                : run(chunks, passed, checkpoints.of(subject));
    }

    /**
     * Copies what the jobs read, so that they can run on any thread.
     *
     * @throws LargeValues.IncompleteException if a contribution is still arriving
     */
    Supplier<Outcome> later() {
        List<Job> jobs = runner.due(subject, changes);
        Predicate<String> read =
                name -> jobs.stream().flatMap(job -> job.reads().stream()).anyMatch(name::startsWith);
        try {
            Lookup<byte[]> chunks = Lookup.of(reports.copyOf(subject, read));
            Lookup<byte[]> passed = Lookup.of(contributions.copyOf(subject, read));
            Lookup<byte[]> last = changes.isAll() ? Lookup.empty() : checkpoints.copyOf(subject);
            return () -> run(chunks, passed, last);
        } catch (PrefixStore.TooLargeException e) {
            Outcome outcome = outcome(Checkpoints.after(Lookup.empty()));
            jobs.forEach(job -> outcome.fail(job.id(), e));
            return () -> outcome;
        }
    }

    private Outcome run(Lookup<byte[]> chunks, Lookup<byte[]> passed, Lookup<byte[]> last) {
        Checkpoints next = Checkpoints.after(last);
        if (changes.isAll()) {
            next.clear();
        }
        Runner.Results results = runner.run(
                new SubjectState(subject, chunks.map(Chunk::fromBytes), passed, changes, next, today), Catalogue.KINDS);
        Outcome outcome = outcome(next);
        results.findings().forEach((job, findings) -> outcome.findings().put(job, new JobResult(findings)));
        results.failures().forEach(outcome::fail);
        return outcome;
    }

    private Outcome outcome(Checkpoints next) {
        return new Outcome(subject, new LinkedHashMap<>(), new LinkedHashMap<>(), changes.isAll(), next.edits());
    }
}
