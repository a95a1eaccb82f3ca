package io.undercount.topology;

import java.util.List;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** 64 bits that differ when a row does. It reads the fields in place, which is several times quicker than encoding them. */
final class Digest {
    private static final long ODD = 0x9E3779B97F4A7C15L;

    private Digest() {}

    static long of(IndexedRecord row) {
        long digest = 0;
        for (int i = 0, fields = row.getSchema().getFields().size(); i < fields; i++) {
            digest = mix(digest, ofField(row.get(i)));
        }
        return digest;
    }

    static long of(byte[] bytes) {
        return org.apache.commons.codec.digest.MurmurHash3.hash128x64(bytes)[0];
    }

    private static long ofField(@Nullable Object value) {
        if (value == null) {
            return ODD;
        } else if (value instanceof Boolean flag) {
            return flag ? 1 : 0;
        } else if (value instanceof Double number) {
            return Double.doubleToRawLongBits(number);
        } else if (value instanceof Number number) {
            return number.longValue();
        } else if (value instanceof String || value instanceof Enum) {
            return ofText(value.toString());
        } else if (value instanceof IndexedRecord row) {
            return of(row);
        }
        return ((List<?>) value).stream().mapToLong(Digest::ofField).reduce(0, Digest::mix);
    }

    private static long ofText(String text) {
        long digest = text.length();
        for (int i = 0; i < text.length(); i++) {
            digest = Long.rotateLeft((digest ^ text.charAt(i)) * ODD, 29);
        }
        return digest;
    }

    private static long mix(long digest, long part) {
        long mixed = (digest ^ part) * ODD + 1;
        mixed = (mixed ^ (mixed >>> 32)) * ODD;
        return mixed ^ (mixed >>> 29);
    }
}
