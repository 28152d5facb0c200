//! Stubs in set-up methods and helpers, and whole files.

use stubcoder_engine::{Approval, FileOutcome, RepairPolicy, Request, Target, Verdict};

use crate::project::{ENGINE, generate, repair, shop_test, turn, watched};

const TAX: &str = "    @Test\n    void tax() {\n        assertEquals(8, shop.tax());\n    }\n";
const COUNTRY: &str = "    @Test\n    void country() {\n        assertEquals(\"CH\", shop.offThread());\n    }\n";

fn set_up(body: &str) -> String {
    format!("    @BeforeEach\n    void setUp() {{\n{body}    }}\n")
}

/// These tests have no earlier code, without which a whole file's repairs are held.
fn accepting_all(request: &Request) -> FileOutcome {
    let policy = RepairPolicy { approval: Approval::AcceptAll, since: None };
    watched(|watch| ENGINE.repair_file_by(policy, request, None, watch)).unwrap()
}

#[test]
fn a_broken_stub_is_repaired_where_it_is_shared() {
    let (_turn, request) =
        (turn(), shop_test(&(set_up("        when(store.nation()).thenReturn(\"CH\");\n") + TAX + COUNTRY)));
    let answer = repair(&request, "tax").unwrap();
    assert_eq!(answer.text, request.text.replace("nation", "country"));
    answer.said(Verdict::Solved, &["`country` is now called in place of `nation`"]);
}

#[test]
fn a_broken_stub_is_repaired_in_its_helper() {
    let members = "    void levels(int level) {\n        when(store.stock()).thenReturn(level);\n    }\n\n    @Test\n    void test() {\n        \
                   levels(9000);\n        assertEquals(\"plenty\", shop.availability(\"pen\"));\n    }";
    let (_turn, request) = (turn(), shop_test(members));
    let answer = repair(&request, "test").unwrap();
    assert_eq!(answer.text, request.text.replace("stock()", "stock(\"pen\")"));
    answer.said(Verdict::Solved, &["`stock` is now called with 1 argument."]);
}

#[test]
fn a_shared_stub_that_another_test_needs_is_overridden_and_not_changed() {
    let norway = TAX.replace("8,", "25,");
    let (_turn, request) =
        (turn(), shop_test(&(set_up("        when(store.country()).thenReturn(\"CH\");\n") + &norway + COUNTRY)));
    let expected = request.text.replace(
        "        assertEquals(25",
        "        when(store.country()).thenReturn(\"NO\");\n        assertEquals(25",
    );
    assert_eq!(repair(&request, "tax").unwrap().text, expected);
}

#[test]
fn a_set_up_method_gets_the_stubs_of_all_failing_tests() {
    let (_turn, request) = (turn(), shop_test(&(set_up("") + TAX + COUNTRY)));
    generate(&request, "setUp").unwrap().wrote("setUp() {\n        when(store.country()).thenReturn(\"CH\");\n    }");
}

#[test]
fn set_up_stubs_that_a_passing_test_does_not_use_are_lenient() {
    let passing = "    @Test\n    void limit() {\n        assertEquals(0, shop.dailyLimit());\n    }\n";
    let (_turn, request) = (turn(), shop_test(&(set_up("") + TAX + passing)));
    generate(&request, "setUp").unwrap().wrote("lenient().when(store.country()).thenReturn(\"CH\");");
}

#[test]
fn a_whole_file_is_sorted_into_the_four_verdicts() {
    let test = |name: &str, body: &str| format!("    @Test\n    void {name}() {{\n        {body}\n    }}\n");
    let members = [
        test("renamed", "when(store.nation()).thenReturn(\"CH\"); assertEquals(8, shop.tax());"),
        test("passing", "assertEquals(0, shop.dailyLimit());"),
        test("brokenAct", "shop.levy();"),
        test("buggy", "when(store.tier(7)).thenReturn(Tier.GOLD); assertEquals(20, shop.discount(7));"),
        test("renamedToo", "when(store.nation()).thenReturn(\"NO\"); assertEquals(25, shop.tax());"),
    ];
    let (_turn, mut request) = (turn(), shop_test(&members.concat()));
    request.settings.timeout_seconds = 2;
    let outcome = accepting_all(&request);
    let verdicts: Vec<_> = outcome.findings.iter().map(|finding| finding.verdict).collect();
    assert_eq!(
        verdicts,
        [Verdict::Solved, Verdict::AlreadyPassing, Verdict::NotAStubProblem, Verdict::Unsolved, Verdict::Solved]
    );
    assert_eq!(request.with(&outcome.edit).text, request.text.replace("nation", "country"));
}

#[test]
fn an_import_that_a_repair_orphans_goes_with_it() {
    let mut request = shop_test(&TAX.replace("        assert", "        when(store.country()).thenReturn(\"CH\");\n        when(store.rate()).thenReturn(BigDecimal.ONE);\n        assert"));
    let expected = request.text.replace("        when(store.rate()).thenReturn(BigDecimal.ONE);\n", "");
    request.text = request.text.replace("import org.mockito.*;", "import org.mockito.*;\nimport java.math.BigDecimal;");
    let _turn = turn();
    assert_eq!(repair(&request, "tax").unwrap().text, expected);
}

#[test]
fn a_shared_stub_outside_the_selection_stays_though_several_tests_are_repaired() {
    let stubs = "        lenient().when(store.country()).thenReturn(\"NO\");\n        lenient().when(store.isOpen()).thenReturn(true);\n";
    let (_turn, request) = (turn(), shop_test(&(set_up(stubs) + TAX + COUNTRY)));
    let at = request.text.find("isOpen").unwrap();
    let outcome = watched(|watch| ENGINE.repair(&request, &Target::Range(at..at + 6), watch)).unwrap();
    let text = request.with(&outcome.edit).text;
    assert_eq!((text.contains(stubs), text.matches("thenReturn(\"CH\")").count()), (true, 2), "{text}");
}

#[test]
fn a_rename_that_one_test_shows_helps_the_others_of_its_file_and_no_later_request() {
    let members = "    interface Meter {\n        String gauge();\n        String level();\n    }\n    @Mock Meter meter;\n    \
                   String either() { return java.util.Objects.toString(meter.gauge(), meter.level()); }\n\n";
    let test = |name: &str, act: &str| {
        format!(
            "    @Test\n    void {name}() {{\n        when(meter.gauged()).thenReturn(\"x\");\n        assertEquals(\"x\", {act});\n    }}\n"
        )
    };
    let (_turn, request) =
        (turn(), shop_test(&format!("{members}{}{}", test("plain", "meter.level()"), test("open", "either()"))));
    let outcome = accepting_all(&request);
    assert_eq!(request.with(&outcome.edit).text, request.text.replace("gauged", "level"));
    repair(&request, "open").unwrap().wrote("when(meter.gauge()).thenReturn(\"x\");");
}
