package dev.stubcoder.harness.run;

import java.lang.management.ManagementFactory;
import java.util.Set;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;

/**
 * What the platform's MBean server holds before a run. A run that fails does not reach the code that unregisters its
 * MBeans, and the next would find their names taken, or read the earlier run's mocks through them.
 */
final class RegisteredMBeans {
    /** The JDK registers these as the server starts, which may be during a run. */
    private static final Set<String> DOMAINS_OF_THE_JDK = Set.of(
            "JMImplementation",
            "java.lang",
            "java.nio",
            "java.util.logging",
            "com.sun.management",
            "jdk.management",
            "jdk.management.jfr");

    private final Set<ObjectName> before = names();

    /** Unregisters the MBeans that have come since this was made. */
    void restore() {
        for (ObjectName name : names()) {
            if (!before.contains(name) && !DOMAINS_OF_THE_JDK.contains(name.getDomain())) {
                try {
                    server().unregisterMBean(name);
                } catch (JMException | RuntimeException refused) {
                    // If it fails a later run, the engine notices that and takes a new worker.
                }
            }
        }
    }

    /** The platform's server is slow to start, so it is left alone until a test has made a server. */
    private static Set<ObjectName> names() {
        return MBeanServerFactory.findMBeanServer(null).isEmpty() ? Set.of() : server().queryNames(null, null);
    }

    private static MBeanServer server() {
        return ManagementFactory.getPlatformMBeanServer();
    }
}
