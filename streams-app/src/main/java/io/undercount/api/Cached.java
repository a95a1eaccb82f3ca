package io.undercount.api;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is worked out again only when what it depends on has changed. */
final class Cached<T> {
    private final Supplier<?> version;
    private final Supplier<T> maker;
    private @Nullable Object madeFor;
    private @Nullable T value;

    Cached(Supplier<?> version, Supplier<T> maker) {
        this.version = version;
        this.maker = maker;
    }

    synchronized T get() {
        Object now = version.get();
        if (value == null || !now.equals(madeFor)) {
            value = maker.get();
            madeFor = now;
        }
        return value;
    }
}
