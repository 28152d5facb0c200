//! Source folders as they are on disk now: where generators wrote, and which files are newer than their classes.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use walkdir::{DirEntry, WalkDir};

/// Sources that are compiled together into one folder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SourceSet {
    /// Folders that exist, generated ones too.
    pub sources: Vec<PathBuf>,
    /// The folders of other languages.
    pub other_sources: Vec<PathBuf>,
    pub resources: Vec<PathBuf>,
    pub classes: PathBuf,
    pub is_test: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StaleSource {
    pub path: PathBuf,
    pub is_test: bool,
}

/// Drops the folders that do not exist, and adds the generated ones. Maven's plugins declare those only as they
/// run, but by convention they lie beside the classes.
pub fn settle_folders(set: &mut SourceSet) {
    set.sources.retain(|folder| folder.is_dir());
    set.resources.retain(|folder| folder.is_dir());
    let generated =
        set.classes.with_file_name(if set.is_test { "generated-test-sources" } else { "generated-sources" });
    let mut outputs: Vec<_> = fs::read_dir(generated).into_iter().flatten().flatten().map(|it| it.path()).collect();
    outputs.sort();
    for output in outputs {
        let is_declared = set.sources.iter().any(|folder| folder.starts_with(&output) || output.starts_with(folder));
        if !is_declared && let Some(root) = WalkDir::new(&output).into_iter().flatten().find_map(|it| root_of(&it)) {
            set.sources.push(root);
        }
    }
}

/// The folder that this file's package is relative to.
fn root_of(entry: &DirEntry) -> Option<PathBuf> {
    let package = declares_a_class(entry).then(|| package_folder(entry.path()))??;
    let folder = entry.path().parent().filter(|folder| folder.ends_with(&package))?;
    folder.ancestors().nth(package.components().count()).map(Path::to_owned)
}

pub fn stale(source_sets: &[SourceSet]) -> Vec<StaleSource> {
    let roots: Vec<&OsStr> = source_sets.iter().flat_map(|set| &set.sources).map(|root| root.as_os_str()).collect();
    let mut stale = Vec::new();
    for set in source_sets {
        for root in &set.sources {
            let is_another_root =
                |it: &DirEntry| it.depth() > 0 && it.file_type().is_dir() && roots.contains(&it.path().as_os_str());
            let entries = WalkDir::new(root).follow_links(true).into_iter().filter_entry(|it| !is_another_root(it));
            stale.extend(entries.flatten().filter(declares_a_class).filter_map(|it| if_stale(it, root, set)));
        }
    }
    stale.sort();
    stale.dedup_by(|one, other| one.path == other.path);
    stale
}

fn if_stale(source: DirEntry, root: &Path, set: &SourceSet) -> Option<StaleSource> {
    let modified = source.metadata().ok()?.modified().ok()?;
    let compiled_at = |relative: &Path| {
        let mut class_file = set.classes.join(relative);
        class_file.set_extension("class");
        class_file.metadata().ok()?.modified().ok()
    };
    // javac does not insist that a file lies in its package's folder.
    let by_package =
        || compiled_at(&set.classes.is_dir().then(|| package_folder(source.path()))??.join(source.file_name()));
    let compiled = compiled_at(source.path().strip_prefix(root).ok()?).or_else(by_package);
    compiled
        .is_none_or(|compiled| compiled < modified)
        .then(|| StaleSource { path: source.into_path(), is_test: set.is_test })
}

fn declares_a_class(entry: &DirEntry) -> bool {
    let name = entry.file_name().as_encoded_bytes();
    entry.file_type().is_file()
        && name.ends_with(b".java")
        && name != b"package-info.java"
        && name != b"module-info.java"
}

fn package_folder(source: &Path) -> Option<PathBuf> {
    let text = crate::text::decode(&fs::read(source).ok()?, None).ok()?.text;
    let package = text.lines().find_map(|line| line.trim_start().strip_prefix("package ")?.split_once(';'));
    Some(package.map(|(name, _)| name.split('.').map(str::trim).collect()).unwrap_or_default())
}
