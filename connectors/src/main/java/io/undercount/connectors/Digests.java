package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.commons.codec.digest.MurmurHash3;

/** Short digests, to notice a change. Sources store them, so they must stay as they are. */
public final class Digests {
    private Digests() {}

    public static long of(byte[] bytes) {
        return MurmurHash3.hash128x64(bytes)[0];
    }

    public static long of(String text) {
        return of(text.getBytes(UTF_8));
    }
}
