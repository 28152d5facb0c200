//! Repairs that follow an interface keep all of the test's values, reach all that the change broke, and need no warning.

use stubcoder_engine::{Approval, Request, Target, Verdict};

use crate::billing::{COLLECTS, Change, IMPORTS, MOCKS, STRICT, test};
use crate::project::{ENGINE, MODERN, Project, turn, watched};

const CURRENCY: [(&str, &str); 2] = [
    ("boolean charge(String email, BigDecimal amount)", "boolean charge(String email, BigDecimal amount, String unit)"),
    ("gateway.charge(email, amount)", "gateway.charge(email, amount, \"EUR\")"),
];
const RENAME: [(&str, &str); 2] =
    [("String email(long", "String address(long"), ("accounts.email(", "accounts.address(")];
const AUDIT: [(&str, &str); 4] = [
    (
        "    private final Gateway gateway;",
        "    private final Gateway gateway;\n    private final Audit audit;\n    public interface Audit { String email(long customer); }",
    ),
    ("Gateway gateway) {", "Gateway gateway, Audit audit) {\n        this.audit = audit;"),
    ("        String email(long customer);\n", ""),
    ("accounts.email(", "audit.email("),
];

#[test]
fn a_list_that_becomes_a_page_keeps_all_its_items() {
    let statements = [
        "Order open = new Order(1, 7, null, true), closed = new Order(2, 7, null, false);",
        "when(accounts.orders(7)).thenReturn(List.of(open, closed));",
        "assertEquals(1, billing.openOrders(7));",
    ];
    Change::of(&test("counts", &statements), &[("List<Order> orders(", "Page<Order> orders(")])
        .is_followed_by(&[("List.of(open, closed)", "new ListPage<>(List.of(open, closed))")]);
}

#[test]
fn a_sound_stub_beside_a_broken_one_keeps_the_items_that_the_test_would_pass_without() {
    let statements = [
        "Order open = new Order(1, 7, null, true), closed = new Order(2, 7, null, false);",
        "when(accounts.orders(7)).thenReturn(List.of(open, closed));",
        "assertEquals(1, billing.openOrders(7));",
    ];
    Change::of(&test("counts", &[&statements, COLLECTS].concat()), &RENAME)
        .is_followed_by(&[("accounts.email(", "accounts.address(")]);
}

#[test]
fn parameters_that_become_an_object_are_built_into_one() {
    let arguments = r#""ada@example.org", BigDecimal.TEN"#;
    for (class, written) in
        [("Charge", format!("new Charge({arguments})")), ("Transfer", format!("refEq(new Transfer({arguments}))"))]
    {
        let (declared, called) =
            (format!("boolean charge({class} it)"), format!("gateway.charge(new {class}(email, amount))"));
        let mut change =
            Change::of(&test("collects", COLLECTS), &[(CURRENCY[0].0, &declared), (CURRENCY[1].0, &called)]);
        change.request.text = change.with(&[
            ("TEN)).thenReturn", "TEN))\n                .thenReturn"),
            ("import billing.Billing.*;", &format!("import billing.Billing.*;\nimport billing.Billing.{class};")),
        ]);
        change.is_followed_by(&[(arguments, &written)]);
    }
}

