//! Tests of the billing class, asked about after a change to it that the build has not seen.

use stubcoder_engine::{Approval, FileOutcome, RepairPolicy, Request, Verdict};

use crate::project::{ENGINE, MODERN, Project, turn, watched};

const BILLING: &str = "src/main/java/billing/Billing.java";
pub const IMPORTS: &str = "package billing;\n\nimport static org.junit.jupiter.api.Assertions.*;\nimport static org.mockito.Mockito.*;\n\n\
                           import billing.Billing.*;\nimport java.math.BigDecimal;\nimport java.util.*;\nimport org.junit.jupiter.api.Test;\nimport org.mockito.*;\n\n";
pub const STRICT: &str =
    "@org.junit.jupiter.api.extension.ExtendWith(org.mockito.junit.jupiter.MockitoExtension.class)\n";
pub const MOCKS: &str = "    @Mock Accounts accounts;\n    @Mock Gateway gateway;\n    @InjectMocks Billing billing;\n";

pub const BILLS: &[&str] = &[
    r#"Order order = new Order(100, 7, new BigDecimal("200"), true);"#,
    "when(accounts.order(100)).thenReturn(order);",
    r#"when(accounts.email(7)).thenReturn("ada@example.org");"#,
    r#"when(accounts.vat("DE")).thenReturn(new BigDecimal("0.25"));"#,
    "when(accounts.save(any())).thenAnswer(call -> call.getArgument(0));",
    r#"assertEquals(0, new BigDecimal("250").compareTo(billing.bill(100).gross()));"#,
];
pub const COLLECTS: &[&str] = &[
    r#"when(accounts.email(7)).thenReturn("ada@example.org");"#,
    r#"when(gateway.charge("ada@example.org", BigDecimal.TEN)).thenReturn(true);"#,
    r#"assertEquals("paid", billing.collect(7, BigDecimal.TEN));"#,
];

/// A test method with these statements.
pub fn test(name: &str, statements: &[&str]) -> String {
    let body: String = statements.iter().map(|statement| format!("        {statement}\n")).collect();
    format!("\n    @Test\n    void {name}() {{\n{body}    }}\n")
}

pub struct Change {
    pub request: Request,
}

impl Change {
    /// A strict test class with mocks and these members, after replacements in the billing class.
    pub fn of(members: &str, replacements: &[(&str, &str)]) -> Self {
        Self::in_class(&MODERN, &format!("{STRICT}class BillingTest {{\n{MOCKS}{members}}}\n"), replacements)
    }

    pub fn in_class(project: &Project, class: &str, replacements: &[(&str, &str)]) -> Self {
        let mut request = project.request("src/test/java/billing/BillingTest.java", &format!("{IMPORTS}{class}"));
        request.settings.timeout_seconds = 20;
        let mut code = project.read(BILLING);
        for (old, new) in replacements {
            assert!(code.contains(old), "the billing class has no {old}");
            code = code.replace(old, new);
        }
        request.unsaved.extend((!replacements.is_empty()).then(|| (project.root.join(BILLING), code)));
        Self { request }
    }

    pub fn repair(&self, approval: Approval) -> FileOutcome {
        let (_turn, policy) = (turn(), RepairPolicy { approval, since: None });
        watched(|watch| ENGINE.repair_file_by(policy, &self.request, None, watch)).unwrap()
    }

    /// The repair of the whole file makes just these replacements, and has no doubts.
    #[track_caller]
    pub fn is_followed_by(&self, replacements: &[(&str, &str)]) -> FileOutcome {
        let outcome = self.repair(Approval::Hold);
        assert_eq!(self.request.with(&outcome.edit).text, self.with(replacements), "{:#?}", outcome.findings);
        for finding in &outcome.findings {
            assert!(matches!(finding.verdict, Verdict::Solved | Verdict::AlreadyPassing), "{finding:#?}");
            assert_eq!(finding.warnings, [""; 0]);
        }
        outcome
    }

    /// The repair of the whole file changes nothing, and holds one that makes these replacements.
    #[track_caller]
    pub fn is_held(&self, reason: &str, replacements: &[(&str, &str)]) {
        let outcome = self.repair(Approval::Hold);
        let finding = outcome.findings.iter().find(|it| it.verdict != Verdict::AlreadyPassing).unwrap();
        let held = finding.held.as_ref().unwrap_or_else(|| panic!("{finding:#?}"));
        assert_eq!((finding.verdict, outcome.edit.is_empty()), (Verdict::Unsolved, true));
        assert_eq!(held.reason, reason);
        assert_eq!(self.request.with(&held.edit).text, self.with(replacements));
    }

    /// Not even a repair that accepts all makes an edit.
    #[track_caller]
    pub fn is_refused(&self, message: &str) {
        let outcome = self.repair(Approval::AcceptAll);
        let finding = &outcome.findings[0];
        assert!(outcome.edit.is_empty() && finding.held.is_none(), "{outcome:#?}");
        assert!(finding.verdict == Verdict::Unsolved && finding.message.starts_with(message), "{finding:#?}");
    }

    #[track_caller]
    pub fn with(&self, replacements: &[(&str, &str)]) -> String {
        replacements.iter().fold(self.request.text.clone(), |text, (old, new)| {
            assert!(text.contains(old), "the test has no {old}");
            text.replace(old, new)
        })
    }
}
