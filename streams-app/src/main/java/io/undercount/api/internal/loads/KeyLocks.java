package io.undercount.api.internal.loads;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;

/** Lets one piece of work run at a time for each key. */
final class KeyLocks {
    private final Set<String> held = new HashSet<>();

    <T> T alone(String key, Supplier<T> work) {
        acquire(key);
        try {
            return work.get();
        } finally {
            release(key);
        }
    }

    private synchronized void acquire(String key) {
        while (!held.add(key)) {
            try {
                wait();
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
    }

    private synchronized void release(String key) {
        held.remove(key);
        notifyAll();
    }
}
