//! A worker's own folder: its arguments, its tests' temp folder, and the guard's undo log. It goes with the worker.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

pub(crate) struct WorkerFolder(tempfile::TempDir);

impl WorkerFolder {
    /// The harness knows these names too.
    pub fn create() -> io::Result<Self> {
        let folder = Self(tempfile::Builder::new().prefix("stubcoder-worker").tempdir()?);
        fs::create_dir(folder.temp())?;
        fs::create_dir(folder.undo_log())?;
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn temp(&self) -> PathBuf {
        self.path().join("temp")
    }

    fn undo_log(&self) -> PathBuf {
        self.path().join("undo")
    }

    /// Takes back what a worker that was killed could not. `N.path` names a file, and `N.copy` is what it held, unless
    /// it is new.
    pub fn undo(&mut self) {
        let files = fs::read_dir(self.undo_log()).into_iter().flatten().flatten();
        let mut entries: Vec<u64> =
            files.filter_map(|it| it.file_name().to_str()?.strip_suffix(".path")?.parse().ok()).collect();
        entries.sort_unstable();
        for entry in entries.into_iter().rev() {
            let [name, copy] = ["path", "copy"].map(|part| self.undo_log().join(format!("{entry}.{part}")));
            let Ok(file) = fs::read_to_string(&name) else { continue };
            if !copy.exists() {
                // It may be gone, or be a folder in which someone else has put a file.
                fs::remove_file(&file).or_else(|_| fs::remove_dir(&file)).ok();
            } else if let Err(error) = fs::copy(&copy, &file) {
                tracing::error!("{file} could not be put back ({error}). Its content is kept in {}.", copy.display());
                self.0.disable_cleanup(true);
            }
            fs::remove_file(name).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changed_files_are_put_back_and_new_ones_removed_innermost_first() {
        let (mut folder, project) = (WorkerFolder::create().unwrap(), tempfile::tempdir().unwrap());
        let [ledger, reports, report] = ["ledger", "reports", "reports/one"].map(|name| project.path().join(name));
        fs::create_dir(&reports).unwrap();
        for (entry, file) in [(9, &reports), (10, &report), (11, &ledger)] {
            fs::write(folder.undo_log().join(format!("{entry}.path")), file.to_str().unwrap()).unwrap();
        }
        fs::write(folder.undo_log().join("11.copy"), "as it was").unwrap();
        fs::write(&ledger, "invented").unwrap();
        fs::write(&report, "invented").unwrap();

        folder.undo();
        assert_eq!(fs::read_to_string(&ledger).unwrap(), "as it was");
        assert!(!reports.exists());
    }
}
