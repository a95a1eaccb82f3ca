package io.undercount.schemas;

import io.undercount.schemas.serde.AvroBinary;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/** A topic with string keys and Avro values of one type. */
public record Topic<V extends SpecificRecord>(String name, Class<V> type, Retention retention) {

    /** What the broker may throw away. */
    public enum Retention {
        /** Nothing. */
        FOREVER,
        /** All but the last value of each key. */
        COMPACTED
    }

    public Schema schema() {
        return SpecificData.get().getSchema(type);
    }

    /** A record with the same fields. */
    V copyOf(SpecificRecord record) {
        V copy = type.cast(SpecificData.get().newRecord(null, record.getSchema()));
        record.getSchema().getFields().forEach(field -> copy.put(field.pos(), record.get(field.pos())));
        return copy;
    }

    /** The emptiest record of this type. Serializing it registers the schema. */
    public V blank() {
        // In Avro, a zero byte is a zero, an empty string or array, the first symbol, and a union's null.
        try {
            return AvroBinary.reader(schema(), type)
                    .read(null, DecoderFactory.get().binaryDecoder(new byte[1024], null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
