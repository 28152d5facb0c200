//! The findings of audits, in open and closed files. Each follows its line, and goes when that changes.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use engine::{Audit, AuditFinding, Edit, Fix, Rule};
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString, Range, Url,
};

use super::anchor::Anchors;
use super::background::DIAGNOSTIC_SOURCE;
use super::documents::{Document, Documents};
use super::positions::Positions;
use crate::status;

#[derive(Default)]
pub struct Findings(Mutex<HashMap<PathBuf, Vec<Shown>>>);

/// Its location is in the newest text of its file.
struct Shown {
    finding: AuditFinding,
    /// Its audit, and its position there.
    id: (String, usize),
    fix: Option<Arc<QuickFix>>,
}

pub struct QuickFix {
    pub test: String,
    pub edit: Edit,
}

impl QuickFix {
    pub const TITLE: &str = "Use better stubs";
}

impl Findings {
    /// An audit's findings take the place of the earlier ones in its files. Returns those files.
    pub fn replace(&self, audit: &Audit, serial: &str, documents: &Documents) -> Vec<PathBuf> {
        self.all().retain(|file, _| !audit.files.contains(file));
        for (index, finding) in audit.findings.iter().enumerate() {
            let shown = Shown { finding: finding.clone(), id: (serial.to_owned(), index), fix: None };
            self.all().entry(finding.at.file.clone()).or_default().push(shown);
        }
        for document in audit.files.iter().filter_map(|file| documents.at(file)) {
            self.follow(&document);
        }
        audit.files.clone()
    }

    /// Returns the files of the findings that have a fix now.
    pub fn offer(&self, fixes: Vec<Fix>, serial: &str) -> BTreeSet<PathBuf> {
        let mut files = BTreeSet::new();
        for Fix { test, findings, edit } in fixes {
            let fix = Arc::new(QuickFix { test, edit });
            for shown in self.all().values_mut().flatten().filter(|it| it.id.0 == serial && findings.contains(&it.id.1))
            {
                shown.fix = Some(fix.clone());
                files.insert(shown.finding.at.file.clone());
            }
        }
        files
    }

    /// Removes the findings that a fix has closed, and returns their files.
    pub fn close(&self, fix: &Arc<QuickFix>) -> BTreeSet<PathBuf> {
        let mut all = self.all();
        let is_closed = |it: &mut Shown| it.fix.as_ref().is_some_and(|own| Arc::ptr_eq(own, fix));
        all.values_mut()
            .flat_map(|own| own.extract_if(.., is_closed).map(|it| it.finding.at.file).collect::<Vec<_>>())
            .collect()
    }

    /// Carries a file's findings to its newest text. Tells whether it had any.
    pub fn follow(&self, document: &Document) -> bool {
        let mut all = self.all();
        let Some(own) = all.get_mut(&document.path).filter(|it| !it.is_empty()) else { return false };
        let anchors = Anchors::between(&own[0].finding.at.text, &document.text);
        own.retain_mut(|Shown { finding: AuditFinding { at, .. }, .. }| {
            let carried = anchors.carry(&at.range);
            at.text = document.text.clone();
            carried.map(|range| at.range = range).is_some()
        });
        true
    }

    /// Those of the findings that have a part on the lines of the range.
    pub fn fixes_at(&self, document: &Document, range: Range) -> Vec<(Diagnostic, Arc<QuickFix>)> {
        let all = self.all();
        let own = all.get(&document.path).into_iter().flatten();
        let fixed = own.filter_map(|it| Some((diagnostic(it, document.marked), it.fix.clone()?)));
        fixed.filter(|(it, _)| shares_a_line(it, range)).collect()
    }

    /// Those there that a new test could close.
    pub fn gaps_at(&self, document: &Document, range: Range) -> Vec<Diagnostic> {
        let all = self.all();
        let own = all.get(&document.path).into_iter().flatten();
        let gaps = own.filter(|it| matches!(it.finding.rule, Rule::SurvivingFault | Rule::UnrunCode));
        gaps.map(|it| diagnostic(it, document.marked)).filter(|it| shares_a_line(it, range)).collect()
    }

    /// `marked` says that the editor's text starts with a byte-order mark.
    pub fn diagnostics(&self, file: &Path, marked: bool) -> Vec<Diagnostic> {
        self.all().get(file).into_iter().flatten().map(|it| diagnostic(it, marked)).collect()
    }

    fn all(&self) -> MutexGuard<'_, HashMap<PathBuf, Vec<Shown>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn shares_a_line(diagnostic: &Diagnostic, range: Range) -> bool {
    diagnostic.range.start.line <= range.end.line && range.start.line <= diagnostic.range.end.line
}

fn diagnostic(Shown { finding, fix, .. }: &Shown, marked: bool) -> Diagnostic {
    let related = finding.related.iter().filter_map(|(at, words)| {
        let location =
            Location::new(Url::from_file_path(&at.file).ok()?, Positions::new(&at.text, false).range(&at.range));
        Some(DiagnosticRelatedInformation { location, message: words.clone() })
    });
    let notes =
        status::run_by(finding).into_iter().chain(fix.as_ref().map(|_| "A quick fix has better stubs.".to_owned()));
    Diagnostic {
        range: Positions::new(&finding.at.text, marked).range(&finding.at.range),
        severity: Some(if finding.rule == Rule::UnrunCode {
            DiagnosticSeverity::INFORMATION
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(finding.rule.name().into())),
        source: Some(DIAGNOSTIC_SOURCE.into()),
        message: std::iter::once(finding.message.clone()).chain(notes).collect::<Vec<_>>().join(" "),
        related_information: Some(related.collect()),
        tags: (finding.rule == Rule::UnusedStub).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
