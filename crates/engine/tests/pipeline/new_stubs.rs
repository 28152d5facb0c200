//! A stub for a new call is written only if it takes away no complaint of the test, and only for a test that fails.

use stubcoder_engine::{Approval, Verdict};

use crate::bank::{ACT, BANK, CALLED, DECLARED, STUB, class, settles};
use crate::billing::{Change, test};

const GUARD: (&str, &str) = (CALLED, "accounts.undo(from) && accounts.wire(from, to, 40)");

#[track_caller]
fn held(change: &Change, reason: &str) -> String {
    let outcome = change.repair(Approval::Hold);
    let held = outcome.findings[0].held.as_ref().unwrap_or_else(|| panic!("{outcome:#?}"));
    assert!(outcome.edit.is_empty() && held.reason.contains(reason), "{outcome:#?}");
    change.request.with(&held.edit).text
}

#[test]
fn it_is_held_on_a_mock_that_may_get_no_more_calls_and_written_on_any_other() {
    let tear_down = "\n    @org.junit.jupiter.api.AfterEach\n    void end() {\n        quiet(accounts);\n    }\n\n    \
                     void quiet(Object it) {\n        BDDMockito.then(it).shouldHaveNoMoreInteractions();\n    }\n";
    let reason = "calls `undo`, which `shouldHaveNoMoreInteractions` on line";
    held(&class(&(test("settles", &[STUB, ACT]) + tear_down), &[GUARD]), reason);

    settles(&[STUB, ACT, "verifyNoMoreInteractions(gateway);"], &[GUARD])
        .is_followed_by(&[(STUB, &format!("when(accounts.undo(\"ida\")).thenReturn(true);\n        {STUB}"))]);
}

#[test]
fn it_is_held_if_it_steers_the_code_around_a_call_that_the_test_forbids() {
    let warns = [("if (!done)", "if (!done || !accounts.undo(to))")];
    held(&settles(&[STUB, ACT, "verifyNoInteractions(gateway);"], &warns), "would silence a verification");
}

#[test]
fn a_second_stub_of_a_method_is_held() {
    let twice = [(CALLED, "accounts.wire(from, to, 40) && accounts.wire(from, to, 4000)")];
    held(&settles(&[STUB, ACT], &twice), r#"calls `wire` with ("ida", "max", 4000), beside the calls"#);
}

#[test]
fn a_value_that_the_test_checks_is_passed_through_a_new_call_or_taken_from_it_only_if_that_is_accepted() {
    let aliased = [
        (
            "private final Gateway gateway;",
            "private final Gateway gateway; Names names; interface Names { String alias(String name); }",
        ),
        ("Gateway gateway) {", "Gateway gateway, Names names) { this.names = names;"),
        (CALLED, "accounts.wire(names.alias(from), to, 40)"),
    ];
    let text = held(&settles(&[STUB, ACT], &aliased), "now passes a value through `alias`");
    assert!(text.contains("Names names;") && text.contains("getArgument(0)"), "{text}");

    let declared = format!("{DECLARED} String owner();");
    let looked_up = [(DECLARED, &*declared), (CALLED, "accounts.wire(accounts.owner(), to, 40)")];
    held(&settles(&[STUB, ACT], &looked_up), r#"now makes "ida" from the answer of `owner`"#);
}

#[test]
fn tests_that_pass_in_the_order_of_their_class_are_left_alone() {
    let members = test("second", &[ACT]).replace("@Test", "@Test @org.junit.jupiter.api.Order(2)")
        + &test("first", &[STUB, ACT]).replace("@Test", "@Test @org.junit.jupiter.api.Order(1)");
    let ordered = format!(
        "@org.junit.jupiter.api.TestMethodOrder(org.junit.jupiter.api.MethodOrderer.OrderAnnotation.class)\n\
         @org.junit.jupiter.api.TestInstance(org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS)\n\
         class BillingTest {{\n    Accounts accounts = mock(Accounts.class);\n    \
         Billing billing = new Billing(accounts, mock(Gateway.class));\n{members}}}\n"
    );
    let outcome = Change::in_class(&BANK, &ordered, &[]).is_followed_by(&[]);
    assert!(outcome.findings.iter().all(|it| it.verdict == Verdict::AlreadyPassing), "{outcome:#?}");
}
