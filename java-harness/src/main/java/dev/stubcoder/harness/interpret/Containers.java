package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Builds the collections and wrappers of a stub program. */
final class Containers {
    private Containers() {}

    static Object of(String kind, Class<?> element, List<Object> items, boolean mutable) {
        switch (kind) {
            case "array":
                return array(element, items);
            case "set":
                return mutable ? new LinkedHashSet<>(items) : Collections.unmodifiableSet(new LinkedHashSet<>(items));
            case "stream":
                return items.stream();
            case "iterator":
                return Collections.unmodifiableList(items).iterator();
            case "enumeration":
                return Collections.enumeration(items);
            case "optional":
                return items.isEmpty() ? Optional.empty() : Optional.of(items.get(0));
            case "future":
                return items.isEmpty() ? new CompletableFuture<>() : CompletableFuture.completedFuture(items.get(0));
            default:
                return mutable ? new ArrayList<>(items) : Collections.unmodifiableList(items);
        }
    }

    /** By reflection, since few projects have Reactor. */
    static Object publisher(String kind, List<Object> items, ClassLoader loader) throws ReflectiveOperationException {
        return kind.equals("mono")
                ? loader.loadClass("reactor.core.publisher.Mono")
                        .getMethod("justOrEmpty", Object.class)
                        .invoke(null, items.isEmpty() ? null : items.get(0))
                : loader.loadClass("reactor.core.publisher.Flux")
                        .getMethod("fromIterable", Iterable.class)
                        .invoke(null, items);
    }

    static Object array(Class<?> element, List<Object> items) {
        Object array = Array.newInstance(element, items.size());
        for (int i = 0; i < items.size(); i++) {
            Array.set(array, i, Literals.convert(items.get(i), element.getName()));
        }
        return array;
    }

    static Map<Object, Object> map(List<List<Object>> entries, boolean mutable, Recorder recorder) {
        Map<Object, Object> map = new WatchedMap(entries.size(), recorder);
        entries.forEach(entry -> map.put(entry.get(0), entry.get(1)));
        return mutable ? map : Collections.unmodifiableMap(map);
    }

    /** Reports the keys that it lacks, even to a library, which is not instrumented. */
    private static final class WatchedMap extends HashMap<Object, Object> {
        private static final long serialVersionUID = 1;

        private final int written;
        private final transient Recorder recorder;

        WatchedMap(int written, Recorder recorder) {
            this.written = written;
            this.recorder = recorder;
        }

        @Override
        public boolean containsKey(Object key) {
            boolean present = super.containsKey(key);
            if (!present && recorder != null) {
                recorder.missedKey(written, key);
            }
            return present;
        }

        @Override
        public Object get(Object key) {
            return getOrDefault(key, null);
        }

        @Override
        public Object getOrDefault(Object key, Object fallback) {
            return containsKey(key) ? super.get(key) : fallback;
        }
    }
}
