package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Findings;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/**
 * One task's model fits, which run off the stream thread. A scenario stays on the stored agenda until its fit has been
 * published, so after a crash whoever has the task fits it again.
 */
final class Fits implements AutoCloseable {
    private final ExecutorService worker = Executors.newSingleThreadExecutor(job -> new Thread(job, "model-fit"));
    private final Map<String, Future<Optional<Findings>>> running = new HashMap<>();
    private final Map<String, Long> outdated = new HashMap<>();

    void start(String subject, Supplier<Optional<Findings>> fit) {
        running.put(subject, worker.submit(fit::get));
    }

    boolean has(String subject) {
        return running.containsKey(subject);
    }

    boolean isBusyWith(String subject) {
        Future<?> fit = running.get(subject);
        return fit != null && !fit.isDone();
    }

    /** A fit in hand goes on, or a feed that never rests would never get one. */
    void inputChanged(String subject, long ticket) {
        if (has(subject)) {
            outdated.putIfAbsent(subject, ticket);
        }
    }

    /** Of a fit that has ended. */
    Optional<Findings> take(String subject) {
        return Cluster.answer(requireNonNull(running.remove(subject)), "fit " + subject);
    }

    /** The ticket of the first change of input during the fit that was last taken. */
    Optional<Long> ticketForAnother(String subject) {
        return Optional.ofNullable(outdated.remove(subject));
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }
}
