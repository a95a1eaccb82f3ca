package io.undercount.topology.internal;

import io.undercount.topology.ServiceException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work on a thread of its own, beside the topology. If it fails, it starts again after a pause. */
public final class BackgroundTask implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BackgroundTask.class);
    private static final long PAUSE_MS = 5_000;

    private final Thread thread;
    private volatile boolean stopping;

    /** Runs until it is interrupted. */
    @FunctionalInterface
    public interface Work {
        void run() throws InterruptedException;
    }

    public BackgroundTask(String name, Work work) {
        thread = new Thread(
                () -> {
                    while (!stopping) {
                        try {
                            work.run();
                        } catch (InterruptedException | RuntimeException e) {
                            if (!stopping) {
                                LOG.warn("Restarting {}: {}", name, ServiceException.rootMessage(e));
                                Utils.sleep(PAUSE_MS);
                            }
                        }
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    /** Closes a client even though its task has been interrupted, so that it leaves its group in good order. */
    public static void release(@Nullable AutoCloseable client) {
        Thread.interrupted();
        Utils.closeQuietly(client, "a client");
    }

    @Override
    public void close() {
        stopping = true;
        thread.interrupt();
        try {
            thread.join(5_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
