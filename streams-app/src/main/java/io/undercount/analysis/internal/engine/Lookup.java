package io.undercount.analysis.internal.engine;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Values by their names, in a store or in memory. Only what is asked for is read. */
public interface Lookup<V> {
    @Nullable
    V get(String name);

    /** Visits the names that have a prefix, in order, until the visitor returns false. */
    void scan(String prefix, BiPredicate<String, V> visitor);

    default SortedMap<String, V> under(String prefix) {
        SortedMap<String, V> values = new TreeMap<>();
        scan(prefix, (name, value) -> {
            values.put(name, value);
            return true;
        });
        return values;
    }

    default <T> Lookup<T> map(Function<V, T> reader) {
        Lookup<V> all = this;
        return new Lookup<>() {
            @Override
            public @Nullable T get(String name) {
                V value = all.get(name);
                return value == null ? null : reader.apply(value);
            }

            @Override
            public void scan(String prefix, BiPredicate<String, T> visitor) {
                all.scan(prefix, (name, value) -> visitor.test(name, reader.apply(value)));
            }
        };
    }

    static <V> Lookup<V> empty() {
        return of(new TreeMap<String, V>());
    }

    static <V> Lookup<V> of(SortedMap<String, V> values) {
        return new Lookup<>() {
            @Override
            public @Nullable V get(String name) {
                return values.get(name);
            }

            @Override
            public void scan(String prefix, BiPredicate<String, V> visitor) {
                for (Map.Entry<String, V> entry : values.tailMap(prefix).entrySet()) {
                    if (!entry.getKey().startsWith(prefix) || !visitor.test(entry.getKey(), entry.getValue())) {
                        return;
                    }
                }
            }
        };
    }
}
