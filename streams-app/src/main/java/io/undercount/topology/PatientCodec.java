package io.undercount.topology;

import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.TopicCodec;
import io.undercount.topology.internal.RetryingCodec;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;

/** A codec that waits out a registry's outage. The released methods that take or give one keep this name for {@link RetryingCodec}. */
public final class PatientCodec {
    private final RetryingCodec codec;

    /** Once {@code stopping} is true, an outage is thrown as a {@link ServiceException}. */
    public PatientCodec(TopicCodec codec, BooleanSupplier stopping) {
        this.codec = new RetryingCodec(codec, stopping);
    }

    /** The class is internal, and may change. */
    public RetryingCodec retrying() {
        return codec;
    }

    public byte[] encode(Topic<?> topic, SpecificRecord record) {
        return codec.encode(topic, record);
    }

    public <V extends SpecificRecord> V decode(Topic<V> topic, byte[] bytes) {
        return codec.decode(topic, bytes);
    }

    /** For a record whose headers may name its schema. */
    public <V extends SpecificRecord> V decode(Topic<V> topic, Headers headers, byte[] bytes) {
        return codec.decode(topic, headers, bytes);
    }
}
