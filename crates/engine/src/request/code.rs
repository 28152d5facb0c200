//! The code on which a request's tests are compiled and run. A repair looks at several versions of it in turn.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jvm::CompileError;
use source::File;
use tempfile::TempDir;

use crate::report::edit::Edit;
use crate::report::error::Error;

#[derive(Clone, Default)]
pub(crate) struct Code {
    /// The test's file, then those that are compiled with it because their stubs need repair, each with its text.
    pub files: Vec<(PathBuf, String)>,
    /// The first of them wins on the classpath.
    pub overlays: Vec<Overlay>,
    /// The built classes whose sources are gone, by their qualified names.
    pub removed: Vec<String>,
    /// The first error of each other file that does not compile, which the test may turn out to need.
    pub left_out: Vec<CompileError>,
    /// The class through which the file's tests run, if their own is abstract.
    pub subclass: Option<String>,
}

/// Classes compiled from sources that differ from those of the build's output.
#[derive(Clone)]
pub(crate) struct Overlay {
    pub folder: Arc<TempDir>,
    pub is_test: bool,
    /// Of all that they were compiled from.
    pub hash: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct OverlayKey {
    pub module: PathBuf,
    pub is_test: bool,
    pub is_earlier: bool,
}

/// The last overlay of each kind, kept between requests.
#[derive(Default)]
pub(crate) struct OverlayCache(Mutex<HashMap<OverlayKey, Overlay>>);

impl OverlayCache {
    pub fn lock(&self) -> MutexGuard<'_, HashMap<OverlayKey, Overlay>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Code {
    /// Its files as one, with an edit made.
    pub fn joined(&self, edit: &Edit) -> Result<File, Error> {
        let texts: Vec<_> = self.files.iter().map(|(path, text)| edit.text_of(path).unwrap_or(text.clone())).collect();
        Ok(File::parse(&source::join_units(texts.iter().map(String::as_str)))?)
    }

    /// Each file's part of a joined text.
    pub fn split(&self, joined: &str) -> Vec<(PathBuf, String)> {
        let texts = source::unit_ranges(joined).into_iter().map(|unit| joined[unit].to_owned());
        self.files.iter().map(|(path, _)| path.clone()).zip(texts).collect()
    }

    /// The edit that turns one joined text into another.
    pub fn edit(&self, old: &str, new: &str) -> Edit {
        let mut edit = Edit::default();
        for ((path, old), (_, new)) in self.split(old).iter().zip(self.split(new)) {
            edit.append(&Edit::of(path, old, &new));
        }
        edit
    }
}
