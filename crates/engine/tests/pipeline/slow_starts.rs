//! A first run that is only slow says nothing about the mocks in reach.

use stubcoder_engine::{Request, Verdict};

use crate::project::{generate, test_without_faults, turn};

fn test_after(start: &str) -> Request {
    test_without_faults(&[start, "assertEquals(8, shop.tax());"])
}

#[test]
fn a_test_that_waits_briefly_before_its_first_call_is_solved() {
    let _turn = turn();
    let wait = "new java.util.concurrent.CountDownLatch(1).await(400, java.util.concurrent.TimeUnit.MILLISECONDS);";
    generate(&test_after(wait), "test").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
}

#[test]
fn a_test_that_computes_for_long_before_its_first_call_is_solved() {
    let mut request = test_after("Table.fill();");
    request.text += "class Table {\n    static boolean isFull;\n    static long sum;\n\n    static void fill() {\n        \
        for (int i = 0; !isFull && i < 12_000_000; i++) sum += i % 2 == 0 ? 1 : 2;\n        isFull = true;\n    }\n}\n";
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
}

#[test]
fn a_test_that_misses_its_own_time_limit_only_in_a_cold_jvm_is_solved() {
    // The JDK keeps the property for the life of the JVM, as it does the classes of a library that is slow to load.
    let start = "assertTimeout(java.time.Duration.ofMillis(500), () -> {\n            \
        if (java.security.Security.getProperty(\"warm\") == null) Thread.sleep(600);\n            \
        java.security.Security.setProperty(\"warm\", \"yes\");\n        });";
    let _turn = turn();
    generate(&test_after(start), "test").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
}

#[test]
fn a_test_that_loops_before_its_first_call_is_not_told_that_it_lacks_a_mock() {
    let _turn = turn();
    let answer = generate(&test_after("for (int i = 0; i >= 0; ) i = 1 - i;"), "test").unwrap();
    answer.said(Verdict::NotAStubProblem, &["stopped before it called a mock", "loops without end"]);
}
