package io.undercount.topology.internal.publish;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.UnknownFormatException;
import io.undercount.topology.ServiceException;
import io.undercount.topology.internal.store.SentRowStore;
import java.util.Map;
import java.util.concurrent.CancellationException;

/**
 * What came of the jobs that were run for a subject.
 *
 * @param findings by the ids of the jobs that succeeded
 * @param failures by the ids of the others
 * @param whole whether these are all the subject's jobs, so that whatever another job once sent no longer holds
 * @param checkpoints what they leave for the next analysis
 */
public record Outcome(
        Subject subject,
        Map<String, JobResult> findings,
        Map<String, Throwable> failures,
        boolean whole,
        Checkpoints.Edits checkpoints) {
    /** Notes that a job failed, unless the fault is the service's own, which must stop it. */
    public void fail(String job, Throwable fault) {
        if (fault instanceof UnknownFormatException
                || fault instanceof CancellationException
                || fault instanceof ServiceException) {
            throw (RuntimeException) fault;
        }
        findings.remove(job);
        failures.put(job, fault);
    }

    /** Whether it says only what has changed, so that the rest of what the subject has sent need not be read. */
    boolean isPartial() {
        return !whole && findings.values().stream().allMatch(result -> result.partial);
    }

    /** Whether what a job once sent is to be compared with what it has found now. A failed job's results stay as they were. */
    boolean overrules(String job) {
        boolean gone = job.equals(SentRowStore.NO_JOB) ? failures.isEmpty() : !failures.containsKey(job);
        return findings.containsKey(job) || (whole && gone);
    }
}
