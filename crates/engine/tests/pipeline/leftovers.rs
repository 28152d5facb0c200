//! What a failed run leaves in the JDK or a library outlasts the project's classes, and must not fail later runs.

use stubcoder_engine::Request;

use crate::project::{generate, shop_test, test_without_faults, turn};

/// Takes a lock that the JDK keeps, and fails if an earlier run has not given it back.
const LOCK: &str = "if (\"held\".equals(java.security.Security.getProperty(\"lock\"))) throw new IllegalStateException();\n        \
    java.security.Security.setProperty(\"lock\", \"held\");";
const UNLOCK: &str = "java.security.Security.setProperty(\"lock\", \"free\");";

fn test_of(statements: &[&str]) -> Request {
    let mut request = test_without_faults(statements);
    // A run may cost a new JVM, so there are few of them, and time for a busy machine.
    request.settings.timeout_seconds = 180;
    request
}

#[test]
fn an_mbean_of_a_failed_run_is_gone_in_the_next_run_of_the_same_jvm() {
    let (_turn, pids) = (turn(), tempfile::NamedTempFile::new().unwrap());
    let note_the_jvm = format!(
        "java.nio.file.Files.writeString(java.nio.file.Path.of({:?}), ProcessHandle.current().pid() + \" \", java.nio.file.StandardOpenOption.APPEND);",
        pids.path()
    );
    let mut request = test_of(&[
        &note_the_jvm,
        "var server = java.lang.management.ManagementFactory.getPlatformMBeanServer();",
        "var name = new javax.management.ObjectName(\"shop:type=Timer\");",
        "server.registerMBean(new javax.management.timer.Timer(), name);",
        "assertTrue(server.isRegistered(new javax.management.ObjectName(\"java.lang:type=Runtime\")));",
        "assertEquals(8, shop.tax());",
        "server.unregisterMBean(name);",
    ]);
    request.settings.workers = Some(1);
    generate(&request, "test").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
    let pids = std::fs::read_to_string(pids.path()).unwrap();
    assert_eq!(pids.split_whitespace().collect::<std::collections::HashSet<_>>().len(), 1, "{pids}");
}

#[test]
fn what_every_run_leaves_in_the_jdk_is_escaped_by_the_search_and_the_proof() {
    let (_turn, request) = (turn(), test_of(&[LOCK, "assertTrue(store.isOpen());"]));
    generate(&request, "test").unwrap().wrote("when(store.isOpen()).thenReturn(true);");
}

#[test]
fn what_only_a_candidate_leaves_in_the_jdk_is_escaped_in_a_new_worker() {
    let statements = ["assertEquals(8, shop.tax());", LOCK, "assertTrue(store.isOpen());", UNLOCK];
    let (_turn, request) = (turn(), test_of(&statements));
    generate(&request, "test").unwrap().wrote("when(store.isOpen()).thenReturn(true);");
}

#[test]
fn a_released_mock_that_a_static_list_still_holds_is_called_without_the_classes_being_loaded_again() {
    let (_turn, loads) = (turn(), tempfile::NamedTempFile::new().unwrap());
    let mut request = shop_test(&format!(
        "    static final java.util.List<Runnable> LISTENERS = new java.util.ArrayList<>();\n\n    \
         @Test\n    void test() throws Exception {{\n        \
         java.nio.file.Files.writeString(java.nio.file.Path.of({:?}), LISTENERS.isEmpty() ? \"x\" : \"\", java.nio.file.StandardOpenOption.APPEND);\n        \
         Runnable listener = mock(Runnable.class);\n        LISTENERS.add(listener);\n        \
         if (LISTENERS.size() > 60) LISTENERS.get(1).run();\n        \
         assertTrue(java.util.Arrays.binarySearch(new int[] {{23}}, shop.combination()) == 0);\n    }}",
        loads.path()
    ));
    (request.settings.timeout_seconds, request.settings.workers) = (900, Some(1));
    let answer = generate(&request, "test").unwrap();
    answer.wrote("when(store.dial()).thenReturn(");
    let loads = std::fs::read_to_string(loads.path()).unwrap().len();
    assert!(answer.finding.effort.runs > 60 && loads < 20, "{loads} loads in {:?}", answer.finding.effort);
}

#[test]
fn an_initialiser_that_can_run_once_in_a_jvm_is_checked_elsewhere_and_proven_in_new_ones() {
    let _turn = turn();
    let mut request = shop_test(
        "    static final java.time.ZoneId ZONE = java.time.ZoneId.systemDefault();\n\n    static {\n        \
         if (java.security.Security.getProperty(\"metric\") != null) throw new IllegalStateException();\n        \
         java.security.Security.setProperty(\"metric\", \"registered\");\n    }\n\n    \
         @Test\n    void test() {\n        assertEquals(8, shop.tax());\n    }",
    );
    request.settings.timeout_seconds = 180;
    let answer = generate(&request, "test").unwrap();
    answer.wrote("when(store.country()).thenReturn(\"CH\");");
    assert!(answer.finding.effort.runs < 50, "{:?}", answer.finding.effort);
    let plain =
        generate(&shop_test("    @Test\n    void test() {\n        assertEquals(8, shop.tax());\n    }"), "test");
    assert_eq!(
        answer.finding.message,
        plain.unwrap().finding.message,
        "broken classes must not count as caught faults"
    );
}

#[test]
fn an_exception_that_a_stub_names_by_its_class_is_of_the_runs_own_loader() {
    let request = crate::project::test_without_faults(&[
        "when(store.rate()).thenThrow(Requests.NoSuchKiln.class);",
        "assertThrows(Requests.NoSuchKiln.class, shop::rate);",
        "assertEquals(8, shop.tax());",
    ]);
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
}
