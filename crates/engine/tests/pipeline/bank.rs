//! A billing class that moves money and is committed, so that the names of its parameters are known after a change.

use std::process::Command;
use std::sync::LazyLock;

use crate::billing::{Change, MOCKS, STRICT, test};
use crate::project::Project;

const CODE: &str = "package billing;

public class Billing {
    public interface Accounts {
        boolean wire(String debtor, String creditor, int cents);
        boolean undo(String debtor);
    }

    public interface Gateway {
        void warn(String debtor);
        void warnByPost(String debtor);
    }

    private final Accounts accounts;
    private final Gateway gateway;

    public Billing(Accounts accounts, Gateway gateway) {
        this.accounts = accounts;
        this.gateway = gateway;
    }

    public boolean settle(String from, String to) {
        boolean done = accounts.wire(from, to, 40);
        if (!done) gateway.warn(from);
        return done;
    }

    public record Party(String first, String last) {}

    public String greet(java.util.function.Supplier<Party> party) {
        return party.get().first() + \" \" + party.get().last();
    }
}
";

pub const DECLARED: &str = "boolean wire(String debtor, String creditor, int cents);";
pub const CALLED: &str = "accounts.wire(from, to, 40)";
pub const STUB: &str = r#"when(accounts.wire("ida", "max", 40)).thenReturn(true);"#;
pub const ACT: &str = r#"assertTrue(billing.settle("ida", "max"));"#;

pub static BANK: LazyLock<Project> = LazyLock::new(|| {
    let project = Project::copy("example", "bank");
    project.write("src/main/java/billing/Billing.java", CODE);
    project.write("pom.xml", &project.read("pom.xml").replace("release>11<", "release>17<"));
    project.write(".gitignore", "target\n");
    let author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    for arguments in [&["init"][..], &["add", "."], &["commit", "--message", "Sound"]] {
        let output = Command::new("git").args(author).args(arguments).current_dir(&project.root).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    project
});

/// A strict test class with these members, after replacements in the billing class.
pub fn class(members: &str, replacements: &[(&str, &str)]) -> Change {
    let mut change =
        Change::in_class(&BANK, &format!("{STRICT}class BillingTest {{\n{MOCKS}{members}}}\n"), replacements);
    change.request.settings.timeout_seconds = 5;
    change
}

/// The same with one test of these statements.
pub fn settles(statements: &[&str], replacements: &[(&str, &str)]) -> Change {
    class(&test("settles", statements), replacements)
}
