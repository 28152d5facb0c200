//! What the user is told of how much a generated test still checks.

use stubcoder_engine::{Request, Settings, Strategy, Verdict};

use crate::project::{generate, shop_test, turn};

fn billing_test(body: &str) -> Request {
    shop_test(&format!("    @Mock Billing.Ledger ledger;\n\n    @Test\n    void bills() {{\n        {body}\n    }}"))
}

#[test]
fn a_sound_edit_gets_its_count_and_no_warning() {
    let _turn = turn();
    let answer = generate(&billing_test("assertEquals(950, new Billing(ledger).dunned(4));"), "bills").unwrap();
    answer.said(Verdict::Solved, &["It catches 3 of 3 planted faults."]);
    assert_eq!(answer.finding.warnings, [""; 0]);
}

#[test]
fn a_computed_argument_that_nothing_checks_is_warned_of_with_its_line() {
    let _turn = turn();
    let answer =
        generate(&billing_test(r#"assertEquals("ok", new Billing(ledger).submitWithFee(900));"#), "bills").unwrap();
    answer.wrote(r#"when(ledger.submit(anyInt())).thenReturn("ok");"#);
    let [warning] = &answer.finding.warnings[..] else { panic!("{:?}", answer.finding.warnings) };
    assert!(warning.starts_with("Billing.java:78 passes a computed value to `submit`"), "{warning}");
}

#[test]
fn the_papers_strategies_plant_no_faults() {
    let _turn = turn();
    let settings = Settings { strategy: Strategy::Dominance, ..Settings::default() };
    let request = Request { settings, ..billing_test("assertEquals(250, new Billing(ledger).dunned(4));") };
    let answer = generate(&request, "bills").unwrap();
    assert_eq!(answer.finding.message, "Stubbed `ledger.bill`; the test passes.");
}
