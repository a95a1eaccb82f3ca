package io.undercount.analysis.internal.engine;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.UnknownFormatException;
import io.undercount.schemas.ResultKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Runs the jobs that a subject's changes make due. The service, {@code analyze} and {@code as_of} all go through here. */
public record Runner(Function<Subject, List<Job>> jobs) {
    /** What the jobs found and how the others failed, by their ids. */
    public record Results(Map<String, Findings> findings, Map<String, Throwable> failures) {
        /** For a caller that has no use for a part. It throws the first failure. */
        public Findings all(List<ResultKind<?>> wanted) {
            for (Throwable failure : failures.values()) {
                throw ExceptionUtils.asRuntimeException(failure);
            }
            Findings all = new Findings(wanted);
            findings.values().forEach(all::addAll);
            return all;
        }
    }

    public List<Job> due(Subject subject, Changes changes) {
        return jobs.apply(subject).stream()
                .filter(job -> changes.touches(job.reads()))
                .toList();
    }

    /** Rows of other kinds than those {@code wanted} may be left out. A job that fails holds up no other. */
    public Results run(SubjectState state, List<ResultKind<?>> wanted) {
        Results results = new Results(new LinkedHashMap<>(), new LinkedHashMap<>());
        for (Job job : due(state.subject(), state.changes())) {
            Findings findings = new Findings(wanted);
            try {
                job.work().accept(state, findings);
                results.findings().put(job.id(), findings);
            } catch (CancellationException | UnknownFormatException notTheJobs) {
                throw notTheJobs;
            } catch (RuntimeException | StackOverflowError | AssertionError e) {
                results.failures().put(job.id(), e);
            }
        }
        return results;
    }
}
