package io.undercount.connectors.webhook;

import io.undercount.connectors.Digests;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The active alerts of a partition that a receiver has been told of, as the metadata of its offset. Reading the topic again
 * cannot tell them, since the mutes and the filters may have changed.
 */
final class FollowedAlerts {
    private static final String START = "followed:";
    private static final int CHARS_OF_AN_ID = 6;

    /** Brokers keep 4,096 bytes unless they are told otherwise. */
    private static final int MOST_IDS = 650;

    private final Set<String> digests = new HashSet<>();

    private FollowedAlerts() {}

    /** Empty if the metadata do not say. */
    static Optional<FollowedAlerts> in(String metadata) {
        FollowedAlerts alerts = new FollowedAlerts();
        for (int at = START.length(); at + CHARS_OF_AN_ID <= metadata.length(); at += CHARS_OF_AN_ID) {
            alerts.digests.add(metadata.substring(at, at + CHARS_OF_AN_ID));
        }
        return Optional.of(alerts).filter(unused -> metadata.startsWith(START));
    }

    /** Too many are not stored at all. */
    static String metadataOf(Collection<String> ids) {
        return ids.size() > MOST_IDS
                ? ""
                : ids.stream().map(FollowedAlerts::digestOf).collect(Collectors.joining("", START, ""));
    }

    private static String digestOf(String id) {
        return Base64.getEncoder()
                .encodeToString(
                        ByteBuffer.allocate(Long.BYTES).putLong(Digests.of(id)).array())
                .substring(0, CHARS_OF_AN_ID);
    }

    boolean has(String id) {
        return digests.contains(digestOf(id));
    }
}
