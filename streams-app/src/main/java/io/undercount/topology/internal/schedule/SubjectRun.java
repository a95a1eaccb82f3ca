package io.undercount.topology.internal.schedule;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Job;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.SeriesKey;
import io.undercount.analysis.internal.SubjectData;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.publish.JobResult;
import io.undercount.topology.internal.publish.Outcome;
import io.undercount.topology.internal.store.ContributionStore;
import io.undercount.topology.internal.store.ReportStore;
import io.undercount.topology.internal.store.SentRowStore;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The jobs that are due for one subject, with all that they read. Once it is loaded, it can run on any thread. */
final class SubjectRun {
    /** About what can be analysed in a turn. */
    private static final int LIGHT_BYTES = 1 << 20;

    private final Methods methods;
    private final long fingerprint;
    private final List<Job> jobs;
    private final Outcome outcome;
    private final SortedMap<String, byte[]> chunks = new TreeMap<>();
    private final SortedMap<String, byte[]> contributions = new TreeMap<>();

    /** Without {@code changed} series, all jobs are due. */
    SubjectRun(
            Methods methods, long fingerprint, Subject subject, Optional<Set<SeriesKey>> changed, SentRowStore sent) {
        this.fingerprint = fingerprint;
        this.methods = methods;
        jobs = methods.jobs(subject).stream()
                .filter(job -> changed.isEmpty() || changed.get().stream().anyMatch(job.reads()))
                .toList();
        outcome =
                new Outcome(subject, sent.of(subject), new LinkedHashMap<>(), new LinkedHashMap<>(), changed.isEmpty());
    }

    /** Returns false if a contribution is still arriving, whose last part will make the subject due again. */
    boolean load(ReportStore reports, ContributionStore contributed) {
        try {
            chunks.putAll(reports.of(
                    outcome.subject(),
                    series -> jobs.stream().anyMatch(job -> job.reads().test(series))));
        } catch (IllegalStateException | LargeValues.IncompleteException e) {
            failAll(e);
        }
        try {
            contributions.putAll(contributed.to(outcome.subject()));
        } catch (LargeValues.IncompleteException e) {
            return false;
        } catch (IllegalStateException e) {
            failAll(e);
        }
        return true;
    }

    private void failAll(Throwable fault) {
        jobs.forEach(job -> outcome.fail(job.id(), fault));
    }

    boolean isHeavy() {
        return outcome.subject().kind() == Subject.Kind.SCENARIO
                || Stream.concat(chunks.values().stream(), contributions.values().stream())
                                .mapToLong(bytes -> bytes.length)
                                .sum()
                        > LIGHT_BYTES;
    }

    Outcome run(LocalDate today) {
        if (outcome.failures().isEmpty()) {
            try {
                Dossier dossier = new Dossier(outcome.subject(), new TreeMap<>(), contributions);
                chunks.forEach((name, bytes) -> dossier.chunks().put(name, Chunk.fromBytes(bytes)));
                SubjectData data = methods.data(dossier, today);
                jobs.forEach(job -> run(job, data));
            } catch (RuntimeException e) {
                failAll(e);
            }
        }
        return outcome;
    }

    private void run(Job job, SubjectData data) {
        Findings findings = new Findings(Catalogue.KINDS);
        try {
            job.work().accept(data, findings);
            outcome.findings()
                    .put(
                            job.id(),
                            new JobResult(findings, outcome.sent().getOrDefault(job.id(), Map.of()), fingerprint));
        } catch (RuntimeException | StackOverflowError | AssertionError e) {
            outcome.fail(job.id(), e);
        }
    }
}
