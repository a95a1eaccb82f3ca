package io.undercount.topology.internal.schedule;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.Cluster;
import io.undercount.topology.internal.publish.Outcome;
import io.undercount.topology.internal.store.DirtySubjects;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/**
 * One task's analyses that would outlast a turn, such as model fits and the first sums of large parents. They run off the
 * stream thread. A subject stays dirty until its outcome has been published, so after a crash whoever has the task runs it again.
 */
final class BackgroundAnalyses implements AutoCloseable {
    private static final Duration SLOW = Duration.ofSeconds(1);

    private final ExecutorService fits = Executors.newSingleThreadExecutor(job -> new Thread(job, "model-fit"));
    private final ExecutorService regions = Executors.newSingleThreadExecutor(job -> new Thread(job, "heavy-analysis"));
    private final Map<String, Future<Outcome>> running = new HashMap<>();

    /** The subjects whose last analysis was slow, or whose next has proved too large for the stream thread. */
    private final Set<String> heavy = ConcurrentHashMap.newKeySet();

    void start(DirtySubjects.Entry due, Supplier<Outcome> analysis) {
        running.put(
                due.subject,
                (due.is(Subject.Kind.SCENARIO) ? fits : regions).submit(() -> timed(due.subject, analysis)));
    }

    /** Runs an analysis on this thread, and notes whether it was slow. */
    Outcome timed(String subject, Supplier<Outcome> analysis) {
        long start = System.nanoTime();
        Outcome outcome = analysis.get();
        if (System.nanoTime() - start > SLOW.toNanos()) {
            heavy.add(subject);
        } else {
            heavy.remove(subject);
        }
        return outcome;
    }

    void noteHeavy(String subject) {
        heavy.add(subject);
    }

    boolean isHeavy(DirtySubjects.Entry due) {
        return due.is(Subject.Kind.SCENARIO) || heavy.contains(due.subject);
    }

    boolean has(String subject) {
        return running.containsKey(subject);
    }

    /** Whether its analysis is under way, or must wait for another's, since each holds its subject's data in memory. */
    boolean isBusyFor(DirtySubjects.Entry due) {
        Future<?> analysis = running.get(due.subject);
        return analysis != null
                ? !analysis.isDone()
                : heavy.contains(due.subject) && !due.is(Subject.Kind.SCENARIO) && hasRegion();
    }

    private boolean hasRegion() {
        return running.keySet().stream().anyMatch(subject -> !subject.startsWith(Subject.Kind.SCENARIO.name()));
    }

    /** Of an analysis that has ended. */
    Outcome take(String subject) {
        return Cluster.answer(requireNonNull(running.remove(subject)), "analyse " + subject);
    }

    @Override
    public void close() {
        fits.shutdownNow();
        regions.shutdownNow();
    }
}
