package io.undercount.topology;

import io.undercount.topology.internal.BackgroundTask;
import org.jspecify.annotations.Nullable;

/**
 * Work on a thread of its own, beside the topology. If it fails, it starts again after a pause.
 *
 * @deprecated The service has its own, internal class for this.
 */
@Deprecated
public final class Chore implements AutoCloseable {
    private final BackgroundTask task;

    /** Runs until it is interrupted. */
    @FunctionalInterface
    public interface Work {
        void run() throws InterruptedException;
    }

    public Chore(String name, Work work) {
        task = new BackgroundTask(name, work::run);
    }

    /** Closes a client even though its thread has been interrupted. */
    public static void release(@Nullable AutoCloseable client) {
        BackgroundTask.release(client);
    }

    @Override
    public void close() {
        task.close();
    }
}
