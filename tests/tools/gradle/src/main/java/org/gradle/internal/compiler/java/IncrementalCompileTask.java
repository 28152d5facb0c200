package org.gradle.internal.compiler.java;

import java.util.Locale;
import javax.annotation.processing.Processor;
import javax.tools.JavaCompiler.CompilationTask;

/**
 * Gradle wraps every run of javac in a class of this name, which the API jar lacks. The real one records what
 * incremental builds need. This one only compiles, so {@code init.d} switches those off.
 */
public final class IncrementalCompileTask implements CompilationTask {
    private final CompilationTask javac;

    public IncrementalCompileTask(
            CompilationTask javac,
            Object relativePaths,
            Object backups,
            Object classNames,
            Object publicConstants,
            Object privateConstants) {
        this.javac = javac;
    }

    @Override
    public void addModules(Iterable<String> names) {
        javac.addModules(names);
    }

    @Override
    public void setProcessors(Iterable<? extends Processor> processors) {
        javac.setProcessors(processors);
    }

    @Override
    public void setLocale(Locale locale) {
        javac.setLocale(locale);
    }

    @Override
    public Boolean call() {
        return javac.call();
    }
}
