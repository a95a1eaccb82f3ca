package io.undercount.schemas.serde;

import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.serialization.Serdes;

/** A {@link RegistrySerializer} and a {@link RegistryDeserializer}; {@link RegistryConfig} lists their properties. */
public final class RegistrySerde<V extends IndexedRecord> extends Serdes.WrapperSerde<V> {
    public RegistrySerde() {
        super(new RegistrySerializer<>(), new RegistryDeserializer<>());
    }
}
