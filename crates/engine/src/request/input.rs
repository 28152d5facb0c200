//! What a face of the engine asks for.

use std::ops::Range;
use std::path::PathBuf;

use crate::report::edit::Edit;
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The cursor or the selection.
    Range(Range<usize>),
    /// `method`, or `Outer$Inner#method` where the name alone is ambiguous.
    Test(String),
}
