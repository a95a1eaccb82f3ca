package io.undercount.connectors.internal;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** How a webhook's delivery stands, for its metrics. */
public final class DeliveryState {
    private final Runnable onFailure;
    private final AtomicLong setAside = new AtomicLong();
    private volatile @Nullable Instant blockedSince;

    public DeliveryState(Runnable onFailure) {
        this.onFailure = onFailure;
    }

    public void failed() {
        onFailure.run();
        blockedSince = requireNonNullElse(blockedSince, Instant.now());
    }

    public void movedOn() {
        blockedSince = null;
    }

    public void setOneAside() {
        setAside.incrementAndGet();
    }

    public long setAside() {
        return setAside.get();
    }

    public long blockedSeconds() {
        Instant since = blockedSince;
        return since == null ? 0 : Duration.between(since, Instant.now()).toSeconds();
    }
}
