//! Temporary folders, and copies of a project that Maven takes for already compiled.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use tempfile::TempDir;
use walkdir::WalkDir;

pub fn folder() -> Result<TempDir> {
    Ok(tempfile::Builder::new().prefix("stubcoder-bench").tempdir()?)
}

pub fn copy_project(from: &Path, to: &Path) -> Result<()> {
    // A link's target is copied, so that nothing is written through it. Loops and dangling links are passed over.
    for entry in WalkDir::new(from).follow_links(true).into_iter().flatten() {
        let target = to.join(entry.path().strip_prefix(from)?);
        if entry.file_type().is_dir() {
            fs::create_dir_all(target)?;
        } else if entry.file_name() == "inputFiles.lst" {
            // Maven's compiler plugin lists the sources by absolute path, and compiles them all if the list changes.
            let list = fs::read_to_string(entry.path())?;
            fs::write(target, list.replace(&*from.to_string_lossy(), &to.to_string_lossy()))?;
        } else if entry.file_type().is_file() {
            copy_with_time(entry.path(), &target).with_context(|| format!("cannot copy {}", entry.path().display()))?;
        }
    }
    Ok(())
}

fn copy_with_time(from: &Path, to: &Path) -> std::io::Result<()> {
    let (mut original, mut copy) = (fs::File::open(from)?, fs::File::create(to)?);
    let metadata = original.metadata()?;
    std::io::copy(&mut original, &mut copy)?;
    copy.set_modified(metadata.modified()?)?;
    copy.set_permissions(metadata.permissions())
}
