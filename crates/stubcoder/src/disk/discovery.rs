//! Finds the Mockito tests, or all Java files, under the paths of a command, in a stable order and each once.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use engine::{Error, text};
use tokio_util::sync::CancellationToken;
use walkdir::{DirEntry, WalkDir};

use super::language;
use super::saved_file::{contents, problem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    MockitoTests,
    Production,
    AllJava,
}

#[derive(Default)]
pub struct Found {
    pub files: Vec<PathBuf>,
    /// What could not be looked into, and the tests in other languages, each with the reason.
    pub skipped: Vec<String>,
}

/// A file that is named outright is always taken, so that the user hears what is wrong with it.
pub fn find(paths: &[PathBuf], kind: Kind, cancel: &CancellationToken) -> Result<Found, Error> {
    let Found { mut files, mut skipped } = Found::default();
    for path in paths {
        if !path.metadata().map_err(|cause| problem(path, cause))?.is_dir() {
            files.push(path.clone());
            continue;
        }
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|entry| !is_not_source(entry)) {
            match entry.map(DirEntry::into_path) {
                _ if cancel.is_cancelled() => return Err(Error::Cancelled),
                Err(cause) => skipped.push(cause.to_string()),
                Ok(file) if !file.is_file() => {}
                Ok(file) if kind.has(&file) => files.push(file),
                Ok(file) if kind == Kind::MockitoTests => skipped.extend(foreign_test(&file)),
                Ok(_) => {}
            }
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(dunce::canonicalize(file).unwrap_or_else(|_| file.clone())));
    Ok(Found { files, skipped })
}

impl Kind {
    fn has(self, file: &Path) -> bool {
        match self {
            // An unreadable file is taken, to be reported with the rest.
            Self::MockitoTests => {
                language::is_java(file) && glimpse(file).is_none_or(|it| engine::is_mockito_test(&it))
            }
            Self::Production => is_production(file),
            Self::AllJava => is_source(file),
        }
    }
}

fn is_production(file: &Path) -> bool {
    let whole = std::path::absolute(file).unwrap_or_default();
    let parts: Vec<_> = whole.iter().map(|it| it.to_string_lossy().to_lowercase()).collect();
    let set = parts.windows(2).rfind(|it| it[0] == "src").map(|it| &it[1]);
    is_source(file) && set.is_none_or(|it| !it.contains("test"))
}

/// Those among the resources are data.
fn is_source(file: &Path) -> bool {
    let parts: Vec<_> = file.iter().collect();
    let is_resource = parts.windows(3).any(|it| it[0] == "src" && it[2] == "resources");
    language::is_java(file) && !is_resource && !file.to_string_lossy().ends_with("-info.java")
}

/// For a command that found no test at all, or none of those `names`.
pub fn none_found(names: &[String]) -> Error {
    let narrowed = if names.is_empty() { String::new() } else { format!(" named {}", names.join(" or ")) };
    Error::Usage(format!("No Mockito test{narrowed} was found there."))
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

fn foreign_test(file: &Path) -> Option<String> {
    let reason =
        language::unsupported(file).filter(|_| glimpse(file).is_some_and(|it| it.contains("import org.mockito")))?;
    Some(format!("{}: {reason}", file.display()))
}

/// What tells a test is ASCII, which any encoding of single bytes spells alike.
fn glimpse(file: &Path) -> Option<String> {
    Some(text::decode(&contents(file).ok()?, None).ok()?.text)
}
