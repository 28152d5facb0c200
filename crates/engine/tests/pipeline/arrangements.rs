//! What a generation writes besides stubs, and what it blames where nothing helps.

use stubcoder_engine::{Request, Verdict};

use crate::project::{Answer, MODERN, generate, turn};

/// A strict test class of the kiosk, with no mock of its rota.
fn kiosk_test(statements: &str, members: &str) -> Request {
    let text = format!(
        "package shop;\n\nimport static org.junit.jupiter.api.Assertions.*;\nimport static org.mockito.Mockito.*;\n\n\
         import org.junit.jupiter.api.*;\nimport org.mockito.*;\nimport shop.Kiosk.*;\n\n\
         @org.junit.jupiter.api.extension.ExtendWith(org.mockito.junit.jupiter.MockitoExtension.class)\n\
         class KioskTest {{\n    @Mock Till till;\n    @InjectMocks Kiosk kiosk;\n\n    \
         @Test\n    void test() {{\n        {statements}\n    }}\n{members}}}\n"
    );
    let mut request = MODERN.request("src/test/java/shop/KioskTest.java", &text);
    request.settings.timeout_seconds = 12;
    request
}

fn answer_for(statements: &str, members: &str) -> Answer {
    let _turn = turn();
    generate(&kiosk_test(statements, members), "test").unwrap()
}

#[test]
fn a_mock_that_nobody_declared_is_added() {
    let answer = answer_for("assertEquals(80, kiosk.takingsOf(2));", "");
    answer.wrote("    @Mock Till till;\n    @Mock Rota rota;\n");
    answer.wrote("when(rota.clerkOf(2)).thenReturn(\"clerk\");");
    answer.said(Verdict::Solved, &["Stubs alone could not do it, so `rota` needed a mock."]);
}

#[test]
fn a_mock_that_would_break_another_test_is_not_added() {
    let other = "\n    @Test\n    void other() {\n        assertThrows(NullPointerException.class, () -> kiosk.takingsOf(1), \"x\");\n        \
                 assertNull(org.springframework.test.util.ReflectionTestUtils.getField(kiosk, \"rota\"));\n    }\n";
    answer_for("assertEquals(80, kiosk.takingsOf(2));", other)
        .said(Verdict::Unsolved, &["`KioskTest#other` would then fail"]);
}

#[test]
fn a_setting_has_its_declared_default_if_that_passes() {
    let answer = answer_for("assertTrue(kiosk.price().startsWith(\"7 \"));", "");
    answer.wrote("        ReflectionTestUtils.setField(kiosk, \"currency\", \"EUR\");\n        when(till.next()).thenReturn(7);\n");
    answer.said(Verdict::Solved, &["`currency` is set"]);
}

#[test]
fn a_setting_is_solved_for_like_an_answer() {
    answer_for("assertEquals(\"7 NOK\", kiosk.price());", "").wrote("setField(kiosk, \"currency\", \"NOK\");");
    answer_for("assertEquals(150, kiosk.morningCash());", "").wrote("setField(kiosk, \"change\", 75);");
}

#[test]
fn a_thread_local_context_is_filled_and_emptied() {
    let answer = answer_for("assertEquals(\"Noor took 55\", kiosk.summary());", "");
    answer.wrote("    @AfterEach\n    void tearDown() {\n        Badge.clear();\n    }\n\n    @Test\n");
    answer.wrote("        Badge.setClerk(\"Noor\");\n        when(till.takings(\"Noor\")).thenReturn(55);\n");
}

#[test]
fn the_files_own_helper_and_tear_down_serve_a_context() {
    let members = "\n    private void clockIn(String clerk) {\n        Badge.setClerk(clerk);\n    }\n\n    \
                   @AfterEach\n    void clockOut() {\n        Badge.clear();\n    }\n";
    let answer = answer_for("assertEquals(\"Noor took 55\", kiosk.summary());", members);
    answer.wrote("        clockIn(\"Noor\");\n");
    assert_eq!(answer.text.matches("@AfterEach").count(), 1);
}

#[test]
fn a_helper_in_another_file_of_the_module_serves_a_context() {
    let mut request = kiosk_test("assertEquals(\"Noor took 55\", kiosk.summary());", "");
    let helper = "package shop;\n\npublic class Clerks {\n    public static void signIn(String name) {\n        \
                  Kiosk.Badge.setClerk(name);\n    }\n}\n";
    request.unsaved.push((MODERN.root.join("src/test/java/shop/Clerks.java"), helper.to_owned()));
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("        Clerks.signIn(\"Noor\");\n");
}

#[test]
fn a_static_method_is_mocked_around_the_act_and_the_others_stay_real() {
    let answer = answer_for(
        "// Act\n        String receipt = kiosk.receipt();\n\n        assertEquals(\"Ghent/12\", receipt);",
        "",
    );
    answer.wrote("        try (MockedStatic<Branch> branch = mockStatic(Branch.class, CALLS_REAL_METHODS)) {\n");
    answer.wrote(
        "            when(till.next()).thenReturn(12);\n            branch.when(Branch::town).thenReturn(\"Ghent\");\n",
    );
    answer.wrote("            String receipt = kiosk.receipt();\n\n            assertEquals(\"Ghent/12\", receipt);\n        }\n    }");
}

#[test]
fn a_random_value_of_the_jdk_is_mocked() {
    let answer = answer_for("assertEquals(\"3f2b8c1e-0d4a-4b6f-9a7e-5c1d2e3f4a5b\", kiosk.voucher());", "");
    answer.wrote("mockStatic(UUID.class, CALLS_REAL_METHODS)");
    answer.wrote("UUID.fromString(\"3f2b8c1e-0d4a-4b6f-9a7e-5c1d2e3f4a5b\")");
}

#[test]
fn an_object_that_the_code_makes_and_that_cannot_work_is_mocked() {
    let answer = answer_for("assertTrue(kiosk.printReceipt());", "");
    answer.wrote("mockConstruction(Printer.class, (constructed, context) -> {");
    answer.wrote("when(constructed.print(");
}

#[test]
fn the_class_under_test_is_never_mocked() {
    let answer = answer_for("assertEquals(\"Ghent/3\", Branch.stamp(3));", "");
    answer.said(Verdict::NotAStubProblem, &["before it calls any of its mocks"]);
}

#[test]
fn a_verify_that_has_caught_a_bug_shows_the_argument_and_asks_for_no_more_time() {
    let answer = answer_for("kiosk.forget();\n        verify(till).takings(\"Noor\");", "");
    answer.said(
        Verdict::Unsolved,
        &["No stubs were found. ", "expected \"Noor\" but got \"nobody\"", "the code may be wrong"],
    );
}

#[test]
fn a_stub_of_the_users_is_blamed_and_not_overridden() {
    let answer = answer_for(
        "when(till.takings(\"nobody\")).thenThrow(new IllegalStateException());\n        kiosk.forget();\n        fail();",
        "",
    );
    answer.said(Verdict::Unsolved, &["IllegalStateException"]);
    assert!(answer.finding.nearest.is_none(), "{:?}", answer.finding.nearest);
}

#[test]
fn an_endless_loop_is_not_put_down_to_the_time_limit() {
    let mut request = kiosk_test("assertEquals(3, kiosk.count());", "");
    request.settings.timeout_seconds = 2;
    let _turn = turn();
    generate(&request, "test").unwrap().said(Verdict::Unsolved, &["endless loop"]);
}
