package io.undercount.topology;

import io.undercount.topology.internal.LeaderTask;

/**
 * Work that one instance does for all.
 *
 * @deprecated The service has its own, internal class for this.
 */
@Deprecated
public final class Duty implements AutoCloseable {
    private final LeaderTask task;

    /** The work is interrupted when it passes to another instance. */
    public Duty(Cluster cluster, String name, Chore.Work work) {
        task = new LeaderTask(cluster, name, work::run);
    }

    @Override
    public void close() {
        task.close();
    }
}
