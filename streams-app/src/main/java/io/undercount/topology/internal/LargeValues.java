package io.undercount.topology.internal;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a value that Kafka might refuse into parts, each under a key of its own. The value's own key then holds a head: a
 * zero, which no format version is, the number of parts, and a digest of the whole.
 */
public final class LargeValues {
    private static final int PART_BYTES = 256 << 10;
    private static final int HEAD_BYTES = 1 + Integer.BYTES + Long.BYTES;

    /** No name holds a control character. */
    private static final char PART = '\0';

    private LargeValues() {}

    /** Some parts of a value have come, and the others are on their way. */
    public static final class IncompleteException extends CancellationException {
        private static final long serialVersionUID = 1L;

        IncompleteException(String key) {
            super("some parts of " + key + " are missing");
        }
    }

    /** Whether an entry is a value by itself, and neither a head nor a part. */
    public static boolean isWhole(String key, byte[] entry) {
        return key.indexOf(PART) < 0 && (entry.length != HEAD_BYTES || entry[0] != 0);
    }

    /** Whether a value is stored in one record. */
    public static boolean fits(int bytes) {
        return bytes <= PART_BYTES;
    }

    public static String partKey(String key, int part) {
        return key + PART + part;
    }

    /** Hands over the entries that stand for a value, and returns how many parts it has; 0 if it is whole. */
    public static int split(String key, byte[] value, BiConsumer<String, byte[]> entries) {
        if (fits(value.length)) {
            entries.accept(key, value);
            return 0;
        }
        int parts = (value.length - 1) / PART_BYTES + 1;
        for (int part = 0; part < parts; part++) {
            int from = part * PART_BYTES;
            entries.accept(
                    partKey(key, part), Arrays.copyOfRange(value, from, Math.min(value.length, from + PART_BYTES)));
        }
        entries.accept(
                key,
                ByteBuffer.allocate(HEAD_BYTES)
                        .put((byte) 0)
                        .putInt(parts)
                        .putLong(digest(value))
                        .array());
        return parts;
    }

    /** The value that an entry stands for. */
    public static byte[] join(String key, byte[] entry, Function<String, byte @Nullable []> entries) {
        if (entry.length != HEAD_BYTES || entry[0] != 0) {
            return entry;
        }
        ByteBuffer head = ByteBuffer.wrap(entry, 1, HEAD_BYTES - 1);
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int part = 0, parts = head.getInt(); part < parts; part++) {
            whole.writeBytes(requireNonNullElse(entries.apply(partKey(key, part)), new byte[0]));
        }
        byte[] value = whole.toByteArray();
        if (digest(value) != head.getLong()) {
            throw new IncompleteException(key);
        }
        return value;
    }

    public static boolean isPart(String key) {
        return key.indexOf(PART) >= 0;
    }

    public static long digest(byte[] bytes) {
        return MurmurHash3.hash128x64(bytes)[0];
    }
}
