package io.undercount.connectors.webhook;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Messages that wait to be posted together. Of each alert, only the latest is kept. */
final class Burst {
    private static final Duration QUIET = Duration.ofSeconds(3);
    private static final Duration LONGEST = Duration.ofMinutes(1);
    private static final int MOST_ALERTS = 1_000;

    private final Map<String, Notice> latest = new LinkedHashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
    private Instant began = Instant.MAX;
    private Instant grew = Instant.MAX;

    void add(Notice notice, TopicPartition partition, long offset) {
        grew = Instant.now();
        began = latest.isEmpty() ? grew : began;
        latest.put(notice.alert().getAlertId(), notice);
        pass(partition, offset);
    }

    /** For a message that is not to be posted, too. */
    void pass(TopicPartition partition, long offset) {
        next.put(partition, new OffsetAndMetadata(offset + 1));
    }

    boolean has(String alertId) {
        return latest.containsKey(alertId);
    }

    boolean isOver() {
        Instant now = Instant.now();
        return latest.size() >= MOST_ALERTS || grew.isBefore(now.minus(QUIET)) || began.isBefore(now.minus(LONGEST));
    }

    Collection<Notice> notices() {
        return latest.values();
    }

    /** What to commit once it has been posted. */
    Map<TopicPartition, OffsetAndMetadata> offsets() {
        return next;
    }
}
