//! What a face of the engine asks for, and how it follows and stops the work.

use std::ops::Range;
use std::path::PathBuf;

use tokio_util::sync::CancellationToken;

use crate::Settings;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The cursor or the selection.
    Range(Range<usize>),
    /// `method`, or `Outer$Inner#method` where the name alone is ambiguous.
    Test(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Generate,
    Repair,
    RepairFile,
}

impl Action {
    pub fn title(self) -> &'static str {
        match self {
            Self::Generate => "Generate stub code",
            Self::Repair => "Repair stub code",
            Self::RepairFile => "Repair all stub code in this file",
        }
    }
}

/// What can be done at a place in a file, judged from syntax alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    pub actions: Vec<Action>,
    /// The method that holds the place, as `Outer$Inner#method`, and its extent.
    pub method: Option<(String, Range<usize>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    ResolvingProject,
    Compiling,
    Searching,
    Minimising,
    Proving,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progress {
    pub phase: Phase,
    /// The test in hand, once it is known.
    pub test: Option<String>,
    pub runs: usize,
    pub oracles_met: usize,
    pub oracles: usize,
}

/// Progress may be reported after every run: a face throttles it.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    pub progress: &'a (dyn Fn(Progress) + Sync),
    pub cancel: &'a CancellationToken,
}
