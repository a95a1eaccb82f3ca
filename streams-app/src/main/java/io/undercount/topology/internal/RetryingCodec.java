package io.undercount.topology.internal;

import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.TopicCodec;
import io.undercount.topology.ServiceException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A codec that waits out a registry's outage, since that is no fault of the record in hand. */
public final class RetryingCodec {
    private static final Logger LOG = LoggerFactory.getLogger(RetryingCodec.class);

    private final TopicCodec codec;
    private final BooleanSupplier stopping;
    private final Set<Thread> waiting = ConcurrentHashMap.newKeySet();

    /** Once {@code stopping} is true, an outage is thrown as a {@link ServiceException}. */
    public RetryingCodec(TopicCodec codec, BooleanSupplier stopping) {
        this.codec = codec;
        this.stopping = stopping;
    }

    public byte[] encode(Topic<?> topic, SpecificRecord record) {
        return retried(() -> codec.encode(topic, record));
    }

    public <V extends SpecificRecord> V decode(Topic<V> topic, byte[] bytes) {
        return retried(() -> codec.decode(topic, bytes));
    }

    /** For a record whose headers may name its schema. */
    public <V extends SpecificRecord> V decode(Topic<V> topic, Headers headers, byte[] bytes) {
        return retried(() -> codec.decode(topic, headers, bytes));
    }

    public boolean isWaiting() {
        return !waiting.isEmpty();
    }

    private <T> T retried(Supplier<T> call) {
        try {
            return call.get();
        } catch (RuntimeException e) {
            if (!TopicCodec.isOutage(e)) {
                throw e;
            }
        }
        waiting.add(Thread.currentThread());
        try {
            return retry(call);
        } finally {
            waiting.remove(Thread.currentThread());
        }
    }

    private <T> T retry(Supplier<T> call) {
        for (int failures = 0; ; failures++) {
            try {
                return call.get();
            } catch (RuntimeException e) {
                if (!TopicCodec.isOutage(e)) {
                    throw e;
                }
                if (stopping.getAsBoolean() || Thread.currentThread().isInterrupted()) {
                    throw new ServiceException("stopped while waiting for the registry", e);
                }
                if (failures % 30 == 0) {
                    LOG.warn("Waiting for the registry: {}", ServiceException.rootMessage(e));
                }
                Utils.sleep(Math.min(1000, 50L * (failures + 1)));
            }
        }
    }
}
