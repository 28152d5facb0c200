package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.protocol.ContainerKind;
import dev.stubcoder.harness.protocol.Literals;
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

    static Object of(ContainerKind kind, Class<?> element, List<Object> items, boolean mutable, ClassLoader loader)
            throws ReflectiveOperationException {
        switch (kind) {
            case ARRAY:
                return array(element, items);
            case SET:
                return mutable ? new LinkedHashSet<>(items) : Collections.unmodifiableSet(new LinkedHashSet<>(items));
            case STREAM:
                return items.stream();
            case ITERATOR:
                return Collections.unmodifiableList(items).iterator();
            case ENUMERATION:
                return Collections.enumeration(items);
            case OPTIONAL:
                return items.isEmpty() ? Optional.empty() : Optional.of(items.get(0));
            case FUTURE:
                return items.isEmpty() ? new CompletableFuture<>() : CompletableFuture.completedFuture(items.get(0));
            case LIST:
                return mutable ? new ArrayList<>(items) : Collections.unmodifiableList(items);
                // By reflection, since few projects have Reactor.
            case MONO:
                return loader.loadClass("reactor.core.publisher.Mono")
                        .getMethod("justOrEmpty", Object.class)
                        .invoke(null, items.isEmpty() ? null : items.get(0));
            case FLUX:
                return loader.loadClass("reactor.core.publisher.Flux")
                        .getMethod("fromIterable", Iterable.class)
                        .invoke(null, items);
            default:
                throw new IllegalArgumentException("cannot build " + kind);
        }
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
