package io.undercount.api.internal.situation;

import java.util.function.Supplier;
import org.apache.kafka.common.cache.Cache;
import org.apache.kafka.common.cache.LRUCache;
import org.jspecify.annotations.Nullable;

/** A few values that are dear to work out. Readers who ask for one at once wait for it, and do not work it out again. */
final class Memo<V> {
    private final Cache<Object, Slot<V>> slots;

    private static final class Slot<V> {
        private @Nullable Object version;
        private @Nullable V value;

        synchronized V get(Object wanted, Supplier<V> maker) {
            if (value == null || !wanted.equals(version)) {
                value = null;
                value = maker.get();
                version = wanted;
            }
            return value;
        }
    }

    Memo(int size) {
        slots = new LRUCache<>(size);
    }

    /** It is made again if it was made for another version. */
    V get(Object key, Object version, Supplier<V> maker) {
        return slotOf(key).get(version, maker);
    }

    private synchronized Slot<V> slotOf(Object key) {
        Slot<V> slot = slots.get(key);
        if (slot == null) {
            slot = new Slot<>();
            slots.put(key, slot);
        }
        return slot;
    }
}
