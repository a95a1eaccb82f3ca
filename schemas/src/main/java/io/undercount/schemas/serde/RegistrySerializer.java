package io.undercount.schemas.serde;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Writes a zero byte, the schema's id in four bytes, then Avro binary. The subject is {@code <topic>-value}. */
public final class RegistrySerializer<V extends IndexedRecord> implements Serializer<V> {
    static final int HEADER_BYTES = 5;

    private final Map<Registration, byte[]> headers = new ConcurrentHashMap<>();
    private @Nullable RegistryClient registry;
    private String suffix = "-value";

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
        registry = new RegistryClient(new RegistryConfig(properties));
        suffix = isKey ? "-key" : "-value";
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable V record) {
        if (record == null) {
            return null;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream(96);
        out.writeBytes(headers.computeIfAbsent(new Registration(topic, record.getSchema()), this::header));
        AvroBinary.write(record, out);
        return out.toByteArray();
    }

    private byte[] header(Registration registration) {
        int id = requireNonNull(registry, "configure() comes first")
                .idOf(registration.topic() + suffix, registration.schema());
        return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(id).array();
    }

    private record Registration(String topic, Schema schema) {}
}
