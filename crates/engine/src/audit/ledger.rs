//! What the files of tests have shown, and the findings that follow from all of it.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use source::{Coverage, SourceFault, Unrun, quoted};
use stub::{FaultId, FaultKind};

use super::blame::Blame;
use super::planting::rank;
use super::scope::{Lines, Scope, Wanted};
use super::subjects::{Subject, Subjects};
use crate::compile::sources::{type_name, words};
use crate::report::audit::{Audit, AuditFinding, Gap, LeftOut, Rule, TestId};
use crate::report::error::Error;

#[derive(Default)]
pub(super) struct Ledger {
    pub tests: usize,
    pub left_out: Vec<LeftOut>,
    /// The blocks that ran, in tests that were left out too.
    pub ran: HashSet<i32>,
    /// The names of the methods of mocks that were called.
    pub called: HashSet<String>,
    pub faults: HashMap<FaultId, Evidence>,
    pub suspicions: Vec<Suspicion>,
    /// The production files of which nothing is known, since none of a file's tests could be run.
    pub blind: HashSet<PathBuf>,
}

/// What is known of a fault that a test came to.
#[derive(Default)]
pub(super) struct Evidence {
    pub tests: Vec<String>,
    /// It changes a run. Otherwise every test has data on which it makes no difference.
    pub is_live: bool,
    pub is_untried: bool,
    pub is_needless: bool,
    pub catcher: Option<TestId>,
    pub blame: Option<Blame>,
}

/// A finding about a test, which the other tests may yet clear.
pub(super) struct Suspicion {
    pub finding: AuditFinding,
    pub proviso: Proviso,
}

pub(super) enum Proviso {
    None,
    /// No test closes this.
    Gap(Gap),
    /// Nothing calls a method of this name.
    Uncalled(String),
}

/// Findings are told in this order. The flags are for a fault of an argument or a constant, which comes after all else,
/// and for one that changes no run.
pub(super) type Rank = (bool, Rule, bool, usize);

impl Evidence {
    fn survives(&self) -> bool {
        !self.tests.is_empty() && self.catcher.is_none() && !self.is_untried && !self.is_needless
    }
}

impl Ledger {
    pub fn caught(&self) -> impl Iterator<Item = FaultId> {
        self.faults.iter().filter(|(_, it)| it.catcher.is_some()).map(|(id, _)| *id)
    }

    pub fn merged(mut self, other: Self) -> Self {
        self.tests += other.tests;
        self.left_out.extend(other.left_out);
        self.ran.extend(other.ran);
        self.called.extend(other.called);
        self.suspicions.extend(other.suspicions);
        self.blind.extend(other.blind);
        for (id, theirs) in other.faults {
            let own = self.faults.entry(id).or_default();
            own.tests.extend(theirs.tests);
            own.is_live |= theirs.is_live;
            own.is_untried |= theirs.is_untried;
            own.is_needless |= theirs.is_needless;
            own.catcher = own.catcher.take().or(theirs.catcher);
            own.blame = own.blame.take().or(theirs.blame);
        }
        self
    }

    /// Adds its counts to the audit, and gives its findings.
    pub fn conclude(
        mut self,
        scope: &Scope,
        subjects: &Subjects,
        audit: &mut Audit,
    ) -> Result<Vec<(Rank, AuditFinding)>, Error> {
        let mut findings = self.confirmed_suspicions(scope);
        for (path, wanted) in &scope.subjects {
            let subject = match subjects.known(path) {
                Some(known) => known,
                None if self.blind.contains(path) => continue,
                None => Arc::new(Subject::untested(&scope.sources(), path)?),
            };
            findings.extend(self.of_code(&subject, wanted));
        }
        for (id, evidence) in &self.faults {
            audit.caught += usize::from(evidence.catcher.is_some());
            audit.untried += usize::from(evidence.is_untried && evidence.catcher.is_none());
            evidence.catcher.iter().for_each(|test| audit.catches.entry(test.clone()).or_default().push(*id));
        }
        audit.tests += self.tests;
        audit.left_out.append(&mut self.left_out);
        let asked = scope.units.iter().filter(|unit| unit.lines.meet(0..=u32::MAX)).map(|unit| &unit.path);
        audit.files.extend(asked.chain(scope.subjects.keys()).cloned());
        Ok(findings)
    }

