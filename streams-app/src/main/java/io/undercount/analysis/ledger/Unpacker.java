package io.undercount.analysis.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link Packer} wrote, in the same order. */
public final class Unpacker {
    private final byte[] buffer;
    private int position;

    public Unpacker(byte[] buffer) {
        this.buffer = buffer;
    }

    /**
     * Reads a value that starts with its format version.
     *
     * @throws UnknownFormatException if this release does not know that version
     */
    public static Unpacker versioned(byte[] bytes) {
        Unpacker unpacker = new Unpacker(bytes);
        long format = unpacker.number();
        if (format < 1 || format > Packer.FORMAT) {
            throw new UnknownFormatException("stored state", format, Packer.FORMAT);
        }
        return unpacker;
    }

    public boolean hasMore() {
        return position < buffer.length;
    }

    public long number() {
        long zigzag = 0;
        byte next;
        int shift = 0;
        do {
            next = buffer[position++];
            zigzag |= (next & 0x7FL) << shift;
            shift += 7;
        } while (next < 0);
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    public int integer() {
        return Math.toIntExact(number());
    }

    public boolean flag() {
        return number() != 0;
    }

    public @Nullable Long optionalNumber() {
        return flag() ? number() : null;
    }

    public double real() {
        return real(number());
    }

    private double real(long doubled) {
        return doubled == 1 ? Double.longBitsToDouble(number()) : doubled / 2.0;
    }

    public double[] reals() {
        double[] values = new double[integer()];
        int filled = 0;
        while (filled < values.length) {
            long next = number();
            int count = next == Packer.REPEAT ? integer() : 1;
            Arrays.fill(values, filled, filled + count, next == Packer.REPEAT ? values[filled - 1] : real(next));
            filled += count;
        }
        return values;
    }

    public byte[] bytes() {
        int length = integer();
        position += length;
        return Arrays.copyOfRange(buffer, position - length, position);
    }

    public String text() {
        int length = integer();
        position += length;
        return new String(buffer, position - length, length, UTF_8);
    }

    /** The reader takes each item from here. */
    public <T> List<T> list(Supplier<T> reader) {
        int size = integer();
        if (size <= 1) {
            return size == 0 ? List.of() : List.of(reader.get());
        }
        List<T> items = new ArrayList<>(size);
        while (items.size() < size) {
            items.add(reader.get());
        }
        return items;
    }
}
