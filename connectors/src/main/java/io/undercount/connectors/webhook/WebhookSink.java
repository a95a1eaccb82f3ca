package io.undercount.connectors.webhook;

import io.undercount.avro.Alert;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.connectors.internal.DeliveryState;
import io.undercount.schemas.Catalogue;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.OffsetMetadataTooLarge;

/**
 * Posts the alerts topic to one webhook: at least once, and each alert's messages in order. Whoever has been told of an
 * alert is told how it goes on, even if it no longer passes the filters. Restated and muted messages are not posted.
 */
public final class WebhookSink {
    private static final Duration POLL = Duration.ofMillis(250);

    /** A new webhook is not sent what is older. */
    private static final Duration FIRST_LOOK_BACK = Duration.ofDays(1);

    private final Webhook webhook;
    private final Consumer<String, byte[]> consumer;
    private final Function<byte[], Optional<Alert>> decoder;
    private final Delivery delivery;
    private final Map<TopicPartition, OffsetAndMetadata> delivered = new HashMap<>();
    private final Map<TopicPartition, Optional<FollowedAlerts>> followedBefore = new HashMap<>();
    private final Map<TopicPartition, Set<String>> wanted = new HashMap<>();
    private final Instant oldest = Instant.now().minus(FIRST_LOOK_BACK);
    private final AlertContext context;
    private Receiver receiver;
    private Burst burst = new Burst();
    private boolean reassigned;

    /** The consumer must read committed records, in a group that is this webhook's own. */
    public WebhookSink(
            Webhook webhook,
            Consumer<String, byte[]> consumer,
            Function<byte[], Optional<Alert>> decoder,
            Runnable onFailure) {
        this(webhook, consumer, decoder, onFailure, AlertContext.NONE);
    }

    /** The same, with links and mutes. Their class is internal, and may change. */
    public WebhookSink(
            Webhook webhook,
            Consumer<String, byte[]> consumer,
            Function<byte[], Optional<Alert>> decoder,
            Runnable onFailure,
            AlertContext context) {
        this(webhook, consumer, decoder, new DeliveryState(onFailure), context);
    }

    /** The same, with metrics. Their class is internal too. */
    public WebhookSink(
            Webhook webhook,
            Consumer<String, byte[]> consumer,
            Function<byte[], Optional<Alert>> decoder,
            DeliveryState state,
            AlertContext context) {
        this.webhook = webhook;
        this.consumer = consumer;
        this.decoder = decoder;
        delivery = new Delivery(webhook, context, state, this::await);
        this.context = context;
        receiver = new Receiver(webhook, context);
    }

    /** Until the thread is interrupted, or Kafka fails. */
    public void run() throws InterruptedException {
        consumer.subscribe(List.of(Catalogue.ALERTS.topic().name()), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                reassigned = true;
            }

            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                reassigned = true;
            }
        });
        while (true) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                if (!reassigned) {
                    take(record);
                }
            }
            if (reassigned) {
                startAgain();
            } else if (burst.isOver()) {
                post();
            }
        }
    }

    /** What has been delivered is read again, to learn what the receiver knows. */
    private void startAgain() {
        reassigned = false;
        receiver = new Receiver(webhook, context);
        burst = new Burst();
        followedBefore.clear();
        wanted.clear();
        Set<TopicPartition> partitions = consumer.assignment();
        if (!partitions.isEmpty()) {
            delivered.putAll(consumer.committed(partitions));
            consumer.seekToBeginning(partitions);
        }
    }

    private void take(ConsumerRecord<String, byte[]> record) throws InterruptedException {
        Notice notice = Optional.ofNullable(record.value())
                .flatMap(decoder)
                .map(alert -> new Notice(alert, Instant.ofEpochMilli(record.timestamp())))
                .orElse(null);
        if (notice == null) {
            return;
        }
        String id = notice.alert().getAlertId();
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        OffsetAndMetadata next = delivered.get(partition);

        boolean awaited = burst.has(id);
        boolean due = next == null ? !notice.raised().isBefore(oldest) : record.offset() >= next.offset();
        if (!isFor(notice, awaited, wasFollowed(id, partition, record.offset()))) {
            if (due) {
                holdBack(notice, partition, record.offset());
            }
            return;
        }
        wanted.computeIfAbsent(partition, unused -> new HashSet<>()).add(id);
        if (!awaited && (!due || record.headers().lastHeader(Catalogue.RESTATED_HEADER) != null)) {
            receiver.tell(notice);
        } else if (awaited || receiver.isNews(notice)) {
            if (next == null) {
                commit(Map.of(partition, new OffsetAndMetadata(record.offset())));
            }
            burst.add(notice, partition, record.offset());
            if (!webhook.digests()) {
                post();
            }
        }
    }

    /** Its offset records that it was muted, which a later change of the mutes must not undo. */
    private void holdBack(Notice notice, TopicPartition partition, long offset) throws InterruptedException {
        if (!context.mutes().apply(notice.alert().getRegion()).isEmpty()) {
            burst.pass(partition, offset);
            if (burst.notices().isEmpty()) {
                post();
            }
        }
    }

    /** What was stored of an alert holds, whatever today's mutes and filters say. */
    private boolean isFor(Notice notice, boolean awaited, Optional<Boolean> followed) {
        boolean wants = receiver.wants(notice, awaited || followed.orElse(false));
        if (followed.isEmpty() || !notice.step().isActive()) {
            return wants;
        }
        return followed.get() && (wants || !receiver.follows(notice.alert().getAlertId()));
    }

    /** Whether the receiver knew an alert as active at the last commit. Empty for a later message, or if that was not stored. */
    private Optional<Boolean> wasFollowed(String id, TopicPartition partition, long offset) {
        OffsetAndMetadata next = delivered.get(partition);
        return next == null || offset >= next.offset()
                ? Optional.empty()
                : followedBefore
                        .computeIfAbsent(partition, unused -> FollowedAlerts.in(next.metadata()))
                        .map(alerts -> alerts.has(id));
    }

    private void post() throws InterruptedException {
        // An alert may have changed back within the burst.
        List<Notice> news = burst.notices().stream().filter(receiver::isNews).toList();
        if (news.isEmpty() || delivery.send(news, receiver::tell)) {
            commit(burst.offsets());
            burst = new Burst();
            if (!news.isEmpty()) {
                await(delivery.pace());
            }
        }
    }

    /** Polling keeps this consumer in its group. After a rebalance it gives false, and all is read again. */
    private boolean await(Duration wait) {
        consumer.pause(consumer.assignment());
        for (Instant end = Instant.now().plus(wait); Instant.now().isBefore(end); ) {
            consumer.poll(POLL);
        }
        consumer.resume(consumer.assignment());
        return !reassigned;
    }

    private void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        Map<TopicPartition, OffsetAndMetadata> noted = new HashMap<>();
        offsets.forEach((partition, next) -> {
            Set<String> ids = wanted.getOrDefault(partition, Set.of());
            noted.put(
                    partition,
                    new OffsetAndMetadata(
                            next.offset(),
                            FollowedAlerts.metadataOf(
                                    ids.stream().filter(receiver::follows).toList())));
        });
        try {
            consumer.commitSync(noted);
        } catch (OffsetMetadataTooLarge e) {
            consumer.commitSync(offsets);
        }
        delivered.putAll(noted);
    }

    /** What its consumer must be set to. One record a poll, since each may take a slow call. */
    public static Map<String, Object> consumerConfig(String group) {
        return Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                group,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                1,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest");
    }
}
