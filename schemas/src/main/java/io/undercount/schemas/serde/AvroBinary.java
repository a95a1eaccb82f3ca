package io.undercount.schemas.serde;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;

/** Avro's binary encoding of single records, with no framing. */
public final class AvroBinary {
    private static final ClassValue<DatumWriter<SpecificRecord>> WRITERS = new ClassValue<>() {
        @Override
        protected DatumWriter<SpecificRecord> computeValue(Class<?> type) {
            SpecificData model = SpecificData.getForClass(type);
            model.setCustomCoders(true);
            return new SpecificDatumWriter<>(model.getSchema(type), model);
        }
    };

    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(128);

    private AvroBinary() {}

    public static byte[] encode(IndexedRecord record) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(96);
        write(record, out);
        return out.toByteArray();
    }

    static void write(IndexedRecord record, OutputStream out) {
        BinaryEncoder encoder = ENCODERS.binaryEncoder(out, null);
        try {
            if (record instanceof SpecificRecord specific) {
                WRITERS.get(specific.getClass()).write(specific, encoder);
            } else {
                new GenericDatumWriter<IndexedRecord>(record.getSchema()).write(record, encoder);
            }
            encoder.flush();
        } catch (IOException | RuntimeException e) {
            throw new SerializationException(
                    "cannot encode a " + record.getSchema().getName() + ": " + e.getMessage(), e);
        }
    }

    /** A decoder that believes no length beyond the bytes that are there. */
    public static org.apache.avro.io.Decoder boundedDecoder(byte[] bytes) {
        return new BoundedDecoder(bytes, 0);
    }

    /** Reads records that were written with {@code writer}, which may be older or newer than {@code type}. */
    public static <V extends SpecificRecord> DatumReader<V> reader(Schema writer, Class<V> type) {
        SpecificData model = SpecificData.getForClass(type);
        return new SpecificDatumReader<>(writer, model.getSchema(type), model);
    }

    /**
     * Decodes the one record that fills {@code bytes} from {@code offset} on.
     *
     * @throws SerializationException if the bytes are anything else
     */
    public static <V> V decode(DatumReader<V> reader, byte[] bytes, int offset) {
        BoundedDecoder decoder = new BoundedDecoder(bytes, offset);
        try {
            V record = reader.read(null, decoder);
            if (!decoder.isEnd()) {
                throw new IOException("bytes are left over after the record");
            }
            return record;
        } catch (EOFException e) {
            throw new SerializationException("not Avro of its schema: the bytes end before the record does");
        } catch (IOException | RuntimeException e) {
            throw new SerializationException("not Avro of a compatible schema: " + e.getMessage());
        } catch (StackOverflowError e) {
            throw new SerializationException("the record is nested too deeply");
        }
    }
}
