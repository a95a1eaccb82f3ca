package io.undercount.topology;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** A record's value with the topic that it goes to. Null bytes delete the key. */
@SuppressWarnings("ArrayRecordComponent")
record Outgoing(String topic, byte @Nullable [] bytes) {

    static Serde<Outgoing> serde() {
        return Serdes.serdeFrom((topic, outgoing) -> outgoing.bytes(), (topic, bytes) -> new Outgoing(topic, bytes));
    }
}
