//! A repair that changes what a test says waits for the developer, and one that would hide a change is not offered.

use stubcoder_engine::Approval;

use crate::billing::{BILLS, COLLECTS, Change, test};
use crate::project::{repair, turn};

const WRONG_ID: (&str, &str) = ("accounts.email(order.customer())", "accounts.email(order.id())");
const GUARD: [(&str, &str); 2] = [
    ("void notify(", "boolean isUp();\n        void notify("),
    ("if (!gateway.charge(", "if (!gateway.isUp() || !gateway.charge("),
];

#[test]
fn another_argument_is_held_with_its_line_and_made_with_a_warning_for_a_test_that_is_named() {
    let change = Change::of(&test("bills", BILLS), &[WRONG_ID]);
    let (reason, mended) = ("Billing.java:54 passes 100 to `email`; the test stubs 7.", [("email(7)", "email(100L)")]);
    change.is_held(reason, &mended);

    let _turn = turn();
    let answer = repair(&change.request, "bills").unwrap();
    assert_eq!(answer.text, change.with(&mended));
    assert!(answer.finding.warnings[0].starts_with(reason), "{:?}", answer.finding.warnings);
}

#[test]
fn an_exact_argument_is_not_widened_where_its_new_value_can_be_written() {
    Change::of(
        &test("collects", COLLECTS),
        &[("gateway.charge(email, amount)", "gateway.charge(email, amount.add(amount))")],
    )
    .is_held(
        "Billing.java:61 passes 20 to `charge`; the test stubs `BigDecimal.TEN`.",
        &[(r#"org", BigDecimal.TEN)"#, r#"org", new BigDecimal("20"))"#)],
    );
}

#[test]
fn a_constant_that_is_gone_gives_way_to_the_one_that_is_passed() {
    let speed = [
        ("public interface Gateway {", "public enum Speed { SLOW, INSTANT } public interface Gateway {"),
        ("boolean charge(String email, ", "boolean charge(Speed speed, String email, "),
        ("gateway.charge(", "gateway.charge(Speed.INSTANT, "),
    ];
    let stub = "when(gateway.charge(eq(Billing.Speed.FAST), any(), any())).thenReturn(true);";
    Change::of(&test("collects", &[stub, COLLECTS[2]]), &speed).is_held(
        "Billing.java:61 passes INSTANT to `charge`; the test stubs `eq(Billing.Speed.FAST)`.",
        &[("Speed.FAST", "Speed.INSTANT")],
    );
}

#[test]
fn a_stub_for_a_call_that_was_always_made_is_held() {
    let change = Change::of(&test("bills", BILLS), &[("if (accounts.isBlocked", "if (!accounts.isBlocked")]);
    let finding = change.repair(Approval::Hold).findings.remove(0);
    let held = finding.held.unwrap();
    let reason = "Billing.java:53 calls `isBlocked`. On the last build the test passed with no stub for it.";
    assert!(held.reason.starts_with(reason), "{}", held.reason);
    assert_eq!(held.summary, "Repaired: `isBlocked` needed a stub.");
    assert!(held.line.unwrap().text.starts_with("if (!accounts.isBlocked("));
}

#[test]
fn a_stub_for_a_new_call_is_written_and_is_held_without_earlier_code() {
    let stubbed = [("when(gateway", "when(gateway.isUp()).thenReturn(true);\n        when(gateway")];
    let outcome = Change::of(&test("collects", COLLECTS), &GUARD).is_followed_by(&stubbed);
    assert_eq!(outcome.findings[0].message, "Repaired: `isUp` is now called, and needed a stub.");

    let reason = "Billing.java:61 calls `charge`, which has no stub. There is no earlier code on which the test passes, to show that this call is new.";
    let stub = format!("{}\n        {}", COLLECTS[1], COLLECTS[2]);
    Change::of(&test("collects", &[COLLECTS[0], COLLECTS[2]]), &[]).is_held(reason, &[(COLLECTS[2], &stub)]);
}

#[test]
fn a_stub_of_a_call_that_is_gone_is_held() {
    let change =
        Change::of(&test("collects", COLLECTS), &[("if (!gateway.charge(email, amount)) return \"declined\";", "")]);
    let reason = "The code no longer calls `charge`, as Billing.java:61 did on the last build; the test stubs it.";
    change.is_held(reason, &[(&format!("        {}\n", COLLECTS[1]), "")]);
}

#[test]
fn a_verify_of_a_call_that_is_gone_is_left_to_its_author() {
    let statements = [COLLECTS, &[r#"verify(gateway).notify("ada@example.org");"#]].concat();
    let mut change = Change::of(&test("collects", &statements), &[("gateway.notify(email);", "")]);
    change.request.settings.timeout_seconds = 2;
    change.is_refused("The code no longer calls `notify` as Billing.java:62 did on the last build. If that is intended, change the `verify`");
}

#[test]
fn a_mocks_own_code_is_not_run_unasked_to_make_a_verified_call() {
    let statements = [COLLECTS, &[r#"verify(gateway).notify("ada@example.org");"#]].concat();
    let detour = [
        (
            "void notify(String email);",
            "void notify(String email); default void remind(String email) { notify(email); }",
        ),
        ("gateway.notify(email);", "gateway.remind(email);"),
    ];
    let outcome = Change::of(&test("collects", &statements), &detour).repair(Approval::Hold);
    assert!(outcome.edit.is_empty() && outcome.findings[0].held.is_some(), "{outcome:#?}");
}

#[test]
fn a_move_to_an_overload_that_was_always_there_is_held() {
    let greets =
        [r#"when(accounts.nickname(7)).thenReturn("Ada");"#, r#"assertEquals("Hello Ada", billing.greeting(7));"#];
    let change = Change::of(&test("greets", &greets), &[("nickname(customer)", "nickname(customer, true)")]);
    change.is_held(
        "Billing.java:72 passes (7, true) to `nickname`; the test stubs (7).",
        &[("nickname(7)", "nickname(7, true)")],
    );
}

#[test]
fn a_rename_does_not_carry_a_bug_in_with_it() {
    let change = Change::of(
        &test("bills", BILLS),
        &[WRONG_ID, ("accounts.email(", "accounts.mail("), ("String email(", "String mail(")],
    );
    change.is_held("Billing.java:54 passes 100 to `mail`; the test stubs 7.", &[("email(7)", "mail(100L)")]);
}

#[test]
fn a_typed_matcher_is_said_not_to_match_null() {
    let statements = [r#"when(gateway.charge(anyString(), any())).thenReturn(true);"#, COLLECTS[2]];
    let change = Change::of(&test("collects", &statements), &[("gateway.charge(email", "gateway.charge(null")]);
    let reason = "Billing.java:61 passes null to `charge`; the test stubs `anyString()`, which does not match null.";
    assert_eq!(change.repair(Approval::Hold).findings.remove(0).held.unwrap().reason, reason);
}

#[test]
fn a_number_is_not_solved_backwards_to_cancel_a_changed_calculation() {
    let statements = [&BILLS[..5], &["assertEquals(250, billing.bill(100).gross().intValue());"]].concat();
    Change::of(&test("bills", &statements), &[("order.net().add(", "order.net().subtract(")]).is_refused(
        "The code now computes something else at Billing.java:55: `assertEquals` on line 25 got 250 on the last build, and gets 150.",
    );
}

#[test]
fn the_codes_result_is_not_replaced_by_a_stub() {
    let statements = [&BILLS[..5], &[r#"assertEquals("ada@example.org", billing.bill(100).email());"#]].concat();
    Change::of(&test("bills", &statements), &[("new Receipt(email, gross)", "new Receipt(\"nobody\", gross)")])
        .is_refused("The code now computes something else");
}

#[test]
fn a_held_repair_applies_on_top_of_those_that_follow_the_interface() {
    let renamed = [WRONG_ID, ("boolean charge(", "boolean debit("), ("gateway.charge(", "gateway.debit(")];
    let change = Change::of(&(test("bills", BILLS) + &test("collects", COLLECTS)), &renamed);
    let outcome = change.repair(Approval::Hold);
    let written = change.request.with(&outcome.edit).text;
    assert_eq!(written, change.with(&[("gateway.charge", "gateway.debit")]));
    assert_eq!(outcome.findings[0].held.as_ref().unwrap().edit.files[0].original, written);

    let asked =
        change.repair(Approval::Ask(&|test, held| test == "BillingTest#bills" && held.reason.contains("passes 100")));
    assert_eq!(change.request.with(&asked.edit).text, written.replacen("email(7)", "email(100L)", 1));
}