    fn confirmed_suspicions(&mut self, scope: &Scope) -> Vec<(Rank, AuditFinding)> {
        let suspicions = std::mem::take(&mut self.suspicions);
        let names = suspicions
            .iter()
            .filter_map(|it| if let Proviso::Uncalled(name) = &it.proviso { Some(name) } else { None });
        let (mut uncalled, sources): (HashSet<_>, _) = (names.cloned().collect(), scope.sources());
        uncalled.retain(|name| !self.called.contains(name));
        for path in if uncalled.is_empty() { Default::default() } else { sources.files(false) } {
            let text = sources.text(&path);
            if words(&text).any(|word| uncalled.contains(word)) {
                let file = source::File::parse(&text);
                uncalled.retain(|name| file.as_ref().is_ok_and(|file| file.calls_of(name).is_empty()));
            }
        }
        let holds = |suspicion: &Suspicion| match &suspicion.proviso {
            Proviso::None => true,
            Proviso::Gap(Gap::Unrun(blocks)) => blocks.iter().all(|it| !self.ran.contains(it)),
            Proviso::Gap(Gap::Survivor(faults)) => {
                faults.iter().filter_map(|it| self.faults.get(it)).any(Evidence::survives)
            }
            Proviso::Uncalled(name) => uncalled.contains(name),
        };
        suspicions.into_iter().filter(holds).map(|it| ((false, it.finding.rule, false, 0), it.finding)).collect()
    }

    fn of_code(&self, subject: &Subject, wanted: &Wanted) -> Vec<(Rank, AuditFinding)> {
        let (file, silenced) = (&subject.source.file, subject.source.file.silenced_lines());
        let coverage = subject.coverage(&self.ran);
        let unrun = file.unrun(&coverage);
        // That a branch never runs says all there is to say of its condition.
        let is_implied = |fault: &SourceFault, evidence: &Evidence| {
            let is_within = |it: &Unrun| fault.guarded.as_ref().is_some_and(|guarded| it.is_a_branch_of(guarded, file));
            !evidence.is_live
                && matches!(fault.kind, FaultKind::Condition | FaultKind::Boundary)
                && unrun.iter().any(is_within)
        };
        let tried = subject.faults.iter().filter_map(|fault| Some((fault, self.faults.get(&fault.id)?)));
        let survivors = tried.filter(|(fault, evidence)| evidence.survives() && !is_implied(fault, evidence));
        let mut findings: Vec<_> = survivors.map(|(fault, evidence)| survivor(subject, fault, evidence)).collect();
        if !self.blind.contains(&subject.source.path) {
            let unrun = unrun_code(subject, wanted, &unrun, &coverage).into_iter();
            let heard = unrun.filter(|(_, it)| silenced.iter().all(|lines| !lines.contains(&it.at.line)));
            findings.extend(heard.map(|(rank, it)| ((false, Rule::UnrunCode, false, rank), it)));
        }
        findings
    }
}

fn survivor(subject: &Subject, fault: &SourceFault, evidence: &Evidence) -> (Rank, AuditFinding) {
    let mut words = fault.words.clone();
    words[..1].make_ascii_uppercase();
    let message = format!("{words}, and the tests would still pass.");
    let finding = AuditFinding {
        tests: evidence.tests.clone(),
        replacement: fault.replacement.clone(),
        related: evidence.blame.as_ref().map(|it| (it.stub.clone(), it.words.clone())),
        lead: evidence.blame.as_ref().and_then(|it| it.lead.clone()),
        ..AuditFinding::new(Rule::SurvivingFault, subject.source.at(fault.range.clone()), message)
    };
    let is_minor = matches!(fault.kind, FaultKind::Argument | FaultKind::Constant);
    ((is_minor, Rule::SurvivingFault, !evidence.is_live, rank(fault.kind)), finding)
}

/// A class of which nothing runs is one finding. Methods rank before statements, and those before lambdas.
fn unrun_code(subject: &Subject, wanted: &Wanted, unrun: &[Unrun], coverage: &Coverage) -> Vec<(usize, AuditFinding)> {
    let (source, file) = (&subject.source, &subject.source.file);
    let finding = |range: &std::ops::Range<usize>, what: String| {
        AuditFinding::new(Rule::UnrunCode, source.at(range.clone()), format!("No test runs {what}."))
    };
    let is_untouched = coverage.lines.values().all(|has_run| !has_run);
    if let (Some(name), Lines::All) = (file.class_name().filter(|_| is_untouched && unrun.len() > 1), &wanted.lines) {
        return Vec::from_iter(
            wanted.is_whole.then(|| (0, finding(&name, format!("any of `{}`", type_name(&source.path))))),
        );
    }
    let told = |unrun: &Unrun| {
        let (extent, finding) = match unrun {
            Unrun::Method(name, all) if wanted.is_whole => (all, finding(name, quoted(&file.text()[name.clone()]))),
            Unrun::Method(..) => return None,
            Unrun::Lambda(all) => (all, finding(all, "this lambda".to_owned())),
            Unrun::Statements(all) => match file.lines_of(all).into_inner() {
                (first, last) if first == last => (all, finding(all, "this line".to_owned())),
                (first, last) => (all, finding(all, format!("lines {first} to {last}"))),
            },
        };
        let rank = usize::from(!matches!(unrun, Unrun::Method(..))) + usize::from(matches!(unrun, Unrun::Lambda(_)));
        wanted.lines.meet(file.lines_of(extent)).then_some((rank, finding))
    };
    unrun.iter().filter_map(told).collect()
}
