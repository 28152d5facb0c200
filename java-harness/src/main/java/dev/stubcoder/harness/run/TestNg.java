package dev.stubcoder.harness.run;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.testng.ITestNGListener;
import org.testng.ITestResult;
import org.testng.TestListenerAdapter;
import org.testng.TestNG;
import org.testng.xml.XmlClass;
import org.testng.xml.XmlInclude;
import org.testng.xml.XmlSuite;
import org.testng.xml.XmlTest;

/** TestNG, without its report files. */
final class TestNg implements Framework {
    @Override
    public void run(Class<?> type, Method method, Listener listener) {
        XmlClass included = new XmlClass(type);
        included.setIncludedMethods(new ArrayList<>(List.of(new XmlInclude(method.getName()))));
        XmlSuite suite = new XmlSuite();
        new XmlTest(suite).setXmlClasses(new ArrayList<>(List.of(included)));
        TestNG testng = new TestNG(false);
        testng.setVerbose(0);
        testng.setXmlSuites(new ArrayList<>(List.of(suite)));
        ITestNGListener adapter = new TestListenerAdapter() {
            @Override
            public void onTestSuccess(ITestResult result) {
                listener.passed();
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
        };
        testng.addListener(adapter);
        testng.run();
    }
}
