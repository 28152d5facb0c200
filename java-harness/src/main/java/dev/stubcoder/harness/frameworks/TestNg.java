package dev.stubcoder.harness.frameworks;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testng.ITestNGListener;
import org.testng.ITestResult;
import org.testng.TestListenerAdapter;
import org.testng.TestNG;
import org.testng.annotations.Test;
import org.testng.xml.XmlClass;
import org.testng.xml.XmlInclude;
import org.testng.xml.XmlSuite;
import org.testng.xml.XmlTest;

/** TestNG, without its report files. The tests that a test depends on run before it. */
final class TestNg implements Framework {
    private final Class<?> type;
    private final Method method;

    TestNg(Class<?> type, Method method) {
        this.type = type;
        this.method = method;
    }

    @Override
    public void run(Listener listener) {
        Set<Method> needed = new LinkedHashSet<>();
        addWithDependencies(method, needed);
        XmlClass included = new XmlClass(type);
        included.setIncludedMethods(
                needed.stream().map(test -> new XmlInclude(test.getName())).collect(Collectors.toList()));
        execute(included, new TestListenerAdapter() {
            @Override
            public void onTestSuccess(ITestResult result) {
                if (result.getMethod().getMethodName().equals(method.getName())) {
                    listener.passed();
                }
            }

            @Override
            public void onTestFailure(ITestResult result) {
                listener.failed(result.getThrowable());
            }

            @Override
            public void onConfigurationFailure(ITestResult result) {
                listener.failed(result.getThrowable());
            }

            @Override
            public void onTestSkipped(ITestResult result) {
                listener.skipped("TestNG skipped it");
            }
        });
    }

    @Override
    public Class<?> wholeClass() {
        return type;
    }

    @Override
    public void runClass(ClassRun run) {
        TestListenerAdapter results = new TestListenerAdapter();
        execute(new XmlClass(type), results);
        results.getPassedTests()
                .forEach(it -> run.ended(type.getName(), it.getMethod().getMethodName(), null));
        results.getFailedTests()
                .forEach(it -> run.ended(type.getName(), it.getMethod().getMethodName(), it.getThrowable()));
        results.getConfigurationFailures().forEach(it -> run.classFailed(type.getName(), it.getThrowable()));
    }

    private static void execute(XmlClass included, ITestNGListener listener) {
        XmlSuite suite = new XmlSuite();
        new XmlTest(suite).setXmlClasses(new ArrayList<>(List.of(included)));
        TestNG testng = new TestNG(false);
        testng.setVerbose(0);
        testng.setXmlSuites(new ArrayList<>(List.of(suite)));
        testng.addListener(listener);
        testng.run();
    }

    /** TestNG refuses a test without the tests that it depends on. */
    private void addWithDependencies(Method test, Set<Method> needed) {
        Test mark = test.getAnnotation(Test.class);
        if (!needed.add(test) || mark == null) {
            return;
        }
        for (Method other : type.getMethods()) {
            Test others = other.getAnnotation(Test.class);
            List<String> groups = others == null ? List.of() : List.of(others.groups());
            if (Stream.of(mark.dependsOnMethods()).anyMatch(name -> ("." + name).endsWith("." + other.getName()))
                    || Stream.of(mark.dependsOnGroups()).anyMatch(groups::contains)) {
                addWithDependencies(other, needed);
            }
        }
    }
}
