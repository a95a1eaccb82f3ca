package io.undercount.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Avro from an array, and believes no length that the array could not hold. Avro's own decoder would allocate
 * two gigabytes on the word of five bytes.
 */
final class BoundedDecoder extends Decoder {
    private final BinaryDecoder in;
    private final int size;
    private long itemsLeft;

    BoundedDecoder(byte[] bytes, int offset) {
        this.size = bytes.length - offset;
        this.in = DecoderFactory.get().binaryDecoder(bytes, offset, size, null);
        this.itemsLeft = size;
    }

    boolean isEnd() throws IOException {
        return in.isEnd();
    }

    private byte[] readSized() throws IOException {
        long length = in.readLong();
        if (length < 0 || length > size) {
            throw new EOFException();
        }
        byte[] bytes = new byte[(int) length];
        in.readFixed(bytes);
        return bytes;
    }

    /** Items may take no bytes at all, so they are counted across the whole record. */
    private long counted(long items) throws IOException {
        itemsLeft -= items;
        if (items < 0 || itemsLeft < 0) {
            throw new EOFException();
        }
        return items;
    }

    @Override
    public Utf8 readString(@Nullable Utf8 old) throws IOException {
        return new Utf8(readSized());
    }

    @Override
    public String readString() throws IOException {
        return new String(readSized(), UTF_8);
    }

    @Override
    public ByteBuffer readBytes(@Nullable ByteBuffer old) throws IOException {
        return ByteBuffer.wrap(readSized());
    }

    @Override
    public void skipString() throws IOException {
        readSized();
    }

    @Override
    public void skipBytes() throws IOException {
        readSized();
    }

    @Override
    public long readArrayStart() throws IOException {
        return counted(in.readArrayStart());
    }

    @Override
    public long arrayNext() throws IOException {
        return counted(in.arrayNext());
    }

    @Override
    public long skipArray() throws IOException {
        return counted(in.skipArray());
    }

    @Override
    public long readMapStart() throws IOException {
        return counted(in.readMapStart());
    }

    @Override
    public long mapNext() throws IOException {
        return counted(in.mapNext());
    }

    @Override
    public long skipMap() throws IOException {
        return counted(in.skipMap());
    }

    @Override
    public void readNull() {}

    @Override
    public boolean readBoolean() throws IOException {
        return in.readBoolean();
    }

    @Override
    public int readInt() throws IOException {
        return in.readInt();
    }

    @Override
    public long readLong() throws IOException {
        return in.readLong();
    }

    @Override
    public float readFloat() throws IOException {
        return in.readFloat();
    }

    @Override
    public double readDouble() throws IOException {
        return in.readDouble();
    }

    @Override
    public void readFixed(byte[] bytes, int start, int length) throws IOException {
        in.readFixed(bytes, start, length);
    }

    @Override
    public void skipFixed(int length) throws IOException {
        in.skipFixed(length);
    }

    @Override
    public int readEnum() throws IOException {
        return in.readEnum();
    }

    @Override
    public int readIndex() throws IOException {
        return in.readIndex();
    }
}
