//! What a face of the engine asks for.

use std::ops::Range;
use std::path::PathBuf;

use crate::report::edit::Edit;
use crate::report::outcome::{Held, Outcome};
use crate::request::settings::Settings;

/// A test file as the user sees it now.
#[derive(Clone, Debug)]
pub struct Request {
    /// An absolute path.
    pub file: PathBuf,
    /// Decoded, without a byte-order mark, with its line ends as they are. All offsets are bytes of this.
    pub text: String,
    /// Other Java files whose text in the editor differs from the disk's.
    pub unsaved: Vec<(PathBuf, String)>,
    pub settings: Settings,
}

impl Request {
    /// The request as it would be made once the edit was applied.
    pub fn with(&self, edit: &Edit) -> Self {
        let mut edited = self.clone();
        for file in &edit.files {
            if file.file == self.file {
                edited.text = file.edited();
            } else {
                edited.unsaved.retain(|(path, _)| *path != file.file);
                edited.unsaved.push((file.file.clone(), file.edited()));
            }
        }
        edited
    }
}

#[derive(Clone, Debug)]
pub struct AuditRequest {
    /// Test and production sources, by absolute paths.
    pub files: Vec<PathBuf>,
    /// The Java files whose text in the editor differs from the disk's.
    pub unsaved: Vec<(PathBuf, String)>,
    pub settings: Settings,
    /// Only what has changed since this git revision is looked at.
    pub since: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The cursor or the selection.
    Range(Range<usize>),
    /// `method`, or `Outer$Inner#method` where the name alone is ambiguous.
    Test(String),
}

/// How the repair of a file treats the repairs that change what a test says.
#[derive(Clone, Copy, Default)]
pub struct RepairPolicy<'a> {
    pub approval: Approval<'a>,
    /// The git revision that is the earlier code, in place of the build's stale classes and the latest commits.
    pub since: Option<&'a str>,
}

#[derive(Clone, Copy, Default)]
pub enum Approval<'a> {
    /// They are held, unless the target is one method.
    #[default]
    Hold,
    AcceptAll,
    /// It is given the test's label, and says whether to make the repair.
    Ask(&'a dyn Fn(&str, &Held) -> bool),
}

impl Approval<'_> {
    pub(crate) fn decide(self, outcome: Outcome) -> Outcome {
        let is_accepted = outcome.finding.held.as_ref().is_some_and(|held| match self {
            Self::Hold => false,
            Self::AcceptAll => true,
            Self::Ask(ask) => ask(&outcome.finding.test, held),
        });
        if is_accepted { outcome.accepted() } else { outcome }
    }
}
