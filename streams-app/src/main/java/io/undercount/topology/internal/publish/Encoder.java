package io.undercount.topology.internal.publish;

import io.undercount.schemas.Topic;
import io.undercount.topology.internal.RetryingCodec;
import org.apache.avro.specific.SpecificRecord;

/** Encodes results, and refuses one that Kafka would refuse. Kafka's own refusal would come too late to contain. */
record Encoder(RetryingCodec codec) {
    private static final int MOST_BYTES = 900_000;

    byte[] encode(Topic<?> topic, SpecificRecord row) {
        byte[] wire = codec.encode(topic, row);
        if (wire.length > MOST_BYTES) {
            throw new IllegalStateException("a row of " + topic.name() + " takes " + wire.length + " bytes");
        }
        return wire;
    }
}
