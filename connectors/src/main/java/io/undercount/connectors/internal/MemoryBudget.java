package io.undercount.connectors.internal;

import io.undercount.connectors.UnreadableInputException;
import io.undercount.schemas.internal.HeapShare;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The heap that all files being read may hold together. A file waits for others to finish, or is refused. */
public final class MemoryBudget {
    /** The rest of the heap is for analysis, Kafka and the collector's elbow room. */
    public static final MemoryBudget SHARED = new MemoryBudget(HeapShare.FILES.bytes(), Duration.ofSeconds(30));

    private static final int MEGABYTE = 1 << 20;

    private final int megabytes;
    private final Duration patience;
    private final Semaphore free;

    /** A file has several leases, all on one thread, and must not wait for its own. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<AtomicInteger> heldByThread = ThreadLocal.withInitial(AtomicInteger::new);

    /** Other files hold the memory. The same file can be sent again later. */
    public static final class BusyException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        BusyException(String file) {
            super(file + ": other files are taking the memory that it needs; send it again later");
        }
    }

    public MemoryBudget(long bytes, Duration patience) {
        this.patience = patience;
        megabytes = (int) Math.min(Integer.MAX_VALUE, bytes / MEGABYTE);
        free = new Semaphore(megabytes);
    }

    public Lease lease(String file) {
        return new Lease(file);
    }

    /** One part's share of the budget, for one file. It can be used again after it has been closed. */
    public final class Lease implements AutoCloseable {
        private final String file;
        private final AtomicInteger withOwnOthers = heldByThread.get();
        private int held;

        private Lease(String file) {
            this.file = file;
        }

        /**
         * Returns once the lease is of at least this size, which is rounded down to whole megabytes.
         *
         * @throws UnreadableInputException if the whole budget is too small
         * @throws BusyException if others do not give enough back in time
         */
        public void growTo(long bytes) {
            long wanted = bytes / MEGABYTE;
            long inAll = wanted - held + withOwnOthers.get();
            if (inAll > megabytes) {
                throw new UnreadableInputException(
                        file,
                        String.format(
                                Locale.ROOT,
                                "reading it takes over %,d MB of memory, and files may take %,d MB, a third of the heap; "
                                        + "split it, save it as CSV, or raise -Xmx in JAVA_OPTS",
                                inAll,
                                megabytes));
            }
            if (wanted > held) {
                acquire((int) wanted - held);
                withOwnOthers.addAndGet((int) wanted - held);
                held = (int) wanted;
            }
        }

        private void acquire(int more) {
            try {
                if (!free.tryAcquire(more, patience.toMillis(), TimeUnit.MILLISECONDS)) {
                    throw new BusyException(file);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new BusyException(file);
            }
        }

        @Override
        public void close() {
            free.release(held);
            withOwnOthers.addAndGet(-held);
            held = 0;
        }
    }
}
