//! Production code in Kotlin, Groovy or Scala, which only the build can compile.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::frameworks::find_jar;
use crate::{Module, ProjectError, SourceSet};

struct Language {
    /// Of its folders of sources, and of Gradle's for its classes.
    folder: &'static str,
    extension: &'static str,
    library: &'static str,
    /// Text that its compiler leaves in a class file.
    mark: &'static str,
}

const LANGUAGES: [Language; 3] = [
    Language { folder: "kotlin", extension: "kt", library: "kotlin-stdlib", mark: "Lkotlin/Metadata;" },
    Language { folder: "groovy", extension: "groovy", library: "groovy", mark: "groovy/lang/MetaClass" },
    Language { folder: "scala", extension: "scala", library: "scala-library", mark: "ScalaInlineInfo" },
];

/// Their usual folders inside one such as `src/main`.
pub fn folders_in(parent: &Path) -> impl Iterator<Item = PathBuf> {
    LANGUAGES.iter().map(|language| parent.join(language.folder))
}

pub fn is_source(file: &Path) -> bool {
    LANGUAGES.iter().any(|language| file.extension().is_some_and(|it| it == language.extension))
}

/// Fails if a test would run on classes that are older than their source.
pub fn require_compiled(module: &Module) -> Result<(), ProjectError> {
    let is_used = |it: &&Language| find_jar(&module.classpath, &[it.library, &format!("{}-all", it.library)]).is_some();
    let production = || module.source_sets.iter().filter(|set| !set.is_test);
    let mut used = LANGUAGES.iter().filter(is_used);
    match used.find_map(|language| production().find_map(|set| language.edited_source(set))) {
        Some(source) => Err(ProjectError::OnlyTheBuildCompiles(source)),
        None => Ok(()),
    }
}

impl Language {
    /// An incremental build leaves some classes older than their sources' neighbours, so only the newest counts.
    /// Without any class, the build does not compile these files.
    fn edited_source(&self, set: &SourceSet) -> Option<PathBuf> {
        let folders = set.sources.iter().chain(&set.other_sources).cloned();
        let (edited, source) = newest_first(folders, self.extension).into_iter().next()?;

        let of_gradle = set.classes.parent().zip(set.classes.file_name());
        let of_gradle = of_gradle.map(|(java, name)| java.with_file_name(self.folder).join(name));
        let classes = newest_first([set.classes.clone()].into_iter().chain(of_gradle), "class");
        let (compiled, _) = classes.into_iter().find(|(_, class)| self.compiled(class))?;
        (compiled < edited).then_some(source)
    }

    fn compiled(&self, class: &Path) -> bool {
        fs::read(class).is_ok_and(|bytes| bytes.windows(self.mark.len()).any(|part| part == self.mark.as_bytes()))
    }
}

fn newest_first(folders: impl Iterator<Item = PathBuf>, extension: &str) -> Vec<(SystemTime, PathBuf)> {
    let entries = folders.flat_map(|folder| WalkDir::new(folder).follow_links(true)).flatten();
    let wanted = entries.filter(|entry| entry.path().extension() == Some(OsStr::new(extension)));
    let mut files: Vec<_> =
        wanted.filter_map(|it| Some((it.metadata().ok()?.modified().ok()?, it.into_path()))).collect();
    files.sort_by_key(|(time, _)| Reverse(*time));
    files
}
