//! Turns the engine's edits into diffs and written files. An edit that is not written still counts for the files that
//! follow, so that the diffs of one command apply in their order.

use std::path::Path;

use engine::{Edit, Error, FileEdit, Request, Settings};

use super::roots::Roots;
use super::saved_file::{SavedFile, from_here};

/// One file's part of an edit.
pub struct Change {
    pub diff: String,
    pub written: bool,
    saved: SavedFile,
    edit: FileEdit,
}

impl Change {
    /// The path as it was given or found.
    pub fn file(&self) -> &Path {
        self.saved.name()
    }
}

#[derive(Clone)]
pub struct Changes<'a> {
    encoding: Option<&'a str>,
    writes: bool,
    unwritten: Edit,
    roots: Option<&'a Roots>,
}

impl<'a> Changes<'a> {
    pub fn new(encoding: Option<&'a str>, writes: bool) -> Self {
        Self { encoding, writes, unwritten: Edit::default(), roots: None }
    }

    /// It then refuses to read, show or write a file outside them.
    pub fn within(self, roots: &'a Roots) -> Self {
        Self { roots: Some(roots), ..self }
    }

    fn admit(&self, name: &Path) -> Result<(), Error> {
        self.roots.map_or(Ok(()), |roots| roots.admit(name))
    }

    pub fn read(&self, name: &Path) -> Result<SavedFile, Error> {
        self.admit(name)?;
        SavedFile::read(name, self.encoding)
    }

    pub fn request(&self, file: &SavedFile, settings: Settings) -> Request {
        file.request(Settings { encoding: self.encoding.map(str::to_owned), ..settings }).with(&self.unwritten)
    }

    /// The changes of an edit that was asked for on `asked`.
    pub fn of(&self, edit: &Edit, asked: &SavedFile) -> Result<Vec<Change>, Error> {
        let change = |edit: &FileEdit| {
            self.admit(&edit.file)?;
            let saved = match &edit.file {
                file if file == asked.absolute() => asked.clone(),
                file if !file.exists() => asked.new_beside(file),
                file => self.read(&from_here(file))?,
            };
            let edit = saved.escaped(edit);
            Ok(Change { diff: saved.diff(&edit), written: false, saved, edit })
        };
        edit.files.iter().map(change).collect()
    }

    /// The diffs of all the files of an edit.
    pub fn diff(&self, edit: &Edit, asked: &SavedFile) -> Result<String, Error> {
        Ok(self.of(edit, asked)?.into_iter().map(|change| change.diff).collect())
    }

    /// Settles an edit, and gives its diff and whether it was written. It `show`s the diff first, so that a refusal to write
    /// does not cost the user the result.
    pub fn make(&mut self, edit: &Edit, asked: &SavedFile, show: impl FnOnce(&str)) -> Result<(String, bool), Error> {
        let mut changed = self.of(edit, asked)?;
        let diff: String = changed.iter().map(|change| change.diff.as_str()).collect();
        show(&diff);
        self.settle(&mut changed)?;
        Ok((diff, changed.iter().any(|it| it.written)))
    }

    /// Writes the files if the command says so. They were proven together, so none is written unless all can be.
    pub fn settle(&mut self, changes: &mut [Change]) -> Result<(), Error> {
        if !self.writes {
            self.unwritten.append(&Edit { files: changes.iter().map(|change| change.edit.clone()).collect() });
            return Ok(());
        }
        changes.iter().try_for_each(|change| change.saved.check_writable(&change.edit))?;
        for change in changes {
            change.saved.write(&change.edit)?;
            change.written = true;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::PathBuf;

    use super::*;

    /// Two files that hold `old`, and an edit of both.
    fn two_files(changes: &Changes) -> (tempfile::TempDir, SavedFile, PathBuf, Edit) {
        let folder = tempfile::tempdir().unwrap();
        let [test, base] = ["ATest.java", "Base.java"].map(|it| dunce::canonicalize(folder.path()).unwrap().join(it));
        let mut edit = Edit::default();
        for file in [&test, &base] {
            fs::write(file, "old\n").unwrap();
            edit.append(&Edit::of(file, "old\n", "new\n"));
        }
        (folder, changes.read(&test).unwrap(), base, edit)
    }

    #[test]
    fn no_file_of_an_edit_is_written_if_another_has_changed() {
        let mut changes = Changes::new(None, true);
        let (_folder, test, base, edit) = two_files(&changes);
        fs::write(&base, "typed\n").unwrap();
        assert!(changes.settle(&mut changes.of(&edit, &test).unwrap()).unwrap_err().to_string().contains("Base.java"));
        assert_eq!(fs::read_to_string(test.absolute()).unwrap(), "old\n");

        fs::write(&base, "old\n").unwrap();
        changes.settle(&mut changes.of(&edit, &test).unwrap()).unwrap();
        assert_eq!([test.absolute(), &base].map(|file| fs::read_to_string(file).unwrap()), ["new\n"; 2]);
    }

    #[test]
    fn an_edit_that_is_only_shown_counts_for_the_next_request() {
        let mut changes = Changes::new(None, false);
        let (_folder, test, base, edit) = two_files(&changes);
        changes.settle(&mut changes.of(&edit, &test).unwrap()).unwrap();
        let request = changes.request(&test, Settings::default());
        assert_eq!((request.text.as_str(), request.unsaved), ("new\n", vec![(base.clone(), "new\n".to_owned())]));
        assert_eq!(fs::read_to_string(base).unwrap(), "old\n");
    }
}
