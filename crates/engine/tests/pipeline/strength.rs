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
fn the_message_names_the_code_that_the_stubs_do_not_lead_to() {
    let _turn = turn();
    let test = "    @Mock Rows.Cellar cellar;\n\n    @Test\n    void skipsOtherCasks() {\n        assertEquals(180, new Rows(cellar).draw(\"perry\", 20));\n    }";
    generate(&shop_test(test), "skipsOtherCasks").unwrap().said(Verdict::Solved, &["Not checked: ", "at Rows.java:41"]);
}

#[test]
fn a_negative_amount_that_hides_a_wrong_check_is_warned_of() {
    let _turn = turn();
    let test = "    @Mock Rows.Cellar cellar;\n\n    @Test\n    void ships() {\n        assertTrue(new Rows(cellar).canShip(\"perry\", 50));\n    }";
    let warnings = generate(&shop_test(test), "ships").unwrap().finding.warnings;
    assert!(matches!(&warnings[..], [it] if it.starts_with("Rows.java:75 gets -51 as `bottles`")), "{warnings:?}");
}

fn ferry_warnings(oracle: &str) -> Vec<String> {
    let _turn = turn();
    let request =
        shop_test(&format!("    @Mock Ferry.Port port;\n\n    @Test\n    void sails() {{\n        {oracle}\n    }}"));
    let answer = generate(&request, "sails").unwrap();
    answer.wrote("when(port.");
    answer.finding.warnings
}

#[test]
fn a_getter_that_changes_within_an_act_is_warned_of() {
    let warnings = ferry_warnings(r#"assertEquals("Oban to Mallaig", new Ferry(port).crossing());"#);
    assert!(matches!(&warnings[..], [it] if it.contains("calls `getName` twice in one act")), "{warnings:?}");
}

#[test]
fn a_default_that_sets_off_the_expected_exception_is_warned_of_if_the_name_gives_another_reason() {
    let _turn = turn();
    let warnings = |name: &str| {
        let oracle = "assertThrows(java.io.IOException.class, new Exports(barn)::export);";
        let test = format!("    @Mock Exports.Barn barn;\n\n    @Test\n    void {name}() {{\n        {oracle}\n    }}");
        generate(&shop_test(&test), name).unwrap().finding.warnings
    };
    let of_another_reason = warnings("refusesWithRottenFruit");
    assert!(
        matches!(&of_another_reason[..], [it] if it.contains("default from `isCertified`")),
        "{of_another_reason:?}"
    );
    assert_eq!(warnings("refusesWhenNotCertified"), [""; 0]);
}

#[test]
fn the_papers_strategies_plant_no_faults() {
    let _turn = turn();
    let settings = Settings { strategy: Strategy::Dominance, ..Settings::default() };
    let request = Request { settings, ..billing_test("assertEquals(250, new Billing(ledger).dunned(4));") };
    let answer = generate(&request, "bills").unwrap();
    assert_eq!(answer.finding.message, "Stubbed `ledger.bill`; the test passes.");
}

#[test]
fn a_number_in_the_tests_own_object_may_reach_the_oracle_unchanged() {
    let request = shop_test(
        "    @Test\n    void test() {\n        Kiosk.Till till = mock();\n        Kiosk.Sale sale = new Kiosk.Sale(40);\n        \
         assertEquals(40, new Kiosk(till, null).due());\n    }",
    );
    let _turn = turn();
    let answer = generate(&request, "test").unwrap();
    answer.wrote("when(till.lastSale()).thenReturn(sale);");
    assert_eq!(answer.finding.warnings, Vec::<String>::new());
}
