//! A stub or a `verify` follows the declarations, and never what the code calls or passes.

use stubcoder_engine::{Approval, Verdict};

use crate::bank::{ACT, BANK, CALLED, DECLARED, STUB, class, settles};
use crate::billing::{Change, IMPORTS, MOCKS, STRICT, test};
use crate::project::{Project, repair, turn};

const VERIFY: &str = r#"verify(accounts).wire("ida", "max", 40);"#;
const NEVER: &str = r#"verify(gateway, never()).warn("ida");"#;
const VALUES: &str = r#"wire("ida", "max", 40)"#;
const SWAPPED: &str = r#"passes "max" to `post` as `debtor`; the test has "ida" for that parameter."#;
const OVERLOAD: [(&str, &str); 2] = [
    ("void warn(String debtor);", "void warn(String debtor); void warn(int level, String debtor);"),
    ("gateway.warn(from)", "gateway.warn(2, from)"),
];

#[test]
fn values_follow_parameters_that_change_places_whether_or_not_the_old_call_compiles() {
    let never = r#"verify(accounts, never()).wire(eq("max"), anyString(), anyInt());"#;
    for (name, parameters) in
        [("post", "String creditorId, String debtorId"), ("wire", "String creditor, String debtor")]
    {
        let (declared, called) =
            (format!("boolean {name}({parameters}, int cents);"), format!("accounts.{name}(to, from, 40)"));
        settles(&[STUB, ACT, VERIFY, never], &[(DECLARED, &declared), (CALLED, &called)]).is_followed_by(&[
            (VALUES, &format!(r#"{name}("max", "ida", 40)"#)),
            (r#"wire(eq("max"), anyString()"#, &format!(r#"{name}(anyString(), eq("max")"#)),
        ]);
    }
}

#[test]
fn values_do_not_follow_arguments_that_are_swapped_at_the_call() {
    let swapped = [
        (DECLARED, "boolean post(String debtor, String creditor, int cents);"),
        (CALLED, "accounts.post(to, from, 40)"),
    ];
    settles(&[STUB, ACT], &swapped)
        .is_held(&format!("Billing.java:23 {SWAPPED}"), &[(VALUES, r#"post("max", "ida", 40)"#)]);
    settles(&[r#"billing.settle("ida", "max");"#, VERIFY], &swapped).is_refused("With each value of its `verify`");
}

#[test]
fn a_call_that_has_not_followed_its_own_declaration_is_not_taken_for_a_rename_in_any_test() {
    let stale = [
        (DECLARED, "boolean post(String creditor, String debtor, int cents);"),
        (CALLED, "accounts.post(from, to, 40)"),
    ];
    let loose = "when(accounts.wire(anyString(), anyString(), anyInt())).thenReturn(true);";
    let change = class(&(test("loose", &[loose, ACT]) + &test("exact", &[STUB, ACT])), &stale);
    let outcome = change.repair(Approval::Hold);
    assert_eq!(change.request.with(&outcome.edit).text, change.with(&[("wire(any", "post(any")]));
    assert!(outcome.findings[1].held.is_some(), "{outcome:#?}");
}

#[test]
fn values_go_into_an_object_by_the_names_of_its_parts() {
    let record = "boolean post(Order order); record Order(int cents, String creditor, String debtor) {}";
    let built = "boolean post(Order order); class Order { String creditor, debtor; int cents; private Order() {}
        public static Builder builder() { return new Builder(); }
        public static class Builder { String creditor, debtor; int cents;
            public Builder creditor(String it) { creditor = it; return this; }
            public Builder debtor(String it) { debtor = it; return this; }
            public Builder cents(int it) { cents = it; return this; }
            public Order build() { Order it = new Order(); it.creditor = creditor; it.debtor = debtor; it.cents = cents; return it; } } }"
        .replace('\n', "");
    let forms = [
        (record, "new Accounts.Order(40, CREDITOR, DEBTOR)", r#"(40, "max", "ida")"#),
        (
            &built,
            "Accounts.Order.builder().debtor(DEBTOR).creditor(CREDITOR).cents(40).build()",
            r#".creditor("max").debtor("ida")"#,
        ),
    ];
    for (declared, object, written) in forms {
        let change = |statements: &[&str], debtor: &str, creditor: &str| {
            let called = format!("accounts.post({})", object.replace("DEBTOR", debtor).replace("CREDITOR", creditor));
            settles(statements, &[(DECLARED, declared), (CALLED, &called)])
        };
        let sound = change(&[STUB, ACT, VERIFY], "from", "to");
        let text = sound.request.with(&sound.repair(Approval::Hold).edit).text;
        assert_eq!(text.split_whitespace().collect::<String>().matches(&written.replace(' ', "")).count(), 2, "{text}");
        let outcome = change(&[STUB, ACT], "to", "from").repair(Approval::Hold);
        assert!(outcome.edit.is_empty() && outcome.findings[0].verdict == Verdict::Unsolved, "{outcome:#?}");
    }
}

#[test]
fn the_data_of_a_stub_follows_its_constructor_and_not_a_wrong_getter() {
    let statements = [
        "java.util.function.Supplier<Party> party = mock();",
        r#"when(party.get()).thenReturn(new Party("Ida", "Roth"));"#,
        r#"assertEquals("Ida Roth", billing.greet(party));"#,
    ];
    let reordered = ("Party(String first, String last)", "Party(boolean titled, String last, String first)");
    settles(&statements, &[reordered]).is_followed_by(&[(r#""Ida", "Roth""#, r#"true, "Roth", "Ida""#)]);
    let swapped = (r#"first() + " " + party.get().last()"#, r#"last() + " " + party.get().first()"#);
    assert!(settles(&statements, &[reordered, swapped]).repair(Approval::Hold).edit.is_empty());
}

#[test]
fn a_new_parameter_does_not_hide_a_second_call_from_a_verify() {
    let twice = [
        ("void warn(String debtor);", "void warn(String debtor, int level);"),
        ("gateway.warn(from);", "{ gateway.warn(from, 1); gateway.warn(from, 2); }"),
    ];
    let change = settles(&[r#"billing.settle("ida", "max");"#, r#"verify(gateway).warn("ida");"#], &twice);
    assert!(change.repair(Approval::Hold).edit.is_empty());
}

#[test]
fn a_rename_goes_only_to_a_method_that_is_new() {
    settles(&[STUB, ACT, NEVER], &[("warn(", "alert(")]).is_followed_by(&[(".warn(", ".alert(")]);
    let merged = [("void warn(String debtor);", ""), ("gateway.warn(", "gateway.warnByPost(")];
    settles(&[r#"billing.settle("ida", "max");"#, r#"verify(gateway).warn("ida");"#], &merged).is_held(
        "Billing.java:24 calls `warnByPost` where the test has `warn`. That is no rename: `warnByPost` was there before.",
        &[(".warn(", ".warnByPost(")],
    );
}

#[test]
fn without_earlier_code_a_rename_is_held_unless_the_test_is_pointed_at() {
    let change = settles(&[&STUB.replace("wire", "send"), ACT], &[]);
    change.is_held(
        "Billing.java:23 calls `wire` where the test has `send`. There is no earlier code to show that `wire` is its new name.",
        &[("send", "wire")],
    );
    let _turn = turn();
    let answer = repair(&change.request, "settles").unwrap();
    assert_eq!((answer.text, answer.finding.warnings.len()), (change.with(&[("send", "wire")]), 0));
}

#[test]
fn an_upper_bound_follows_a_new_overload_in_a_test_that_passes() {
    let tear_down = "\n    @org.junit.jupiter.api.AfterEach\n    void end() {\n        BDDMockito.then(gateway).should(atMost(1)).warn(anyString());\n    }\n";
    class(&(test("settles", &[STUB, ACT, NEVER]) + tear_down), &OVERLOAD).is_followed_by(&[
        (r#"warn("ida")"#, r#"warn(anyInt(), eq("ida"))"#),
        ("warn(anyString", "warn(anyInt(), anyString"),
    ]);
    settles(&[STUB, ACT, NEVER], &OVERLOAD[..1]).is_followed_by(&[]);
}

#[test]
fn an_upper_bound_stays_beside_the_new_one_while_the_code_calls_both_overloads() {
    let both = [OVERLOAD[0], ("return done;", "if (to == null) gateway.warn(2, from);\n        return done;")];
    let lines = format!("{NEVER}\n        verify(gateway, never()).warn(anyInt(), eq(\"ida\"));");
    settles(&[STUB, ACT, NEVER], &both).is_followed_by(&[(NEVER, &lines)]);
    settles(&[STUB, ACT, &lines], &both).is_followed_by(&[]);
}

#[test]
fn an_upper_bound_that_follows_shows_the_bug_that_came_with_the_overload() {
    let change = settles(&[STUB, ACT, NEVER], &[OVERLOAD[0], OVERLOAD[1], ("if (!done)", "if (done)")]);
    let outcome = change.repair(Approval::Hold);
    assert_eq!(
        change.request.with(&outcome.edit).text,
        change.with(&[(r#"warn("ida")"#, r#"warn(anyInt(), eq("ida"))"#)])
    );
    let finding = &outcome.findings[0];
    assert!(finding.verdict == Verdict::Unsolved && finding.message.contains("the test fails"), "{finding:#?}");
}

#[test]
fn a_base_classs_stub_keeps_its_method_though_a_new_call_comes_first() {
    let base = format!(
        "{IMPORTS}{STRICT}abstract class Base {{\n{MOCKS}\n    @org.junit.jupiter.api.BeforeEach\n    void setUp() {{\n        {STUB}\n    }}\n}}\n"
    );
    let (project, file): (&Project, _) = (&BANK, "src/test/java/billing/Base.java");
    project.write(file, &base);
    let replacements = [
        (
            DECLARED,
            "boolean wire(String debtor, String creditor, int cents, boolean fast); boolean isOpen(String debtor);",
        ),
        (CALLED, "accounts.isOpen(from) && accounts.wire(from, to, 40, false)"),
    ];
    let class = format!("class BillingTest extends Base {{\n{}}}\n", test("settles", &[ACT]));
    let outcome = Change::in_class(project, &class, &replacements)
        .is_followed_by(&[(ACT, &format!("when(accounts.isOpen(\"ida\")).thenReturn(true);\n        {ACT}"))]);
    assert_eq!(
        outcome.edit.text_of(&project.root.join(file)).unwrap(),
        base.replace(VALUES, r#"wire(eq("ida"), eq("max"), eq(40), anyBoolean())"#)
    );
}
