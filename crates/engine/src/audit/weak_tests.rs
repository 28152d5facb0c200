//! The parts of a test that do nothing: oracles that cannot fail, and stubs that nothing uses.

use std::collections::BTreeMap;
use std::ops::Range;

use search::TestName;
use source::Checks;

use super::ledger::{Proviso, Suspicion};
use super::scope::Lines;
use super::test_file::Passing;
use super::trials::Examined;
use crate::report::audit::{AuditFinding, Rule, Source};

/// The JDK calls these of what it is handed, so the project's code need not.
const CALLED_BY_THE_JDK: [&str; 8] = ["close", "run", "call", "accept", "apply", "get", "test", "compare"];

pub(super) fn idle_oracles(own: &Passing) -> Vec<Suspicion> {
    let (checks, run) = (Checks::of(&own.source.file, own.method), &own.test.run);
    let suspicion = |range: Range<usize>, message: String, proviso| {
        let finding = AuditFinding::new(Rule::IdleOracle, own.source.at(range), message);
        Suspicion { finding: AuditFinding { tests: vec![own.method.label()], ..finding }, proviso }
    };
    let mut found = Vec::new();
    // A name such as `doesNotThrow` says that coming to the end is the oracle.
    if checks.lacks_oracle && run.observation.oracles.is_empty() && !TestName::read(&own.method.name).denies() {
        found.push(suspicion(
            checks.name,
            "This test has no oracle, so only a crash can fail it.".into(),
            Proviso::None,
        ));
    }
    for (oracle, lines) in checks.callbacks {
        let mut reached = run.test_lines.iter().chain(run.observation.oracles.iter().map(|it| &it.line));
        if !reached.any(|line| lines.contains(line)) {
            found.push(suspicion(oracle, "This oracle never runs, so it cannot fail.".into(), Proviso::None));
        }
    }
    for (oracle, name) in checks.forbidden_calls.into_iter().filter(|(_, it)| !CALLED_BY_THE_JDK.contains(&it.as_str()))
    {
        let message = format!("This cannot fail: no production code calls `{name}` at all.");
        found.push(suspicion(oracle, message, Proviso::Uncalled(name)));
    }
    found
}

/// A stub outside a test may be there for one that was left out, or for one of a subclass.
pub(super) fn unused_stubs(source: &Source, tests: &[Examined], wanted: &Lines) -> Vec<Suspicion> {
    let (file, mut uses) = (&source.file, BTreeMap::new());
    for (line, is_used) in tests.iter().filter(|it| it.flaw.is_none()).flat_map(|it| &it.run.stubs) {
        *uses.entry(*line).or_insert(false) |= is_used;
    }
    let (methods, are_all_known) = (file.methods(), tests.iter().all(|it| it.flaw.is_none()));
    let is_unused = |stub: &Range<usize>| {
        let mut own = uses.range(file.lines_of(stub)).peekable();
        let Some(host) = methods.iter().find(|it| it.range().contains(&stub.start)) else { return false };
        (host.is_test() || are_all_known)
            && !host.in_abstract_class
            && wanted.meet(file.lines_of(&host.range()))
            && own.peek().is_some()
            && own.all(|(_, is_used)| !is_used)
    };
    let suspicion = |stub| {
        let finding = AuditFinding::new(Rule::UnusedStub, source.at(stub), "No call uses this stub.".into());
        Suspicion { finding, proviso: Proviso::None }
    };
    file.stub_ranges().into_iter().filter(is_unused).map(suspicion).collect()
}
