//! Tests are found and run as their framework would.

use stubcoder_engine::{Target, Verdict};

use crate::project::{ENGINE, generate, shop_test, turn, watched};

const TAX: &str = "assertEquals(8, shop.tax());";

#[test]
fn a_row_that_an_assumption_skips_does_not_hide_the_others() {
    let request = shop_test(&format!(
        "    @RepeatedTest(2)\n    void test(RepetitionInfo row) {{\n        Assumptions.assumeTrue(row.getCurrentRepetition() > 1);\n        {TAX}\n    }}"
    ));
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(store.country()).thenReturn(\"CH\");");
}

#[test]
fn of_two_tests_with_one_name_the_one_at_the_cursor_runs() {
    let request = shop_test(&format!(
        "    @Test\n    @Tag(\"a\")\n    void test(TestInfo info) {{}}\n\n    @Test\n    void test() {{\n        {TAX}\n    }}"
    ));
    let (_turn, at) = (turn(), request.text.find(TAX).unwrap());
    let outcome = watched(|watch| ENGINE.generate(&request, &Target::Range(at..at), watch)).unwrap();
    assert_eq!(outcome.finding.verdict, Verdict::Solved, "{}", outcome.finding.message);
}

#[test]
fn a_disabled_test_is_no_failure_of_its_file_unless_it_is_asked_for() {
    let request = shop_test(&format!(
        "    @Test\n    @Disabled\n    void off() {{\n        {TAX}\n    }}\n    @Test\n    void on() {{}}"
    ));
    let verdicts = |only: Option<&Target>| {
        let outcome = watched(|watch| ENGINE.repair_file(&request, only, watch)).unwrap();
        outcome.findings.iter().map(|finding| finding.verdict).collect::<Vec<_>>()
    };
    let _turn = turn();
    assert_eq!(verdicts(None), [Verdict::AlreadyPassing]);
    assert_eq!(verdicts(Some(&Target::Test("off".into()))), [Verdict::NotAStubProblem]);
}
