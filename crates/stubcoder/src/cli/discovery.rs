//! Finds the Mockito tests, or all Java files, under the paths of a command, in a stable order and each once.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use engine::{Error, text};
use tokio_util::sync::CancellationToken;
use walkdir::{DirEntry, WalkDir};

use super::saved_file::{contents, problem};
use super::{terminal, unless_interrupted};
use crate::language;

pub fn test_files(paths: &[PathBuf], cancel: &CancellationToken) -> Result<Vec<PathBuf>, Error> {
    find(paths, is_test, cancel)
}

pub fn java_files(paths: &[PathBuf], cancel: &CancellationToken) -> Result<Vec<PathBuf>, Error> {
    find(paths, is_source, cancel)
}

pub fn production_files(paths: &[PathBuf], cancel: &CancellationToken) -> Result<Vec<PathBuf>, Error> {
    fn is_production(file: &Path) -> bool {
        let whole = std::path::absolute(file).unwrap_or_default();
        let parts: Vec<_> = whole.iter().map(|it| it.to_string_lossy().to_lowercase()).collect();
        let set = parts.windows(2).rfind(|it| it[0] == "src").map(|it| &it[1]);
        is_source(file) && set.is_none_or(|it| !it.contains("test"))
    }
    find(paths, is_production, cancel)
}

/// Those among the resources are data.
fn is_source(file: &Path) -> bool {
    let parts: Vec<_> = file.iter().collect();
    let is_resource = parts.windows(3).any(|it| it[0] == "src" && it[2] == "resources");
    language::is_java(file) && !is_resource && !file.to_string_lossy().ends_with("-info.java")
}

/// A file that is named outright is always taken, so that the user hears what is wrong with it.
fn find(paths: &[PathBuf], is_wanted: fn(&Path) -> bool, cancel: &CancellationToken) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        if path.metadata().map_err(|cause| problem(path, cause))?.is_dir() {
            files.extend(files_under(path, cancel).filter(|file| is_wanted(file)));
        } else {
            files.push(path.clone());
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(dunce::canonicalize(file).unwrap_or_else(|_| file.clone())));
    unless_interrupted(Ok(files), cancel)
}

/// For a command that found no test at all, or none of those `names`.
pub fn none_found(names: &[String]) -> Error {
    let narrowed = if names.is_empty() { String::new() } else { format!(" named {}", names.join(" or ")) };
    Error::Usage(format!("No Mockito test{narrowed} was found there."))
}

fn files_under(folder: &Path, cancel: &CancellationToken) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_not_source(entry));
    entries
        .take_while(|_| !cancel.is_cancelled())
        .filter_map(|entry| entry.inspect_err(|cause| terminal::tell(&format!("skipped: {cause}"))).ok())
        .map(DirEntry::into_path)
        .filter(|path| path.is_file())
}

/// `build` and `target` are also fine names for a package, so they count only beside a build file.
fn is_not_source(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let beside_build_file = || entry.path().parent().is_some_and(engine::is_module);
    entry.depth() > 0
        && (name.starts_with('.')
            || name == "node_modules"
            || (matches!(&*name, "target" | "build") && beside_build_file()))
}

fn is_test(file: &Path) -> bool {
    // What tells a test is ASCII, which any encoding of single bytes spells alike.
    let glimpse = || Some(text::decode(&contents(file).ok()?, None).ok()?.text);
    if let Some(reason) = language::unsupported(file)
        && glimpse().is_some_and(|text| text.contains("import org.mockito"))
    {
        terminal::tell(&format!("skipped: {}: {reason}", file.display()));
    }
    // An unreadable file is taken, to be reported with the rest.
    language::is_java(file) && glimpse().is_none_or(|text| engine::is_mockito_test(&text))
}
