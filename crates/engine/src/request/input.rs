//! What a face of the engine asks for.

use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;

use source::File;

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

impl AuditRequest {
    pub(crate) fn of(Request { file, unsaved, settings, .. }: &Request) -> Self {
        Self { files: vec![file.clone()], unsaved: unsaved.clone(), settings: settings.clone(), since: None }
    }
}

/// The part of a production class that is to get tests. By default it is all of it.
#[derive(Clone, Debug, Default)]
pub struct Wish {
    /// A private one is tested through those that lead to it.
    pub method: Option<String>,
    /// Counted from one.
    pub lines: Option<RangeInclusive<u32>>,
    /// Only the lines that have changed since this git revision.
    pub since: Option<String>,
}

impl Wish {
    /// For the method at a place of the text, or else for the class.
    pub fn at(text: &str, place: &Range<usize>) -> Self {
        Self { method: File::parse(text).ok().and_then(|it| Some(it.method_at(place)?.name)), ..Self::default() }
    }

    /// For the lines of a finding. One at a method's name is about all of that.
    pub fn for_lines(text: &str, place: &Range<usize>) -> Self {
        let wish = Self::at(text, place);
        let lines = File::parse(text).ok().map(|it| it.lines_of(place));
        Self {
            lines: lines.filter(|_| wish.method.as_deref().is_some_and(|name| name != &text[place.clone()])),
            ..wish
        }
    }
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
    /// They are held whatever the target, since no person chose it.
    HoldAll,
    AcceptAll,
    /// It is given the test's label, and says whether to make the repair.
    Ask(&'a dyn Fn(&str, &Held) -> bool),
}

impl Approval<'_> {
    pub(crate) fn decide(self, outcome: Outcome) -> Outcome {
        let is_accepted = outcome.finding.held.as_ref().is_some_and(|held| match self {
            Self::Hold | Self::HoldAll => false,
            Self::AcceptAll => true,
            Self::Ask(ask) => ask(&outcome.finding.test, held),
        });
        if is_accepted { outcome.accepted() } else { outcome }
    }
}
