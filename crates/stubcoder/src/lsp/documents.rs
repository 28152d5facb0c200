//! The editor's open files, keyed by path because one file has many spellings as a URI.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use engine::{BrokenStub, text};
use tower_lsp::lsp_types::Url;

use super::anchor::Anchors;
use super::positions::Positions;
use crate::disk::language;

/// One version of an open file.
#[derive(Clone)]
pub struct Document {
    pub path: PathBuf,
    /// As the client spelt it.
    pub uri: Url,
    pub version: i32,
    /// Without a byte-order mark.
    pub text: Arc<str>,
    /// The editor's text starts with one.
    pub marked: bool,
    pub broken_stubs: Vec<BrokenStub>,
}

impl Document {
    pub fn positions(&self) -> Positions<'_> {
        Positions::new(&self.text, self.marked)
    }

    /// Reads the disk.
    pub fn is_unsaved(&self) -> bool {
        std::fs::read(&self.path).ok().is_none_or(|bytes| bytes != self.text.as_bytes())
            && saved_text(&self.path).is_none_or(|saved| !saved.lines().eq(self.text.lines()))
    }

    /// Takes over those of the stubs, found in an `older` text, that have not been touched since.
    fn inherit(&mut self, older: &str, stubs: Vec<BrokenStub>) {
        self.broken_stubs.clear();
        if !stubs.is_empty() {
            let anchors = Anchors::between(older, &self.text);
            let carry = |stub: BrokenStub| Some(BrokenStub { range: anchors.carry(&stub.range)?, ..stub });
            self.broken_stubs.extend(stubs.into_iter().filter_map(carry));
        }
    }
}

#[derive(Default)]
pub struct Documents(Mutex<HashMap<PathBuf, Document>>);

impl Documents {
    /// Opens or changes a file; anything but a Java file on disk is ignored. Tells whether its diagnostics are stale.
    pub fn put(&self, uri: Url, version: i32, text: &str) -> bool {
        let Some(path) = path_of(&uri).filter(|path| language::is_java(path)) else { return false };
        let bare = text.strip_prefix('\u{feff}').unwrap_or(text);
        let marked = bare.len() < text.len();
        let mut document = Document { path, uri, version, text: bare.into(), marked, broken_stubs: Vec::new() };
        let mut open = self.open();
        let diagnosed = open.remove(&document.path).filter(|older| !older.broken_stubs.is_empty());
        let stale = diagnosed.map(|older| document.inherit(&older.text, older.broken_stubs)).is_some();
        open.insert(document.path.clone(), document);
        stale
    }

    /// Records what was found in `checked`, which need not be the newest version.
    pub fn diagnose(&self, checked: &Document, stubs: Vec<BrokenStub>) {
        if let Some(newest) = self.open().get_mut(&checked.path) {
            newest.inherit(&checked.text, stubs);
        }
    }

    pub fn close(&self, uri: &Url) -> Option<Document> {
        self.open().remove(&path_of(uri)?)
    }

    pub fn get(&self, uri: &Url) -> Option<Document> {
        self.at(&path_of(uri)?)
    }

    pub fn at(&self, path: &Path) -> Option<Document> {
        self.open().get(path).cloned()
    }

    pub fn all(&self) -> Vec<Document> {
        self.open().values().cloned().collect()
    }

    fn open(&self) -> MutexGuard<'_, HashMap<PathBuf, Document>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A file's text on disk, if it can be read and decoded.
pub fn saved_text(path: &Path) -> Option<String> {
    let decoded = text::decode(&std::fs::read(path).ok()?, engine::declared_encoding(path).as_deref()).ok()?;
    Some(decoded.checked().ok()?.text)
}

/// `Path` compares drive letters without regard to case, so `c%3A` and `C:` come out equal.
pub fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|path| uri.scheme() == "file" && Path::is_absolute(path))
}
