package io.undercount.analysis.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/** Writes the values that stores and internal topics hold, in Avro's variable-length encoding. */
public final class Packer {
    /** The first byte of every stored value. A change of any stored layout needs a new one, and a migration. */
    public static final int FORMAT = 3;

    /** In place of a real: the one before it comes again, as many times as the next number says. Since format 2. */
    static final int REPEAT = 3;

    private byte[] buffer = new byte[64];
    private int size;

    /** For a value that is stored by itself, rather than inside another. */
    public static Packer versioned() {
        return new Packer().number(FORMAT);
    }

    public Packer number(long value) {
        reserve(10);
        size += BinaryData.encodeLong(value, buffer, size);
        return this;
    }

    public Packer flag(boolean value) {
        return number(value ? 1 : 0);
    }

    public Packer optionalNumber(@Nullable Long value) {
        return value == null ? flag(false) : flag(true).number(value);
    }

    /** Whole numbers, as most counts are, take the fewest bytes. */
    public Packer real(double value) {
        return value == (int) value ? number(2L * (int) value) : number(1).number(Double.doubleToLongBits(value));
    }

    /** A run of one value, such as a gap, takes a few bytes however long it is. */
    public Packer reals(double[] values) {
        number(values.length);
        int start = 0;
        while (start < values.length) {
            int end = start + 1;
            while (end < values.length && Double.compare(values[end], values[start]) == 0) {
                end++;
            }
            real(values[start]);
            if (end - start > 2) {
                number(REPEAT).number(end - start - 1L);
                start = end;
            } else {
                start++;
            }
        }
        return this;
    }

    public Packer bytes(byte[] value) {
        number(value.length);
        reserve(value.length);
        System.arraycopy(value, 0, buffer, size, value.length);
        size += value.length;
        return this;
    }

    public Packer text(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    /** Their number, and then what the writer puts here for each. */
    public <T> Packer list(Collection<T> items, Consumer<T> writer) {
        number(items.size());
        items.forEach(writer);
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, size);
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * (size + more));
        }
    }
}
