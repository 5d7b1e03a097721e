package dev.bpftwin.loader.internal.load;

import dev.bpftwin.loader.internal.model.Failure;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Computes each key's value once. A {@link Failure} is remembered too, and thrown to everyone who asks. */
final class Memo<K, V> {
    private final Map<K, V> values = new HashMap<>();
    private final Map<K, Failure> failures = new HashMap<>();

    synchronized V get(K key, Supplier<V> compute) {
        Failure failure = failures.get(key);
        if (failure != null) {
            throw failure;
        }
        V value = values.get(key);
        if (value == null) {
            try {
                value = compute.get();
            } catch (Failure e) {
                failures.put(key, e);
                throw e;
            }
            values.put(key, value);
        }
        return value;
    }
}
