package io.undercount.schemas.serde;

import static java.util.Objects.requireNonNull;

import io.undercount.schemas.Catalogue;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DatumReader;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link RegistrySerializer} and Confluent's clients write. On a topic of the {@link Catalogue} it gives that
 * topic's class, whichever compatible schema the writer had; on any other topic, a generic record.
 */
public final class RegistryDeserializer<V extends IndexedRecord> implements Deserializer<V> {
    private final Map<Origin, DatumReader<?>> readers = new ConcurrentHashMap<>();
    private @Nullable RegistryClient registry;

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
        registry = new RegistryClient(new RegistryConfig(properties));
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable V deserialize(String topic, byte @Nullable [] bytes) {
        if (bytes == null) {
            return null;
        }
        if (bytes.length < RegistrySerializer.HEADER_BYTES || bytes[0] != 0) {
            throw new SerializationException(
                    "not Avro in Confluent's wire format, which starts with a zero byte and a schema id");
        }
        Origin origin = new Origin(topic, ByteBuffer.wrap(bytes).getInt(1));
        DatumReader<?> reader = readers.get(origin);
        if (reader == null) {
            // Not computeIfAbsent: a slow registry must not hold up records whose schemas are known.
            reader = readerFor(origin);
            readers.put(origin, reader);
        }
        return (V) AvroBinary.decode(reader, bytes, RegistrySerializer.HEADER_BYTES);
    }

    private DatumReader<?> readerFor(Origin origin) {
        Schema writer = requireNonNull(registry, "configure() comes first").schemaOf(origin.schemaId());
        return Catalogue.topic(origin.topic())
                .<DatumReader<?>>map(topic -> AvroBinary.reader(writer, topic.type()))
                .orElseGet(() -> new GenericDatumReader<>(writer));
    }

    private record Origin(String topic, int schemaId) {}
}
