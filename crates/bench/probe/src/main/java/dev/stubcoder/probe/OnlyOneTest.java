package dev.stubcoder.probe;

import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;

/**
 * Hides from the JUnit Platform every test but the {@code Class#method} in the property {@code probe.test}, if that is
 * set. PIT's own {@code includedTestMethods} is not enough: its JUnit 5 plugin still runs the whole class.
 */
public final class OnlyOneTest implements PostDiscoveryFilter {
    private final String wanted = System.getProperty("probe.test");

    @Override
    public FilterResult apply(TestDescriptor descriptor) {
        TestSource source = descriptor.getSource().orElse(null);
        if (wanted == null || !(source instanceof MethodSource)) {
            return FilterResult.includedIf(true);
        }
        MethodSource method = (MethodSource) source;
        return FilterResult.includedIf(wanted.equals(method.getClassName() + "#" + method.getMethodName()));
    }
}