#[test]
fn a_proven_rename_repairs_the_other_tests_that_need_no_more() {
    let wrong = [&[r#"when(accounts.email(8)).thenReturn("ada@example.org");"#], &COLLECTS[1..]].concat();
    let members = [test("first", COLLECTS), test("wrong", &wrong), test("last", COLLECTS)].concat();
    let change = Change::of(&members, &RENAME);
    let outcome = change.repair(Approval::Hold);
    assert_eq!(change.request.with(&outcome.edit).text, change.with(&[("accounts.email(7", "accounts.address(7")]));
    let [first, wrong, last] = &outcome.findings[..] else { panic!("{outcome:#?}") };
    assert!(wrong.held.is_some());
    assert_eq!((&last.message, last.effort.runs), (&first.message, 0));
}

#[test]
fn a_rename_is_followed_in_a_test_that_waits_for_seconds() {
    let wait = "assertFalse(new java.util.concurrent.CountDownLatch(1).await(2300, java.util.concurrent.TimeUnit.MILLISECONDS));";
    let method = test("collects", &[COLLECTS, &[wait]].concat()).replace("() {", "() throws Exception {");
    Change::of(&method, &RENAME).is_followed_by(&[("accounts.email(", "accounts.address(")]);
}

#[test]
fn null_becomes_an_empty_optional() {
    let absent = test(
        "absent",
        &["when(accounts.nickname(7)).thenReturn(null);", r#"assertTrue(billing.greeting(7).startsWith("Hello"));"#],
    );
    let present = test(
        "present",
        &[r#"when(accounts.nickname(7)).thenReturn("Ada");"#, r#"assertEquals("Hello Ada", billing.greeting(7));"#],
    );
    let optional = [
        ("String nickname(", "Optional<String> nickname("),
        ("Optional.ofNullable(accounts.nickname(customer))", "accounts.nickname(customer)"),
    ];
    Change::of(&(present + &absent), &optional).is_followed_by(&[
        ("thenReturn(null)", "thenReturn(Optional.empty())"),
        (r#"("Ada")"#, r#"(Optional.of("Ada"))"#),
    ]);
}

#[test]
fn a_verify_follows_its_signature_with_its_values_and_counts() {
    let verified = [
        r#"verify(gateway, times(1)).charge("ada@example.org", BigDecimal.TEN);"#,
        r#"verify(gateway, never()).charge("bob", BigDecimal.ONE);"#,
    ];
    Change::of(&test("collects", &[COLLECTS, &verified].concat()), &CURRENCY).is_followed_by(&[
        (r#"org", BigDecimal.TEN"#, r#"org", BigDecimal.TEN, "EUR""#),
        (r#""bob", BigDecimal.ONE"#, r#"eq("bob"), eq(BigDecimal.ONE), any()"#),
    ]);
}

#[test]
fn stubs_and_verifications_follow_a_new_overload_though_the_old_one_stays() {
    let verified = [r#"verify(gateway).charge("ada@example.org", BigDecimal.TEN);"#];
    let declared = format!("{}; {}", CURRENCY[0].0, CURRENCY[0].1);
    Change::of(&test("collects", &[COLLECTS, &verified].concat()), &[(CURRENCY[0].0, &declared), CURRENCY[1]])
        .is_followed_by(&[(r#"org", BigDecimal.TEN"#, r#"org", BigDecimal.TEN, "EUR""#)]);
}

#[test]
fn a_verify_alone_follows_a_new_overload_and_keeps_its_null() {
    let members = test("collects", &[COLLECTS, &[r#"verify(gateway).notify("ada@example.org");"#]].concat());
    let overload = [
        (
            "void notify(String email);",
            "void notify(String email); default void notify(String email, Locale locale) { notify(email); }",
        ),
        ("gateway.notify(email);", "gateway.notify(email, null);"),
        ("package billing;", "package billing; import java.util.Locale;"),
    ];
    Change::of(&members, &overload)
        .is_followed_by(&[(r#"notify("ada@example.org""#, r#"notify("ada@example.org", null"#)]);
}

#[test]
fn a_verify_alone_follows_a_rename_and_never_a_wrong_value() {
    let members = test("collects", &[COLLECTS, &[r#"verify(gateway).notify("ada@example.org");"#]].concat());
    let renamed =
        |argument: &str| Change::of(&members, &[("void notify(", "void tell("), ("gateway.notify(email)", argument)]);
    renamed("gateway.tell(email)").is_followed_by(&[(".notify(", ".tell(")]);
    let mut wrong = renamed("gateway.tell(\"nobody\")");
    wrong.request.settings.timeout_seconds = 3;
    assert!(wrong.repair(Approval::Hold).edit.is_empty());
}

#[test]
fn a_new_collaborator_gets_a_mock_in_the_manner_of_the_class_and_its_stubs_move_there() {
    let moved = ("accounts.email", "audit.email");
    Change::of(&test("collects", COLLECTS), &AUDIT)
        .is_followed_by(&[moved, ("    @InjectMocks", "    @Mock Audit audit;\n    @InjectMocks")]);

    let fields = "    Accounts accounts = mock(Accounts.class);\n    Gateway gateway = mock(Gateway.class);\n    Billing billing = new Billing(accounts, gateway);\n";
    Change::in_class(&MODERN, &format!("class BillingTest {{\n{fields}{}}}\n", test("collects", COLLECTS)), &AUDIT)
        .is_followed_by(&[
            moved,
            ("    Billing billing", "    Audit audit = mock(Audit.class);\n    Billing billing"),
            ("accounts, gateway)", "accounts, gateway, audit)"),
        ]);
}

#[test]
fn a_stub_in_a_base_class_is_repaired_with_the_tests_own_and_run_on_the_tests_of_other_files() {
    let project = Project::copy("modern", "base-class");
    let base = format!(
        "{IMPORTS}{STRICT}abstract class Base {{\n{MOCKS}\n    @org.junit.jupiter.api.BeforeEach\n    void setUp() {{\n        lenient().{}\n    }}\n}}\n",
        COLLECTS[0]
    );
    let other = format!("{IMPORTS}class OtherTest extends Base {{\n{}}}\n", test("greets", &["billing.greeting(0);"]));
    project.write("src/test/java/billing/Base.java", &base);
    project.write("src/test/java/billing/OtherTest.java", &other);
    let class = format!("class BillingTest extends Base {{\n{}}}\n", test("collects", &COLLECTS[1..]));
    let outcome = Change::in_class(&project, &class, &[RENAME, CURRENCY].concat())
        .is_followed_by(&[(r#"org", BigDecimal.TEN"#, r#"org", BigDecimal.TEN, "EUR""#)]);
    let edited = outcome.edit.text_of(&project.root.join("src/test/java/billing/Base.java"));
    assert_eq!(edited.unwrap(), base.replace(".email(", ".address("));
    assert!(outcome.findings[0].message.ends_with("It holds for 1 test in other files too."), "{:?}", outcome.findings);

    // Asked in the base class itself, the repair finds a test that shows what it needs.
    project.write("src/test/java/billing/BillingTest.java", &format!("{IMPORTS}{class}"));
    let unsaved = Change::in_class(&project, &class, &RENAME).request.unsaved;
    let request = Request { unsaved, ..project.request("src/test/java/billing/Base.java", &base) };
    let (_turn, at) = (turn(), base.find("lenient").unwrap());
    let outcome = watched(|watch| ENGINE.repair(&request, &Target::Range(at..at), watch)).unwrap();
    assert_eq!(request.with(&outcome.edit).text, base.replace(".email(", ".address("));
}

#[test]
fn a_shared_stub_that_one_test_does_not_use_becomes_lenient() {
    let set_up = "\n    @org.junit.jupiter.api.BeforeEach\n    void setUp() {\n        when(accounts.nickname(7)).thenReturn(\"Ada\");\n    }\n";
    let tests = test("known", &[r#"assertEquals("Hello Ada", billing.greeting(7));"#])
        + &test("stranger", &["billing.greeting(0);"]);
    let reason = "The code does not call `nickname` in this test, which stubs it.";
    Change::of(&format!("{set_up}{tests}"), &[]).is_held(reason, &[("when(accounts", "lenient().when(accounts")]);
}

#[test]
fn a_lenient_stub_that_a_new_one_replaces_goes_with_its_locals() {
    let old = [
        "Map<String, String> flags = new HashMap<>();",
        r#"flags.put("beta", "on");"#,
        "when(accounts.flags()).thenReturn(flags);",
    ];
    let fields = "    Accounts accounts = mock(Accounts.class);\n    Billing billing = new Billing(accounts, null);\n";
    let class = format!(
        "class BillingTest {{\n{fields}{}}}\n",
        test("on", &[&old[..], &[r#"assertTrue(billing.isOn("beta"));"#]].concat())
    );
    let replaced = [
        ("Receipt save(", "boolean hasFlag(String flag);\n        Receipt save("),
        ("flags().containsKey(", "hasFlag("),
    ];
    let change = Change::in_class(&MODERN, &class, &replaced);
    let outcome = change.repair(Approval::AcceptAll);
    let expected = change.with(&[(&old.join("\n        "), r#"when(accounts.hasFlag("beta")).thenReturn(true);"#)]);
    assert_eq!(change.request.with(&outcome.edit).text, expected);
    assert_eq!((outcome.findings[0].verdict, outcome.findings[0].warnings.len()), (Verdict::Solved, 1));
}

#[test]
fn line_breaks_stay_and_a_line_that_grows_too_long_is_broken() {
    let one_a_line = "when(gateway.charge(\n                \"ada@example.org\",\n                BigDecimal.TEN)).thenReturn(true);";
    let long = r#"when(gateway.charge("ada@example.org", new BigDecimal("10"))).thenReturn(Boolean.TRUE);"#;
    let members =
        test("broken", &[COLLECTS[0], one_a_line, COLLECTS[2]]) + &test("wide", &[COLLECTS[0], long, COLLECTS[2]]);
    Change::of(&members, &CURRENCY).is_followed_by(&[
        ("BigDecimal.TEN)).then", "BigDecimal.TEN,\n                \"EUR\")).then"),
        (r#"("10"))).then"#, "(\"10\"), \"EUR\"))\n                .then"),
    ]);
}

#[test]
fn a_constructed_mock_gets_its_stub_in_an_initializer() {
    let statements = [
        "try (var pages = mockConstruction(ListPage.class)) {",
        "    assertEquals(7, new ListPage<>(List.of()).size());",
        "}",
    ];
    let change = Change::of(&test("sizes", &statements), &[]);
    let initializer =
        ".class, (constructed, context) -> {\n            when(constructed.size()).thenReturn(7);\n        })) {";
    let outcome = change.repair(Approval::AcceptAll);
    assert_eq!(
        change.request.with(&outcome.edit).text,
        change.with(&[(".class)) {", initializer)]),
        "{:#?}",
        outcome.findings
    );
}

#[test]
fn a_bean_that_spring_misses_gets_a_mock_bean() {
    let bean = "@org.springframework.test.context.bean.override.mockito.MockitoBean";
    let class = format!(
        "@org.springframework.test.context.junit.jupiter.SpringJUnitConfig(Billing.class)\nclass BillingTest {{\n    {bean} Accounts accounts;\n    \
         {bean} Gateway gateway;\n    @org.springframework.beans.factory.annotation.Autowired Billing billing;\n{}}}\n",
        test("collects", COLLECTS)
    );
    Change::in_class(&MODERN, &class, &AUDIT[..2])
        .is_followed_by(&[("Gateway gateway;\n", &format!("Gateway gateway;\n    {bean} Audit audit;\n"))]);
}
