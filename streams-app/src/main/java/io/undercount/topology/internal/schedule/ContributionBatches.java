package io.undercount.topology.internal.schedule;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.SubjectMessage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Keeps a parent from being summed when only some of its children's changes have come, which could raise passing alerts.
 * A task's contributions form a batch until its instance has analysed all that was waiting when the batch began. The task
 * then sends an end mark, and their receivers wait for that. Each stage of a task is a sender of its own.
 */
final class ContributionBatches {
    private static final String HEADER = "batch";

    /** A sender that is silent for so long may have lost its task, and its successor knows nothing of its batch. */
    private static final long SILENCE_MS = 10_000;

    private final int task;
    private final int partitions;
    private final Map<Boolean, Batch> open = new HashMap<>();
    private final Map<String, Receiver> receivers = new HashMap<>();
    private final Map<Integer, Long> lastHeard = new HashMap<>();

    private record Batch(long since, Set<Integer> partitions) {}

    private static final class Receiver {
        private final Set<Integer> awaited = new HashSet<>();

        /** The senders that are half way through one child's contributions. */
        private final Set<Integer> interrupted = new HashSet<>();

        /** Once one batch has ended, it waits for no new ones, or children that never rest would have no sum. */
        private boolean closed;
    }

    ContributionBatches(int task, int partitions) {
        this.task = task;
        this.partitions = partitions;
    }

    private int sender(boolean follower) {
        return 2 * task + (follower ? 1 : 0);
    }

    /** Marks a contribution to a region. {@code more} says that others of the same analysis follow it. */
    void mark(Record<String, Outgoing> contribution, boolean follower, boolean more) {
        open.computeIfAbsent(follower, stage -> new Batch(contribution.timestamp(), new HashSet<>()))
                .partitions()
                .add(SubjectMessage.partitionOf(contribution.key(), partitions));
        contribution
                .headers()
                .add(HEADER, new Packer().number(sender(follower)).flag(more).toBytes());
    }

    /** Hands over the keys of the end marks that are due. */
    void end(InstanceBacklog backlog, Consumer<String> keys) {
        open.entrySet().removeIf(batch -> {
            boolean done = backlog.isDoneUpTo(batch.getValue().since(), batch.getKey());
            if (done) {
                batch.getValue()
                        .partitions()
                        .forEach(partition ->
                                keys.accept(SubjectMessage.batchEndKey(partition, sender(batch.getKey()))));
            }
            return done;
        });
    }

    boolean hasOpen() {
        return !open.isEmpty();
    }

    void received(String subject, Headers headers, long now) {
        Header header = headers.lastHeader(HEADER);
        if (header != null) {
            Unpacker in = new Unpacker(header.value());
            int sender = in.integer();
            Receiver receiver = receivers.computeIfAbsent(subject, unused -> new Receiver());
            lastHeard.put(sender, now);
            if (!receiver.closed) {
                receiver.awaited.add(sender);
            }
            if (in.flag()) {
                receiver.interrupted.add(sender);
            } else {
                receiver.interrupted.remove(sender);
            }
        }
    }

    void ended(int sender) {
        receivers.values().forEach(receiver -> receiver.closed |= receiver.awaited.remove(sender));
    }

    boolean mustWait(String subject, long now) {
        Receiver receiver = receivers.get(subject);
        return receiver != null
                && Stream.concat(receiver.awaited.stream(), receiver.interrupted.stream())
                        .anyMatch(sender -> now - requireNonNull(lastHeard.get(sender)) < SILENCE_MS);
    }

    /** Its analysis has begun. */
    void forget(String subject) {
        receivers.remove(subject);
    }
}
