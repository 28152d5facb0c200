//! Tests run as a build would run them, and each failure is explained.

use stubcoder_engine::{AuditRequest, Error, Settings, TestRun};

use crate::project::{ENGINE, LEGACY, MODERN, Project, turn, watched};

fn run(project: &Project, file: &str, text: &str, names: &[&str]) -> Result<TestRun, Error> {
    let (_turn, file) = (turn(), project.root.join(file));
    let unsaved = vec![(file.clone(), text.to_owned())];
    let request = AuditRequest { files: vec![file], unsaved, settings: Settings::default(), since: None };
    watched(|watch| ENGINE.run_tests(&request, &Vec::from_iter(names.iter().map(|it| it.to_string())), watch))
}

fn jupiter(members: &str, names: &[&str]) -> TestRun {
    let text = format!(
        "package shop; import org.junit.jupiter.api.*; import static org.junit.jupiter.api.Assertions.*;\n\
         @TestMethodOrder(MethodOrderer.MethodName.class) class RunTest {{\n{members}\n}}"
    );
    run(&MODERN, "src/test/java/shop/RunTest.java", &text, names).unwrap()
}

fn failures(run: &TestRun) -> Vec<(&str, Option<u32>, bool)> {
    run.failures.iter().map(|it| (it.test.as_str(), it.line, it.compiles)).collect()
}

#[test]
fn each_test_is_counted_as_passed_skipped_or_failed_even_beside_one_that_does_not_compile() {
    let run = jupiter(
        "@Test void a() {}\n@Test @Disabled void b() {}\n@Test void c() { assertEquals(1, 2); }\n@Test void d() { lost(); }",
        &[],
    );
    assert_eq!((run.passed, run.skipped), (1, 1));
    assert_eq!(failures(&run), [("RunTest#d", Some(6), false), ("RunTest#c", Some(5), true)]);
    assert_eq!(run.failures[1].message, "AssertionFailedError: expected: <1> but was: <2>");
}

#[test]
fn a_test_that_another_one_breaks_fails_with_its_class_and_passes_when_named() {
    let members = "static int count;\n@Test void a() { count++; }\n@Test void b() { assertEquals(0, count); }";
    assert_eq!(failures(&jupiter(members, &[])), [("RunTest#b", Some(5), true)]);
    let alone = jupiter(members, &["b"]);
    assert_eq!((alone.passed, alone.failures.len()), (1, 0));
}

#[test]
fn a_failure_outside_any_test_is_not_lost() {
    let run = jupiter("@Test void a() {}\n@AfterAll static void end() { fail(\"left open\"); }", &[]);
    assert!(matches!(&run.failures[..], [only] if only.message.contains("left open")), "{run:?}");
}

#[test]
fn a_failing_case_of_a_factory_or_a_repetition_fails_its_test() {
    let run = jupiter(
        "@TestFactory DynamicTest[] a() { return new DynamicTest[] {DynamicTest.dynamicTest(\"x\", () -> fail(\"made\"))}; }\n\
         @RepeatedTest(3) void b(RepetitionInfo it) { assertNotEquals(2, it.getCurrentRepetition()); }",
        &[],
    );
    assert_eq!((run.passed, run.failures.len()), (0, 2), "{run:?}");
}

#[test]
fn the_strict_runner_of_junit_4_fails_a_class_for_an_unused_stub() {
    let text = "package teller; import static org.mockito.Mockito.*;\n\
                @org.junit.runner.RunWith(org.mockito.junit.MockitoJUnitRunner.class) public class RunTest {\n\
                @org.junit.Test public void a() { when(mock(ledger.Ledger.class).balance(\"a1\")).thenReturn(1L); } }";
    let run = run(&LEGACY, "teller/src/test/java/teller/RunTest.java", text, &[]).unwrap();
    assert!(matches!(&run.failures[..], [only] if only.message.contains("UnnecessaryStubbing")), "{run:?}");
}

#[test]
fn a_class_whose_source_was_deleted_is_gone_though_the_build_left_its_file() {
    let project = Project::empty("deleted");
    project.write("pom.xml", &MODERN.read("pom.xml"));
    project.write("src/main/java/shop/Rate.java", "package shop; class Rate {}");
    let text = "package shop; class RunTest { @org.junit.jupiter.api.Test void a() { new Rate(); } }";
    project.write("src/test/java/shop/RunTest.java", text);
    let ask = || run(&project, "src/test/java/shop/RunTest.java", text, &[]).unwrap();
    assert_eq!(ask().passed, 1);
    std::fs::remove_file(project.root.join("src/main/java/shop/Rate.java")).unwrap();
    assert_eq!(failures(&ask()), [("RunTest#a", Some(1), false)]);
}
