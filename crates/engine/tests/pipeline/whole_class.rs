//! Generation for all the tests of a file.

use stubcoder_engine::{FileOutcome, Request, Verdict};

use crate::billing::{COLLECTS, Change, test};
use crate::project::{ENGINE, shop_test, turn, watched};

fn generate_file(request: &Request, names: &[&str]) -> (Vec<Verdict>, FileOutcome) {
    let (_turn, names) = (turn(), names.iter().map(|it| it.to_string()).collect::<Vec<_>>());
    let outcome = watched(|watch| ENGINE.generate_file(request, &names, watch)).unwrap();
    (outcome.findings.iter().map(|finding| finding.verdict).collect(), outcome)
}

fn four_tests() -> Request {
    shop_test(
        &[
            test("swiss", &["assertEquals(8, shop.tax());"]),
            test("idle", &["assertEquals(0, shop.dailyLimit());"]),
            test("gold", &["assertEquals(15, shop.discount(7));"]),
            test(
                "stubbed",
                &["lenient().when(store.tier(7)).thenReturn(Tier.BRONZE);", "assertEquals(15, shop.discount(7));"],
            ),
        ]
        .concat(),
    )
}

#[test]
fn every_test_that_lacks_stubs_gets_them_and_no_stub_is_overridden() {
    let request = four_tests();
    let (verdicts, outcome) = generate_file(&request, &[]);
    assert_eq!(verdicts, [Verdict::Solved, Verdict::AlreadyPassing, Verdict::Solved, Verdict::NotAStubProblem]);
    let expected = request
        .text
        .replace("swiss() {\n", "swiss() {\n        when(store.country()).thenReturn(\"CH\");\n")
        .replace("gold() {\n", "gold() {\n        when(store.tier(7)).thenReturn(Tier.GOLD);\n");
    assert_eq!(request.with(&outcome.edit).text, expected);
}

#[test]
fn names_narrow_it() {
    assert_eq!(generate_file(&four_tests(), &["gold", "idle", "gold"]).0, [Verdict::AlreadyPassing, Verdict::Solved]);
}

#[test]
fn a_test_that_passed_before_the_code_changed_gets_no_stubs() {
    let change =
        Change::of(&test("collects", COLLECTS), &[("accounts.email(customer)", "accounts.email(customer + 1)")]);
    let (verdicts, outcome) = generate_file(&change.request, &[]);
    assert_eq!(verdicts, [Verdict::NotAStubProblem]);
    assert!(outcome.edit.is_empty() && outcome.findings[0].message.contains("the code has changed"));
}
