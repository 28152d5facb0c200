//! Whole tests for a saved class, or the rest of one saved test.

use std::path::{Path, PathBuf};

use engine::{Covered, Engine, Error, Settings, Target, Watch, Wish};

use super::unless_interrupted;
use crate::disk::changes::Changes;

pub struct Cover<'a> {
    pub engine: &'a Engine,
    pub settings: Settings,
    pub wish: Wish,
    /// The one to complete, in place of the wish.
    pub test: Option<String>,
    pub watch: Watch<'a>,
}

/// What came of one file.
pub struct Report {
    pub covered: Covered,
    pub diff: String,
    pub written: bool,
}

impl Cover<'_> {
    /// Refuses what cannot be asked of these files, which were found under the paths. Tells whether one file was named.
    pub fn check(&self, paths: &[PathBuf], files: &[PathBuf]) -> Result<bool, Error> {
        let is_one_file = matches!(paths, [only] if !only.is_dir());
        if !is_one_file && (self.test.is_some() || self.wish.method.is_some()) {
            Err(Error::Usage("A method or a test can be named only with a single file.".into()))
        } else if files.is_empty() {
            Err(Error::Usage("No production class was found there.".into()))
        } else {
            Ok(is_one_file)
        }
    }

    pub fn file(&self, name: &Path, changes: &mut Changes, show: impl FnOnce(&str)) -> Result<Report, Error> {
        let file = changes.read(name)?;
        let request = changes.request(&file, self.settings.clone());
        let covered = match &self.test {
            Some(test) => self.engine.complete(&request, &Target::Test(test.clone()), self.watch),
            None => self.engine.cover(&request, &self.wish, self.watch),
        };
        let covered = unless_interrupted(covered, self.watch.cancel)?;
        let (diff, written) = changes.make(&covered.edit, &file, show)?;
        Ok(Report { covered, diff, written })
    }
}
