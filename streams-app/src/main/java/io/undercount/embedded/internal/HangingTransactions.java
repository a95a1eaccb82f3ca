package io.undercount.embedded.internal;

import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import io.undercount.topology.internal.BackgroundTask;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds transactions that the coordinator has finished, but that a partition still has open. A release that started its broker too
 * soon after a crash could leave one, and nothing behind it is ever read.
 */
public final class HangingTransactions {
    /** A coordinator that has only just started lists no transactions. */
    private static final Duration AFTER_START = Duration.ofSeconds(20);

    private static final List<TransactionState> UNFINISHED = List.of(
            TransactionState.ONGOING,
            TransactionState.PREPARE_COMMIT,
            TransactionState.PREPARE_ABORT,
            TransactionState.PREPARE_EPOCH_FENCE);

    private record Open(TopicPartition partition, long producer, long since) {}

    private HangingTransactions() {}

    /** Looks once, and then rests. Whether to commit or to abort is no longer known, so the folder is refused. */
    public static AutoCloseable watch(Admin admin, Consumer<ServiceException> refusal) {
        return new BackgroundTask("hanging-transactions", () -> look(admin, refusal));
    }

    private static void look(Admin admin, Consumer<ServiceException> refusal) throws InterruptedException {
        Thread.sleep(AFTER_START.toMillis());
        Set<String> hanging = partitions(admin);
        if (!hanging.isEmpty()) {
            refusal.accept(
                    new ServiceException(
                            "a crash has left a transaction open for good in " + String.join(", ", hanging)
                                    + ", so no later result could be read. Restore the data folder from a backup, or start on an empty one and load the files again"));
        }
        Thread.sleep(Long.MAX_VALUE);
    }

    public static Set<String> partitions(Admin admin) {
        Set<String> topics = Cluster.answer(
                admin.listTopics(new ListTopicsOptions().listInternal(true)).names(), "list the topics");
        List<TopicPartition> all = Topics.partitionsOf(admin, topics);
        Set<Open> before = open(admin, all);
        Set<Long> unfinished = Cluster.answer(
                        admin.listTransactions(new ListTransactionsOptions().filterStates(UNFINISHED))
                                .all(),
                        "list the transactions")
                .stream()
                .map(TransactionListing::producerId)
                .collect(Collectors.toSet());
        // One that was open before and after the list was made must be on it.
        return open(admin, all).stream()
                .filter(open -> before.contains(open) && !unfinished.contains(open.producer()))
                .map(open -> open.partition().toString())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<Open> open(Admin admin, List<TopicPartition> partitions) {
        Set<Open> open = new HashSet<>();
        Cluster.answer(admin.describeProducers(partitions).all(), "describe the producers")
                .forEach((partition, state) -> state.activeProducers()
                        .forEach(producer -> producer.currentTransactionStartOffset()
                                .ifPresent(since -> open.add(new Open(partition, producer.producerId(), since)))));
        return open;
    }
}
