package dev.stubcoder.harness.instrument;

import java.io.IOException;
import java.io.InputStream;

/** Loads a class of the tests, and those nested in it, anew and instrumented. */
public final class InstrumentingLoader extends ClassLoader {
    private final String topLevel;
    private final boolean asTest;

    public InstrumentingLoader(Class<?> topLevel, boolean asTest) {
        super(topLevel.getClassLoader());
        this.topLevel = topLevel.getName();
        this.asTest = asTest;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.equals(topLevel) && !name.startsWith(topLevel + "$")) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] bytes = Instrumenter.instrument(in.readAllBytes(), asTest);
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException unreadable) {
            throw new ClassNotFoundException(name, unreadable);
        }
    }
}
