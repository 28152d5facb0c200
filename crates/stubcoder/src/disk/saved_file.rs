//! A Java file on disk. Writing changes the edited bytes and nothing else: not the encoding, the mode or the links.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::ops::{Range, RangeInclusive};
use std::path::{Component, Path, PathBuf};

use engine::text::{Decoded, Format, decode};
use engine::{Error, FileEdit, Request, Settings, TextEdit};
use similar::{DiffableStr, TextDiff};

use super::language;

/// Bounds what is held in memory; the engine has a tighter limit of its own.
const SIZE_LIMIT: u64 = 64 << 20;
const CHANGED: &str = "it changed during the search. Run the command again.";

#[derive(Clone)]
pub struct SavedFile {
    /// As the user gave it.
    name: PathBuf,
    absolute: PathBuf,
    bytes: Vec<u8>,
    text: String,
    format: Format,
    /// It is not on the disk yet.
    is_new: bool,
}

impl SavedFile {
    /// A given `encoding` takes the place of the one that the project declares.
    pub fn read(name: &Path, encoding: Option<&str>) -> Result<Self, Error> {
        let bytes = contents(name)?;
        if !language::is_java(name) {
            return Err(problem(name, language::unsupported(name).unwrap_or_else(|| "not a .java file.".into())));
        }
        let absolute = locate(name).map_err(|cause| problem(name, cause))?;
        let declared = encoding.map(str::to_owned).or_else(|| engine::declared_encoding(&absolute));
        let Decoded { text, format, .. } =
            decode(&bytes, declared.as_deref()).and_then(Decoded::checked).map_err(|cause| problem(name, cause))?;
        Ok(Self { name: name.to_owned(), absolute, bytes, text, format, is_new: false })
    }

    /// A file that is still to be made, in this one's encoding.
    pub fn new_beside(&self, absolute: &Path) -> Self {
        let (name, format) = (from_here(absolute), self.format.unmarked());
        Self { name, absolute: absolute.to_owned(), bytes: Vec::new(), text: String::new(), format, is_new: true }
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    pub fn absolute(&self) -> &Path {
        &self.absolute
    }

    pub fn request(&self, settings: Settings) -> Request {
        Request { file: self.absolute.clone(), text: self.text.clone(), unsaved: Vec::new(), settings }
    }

    /// From the first code of the first line to the end of the last, which may be past the end of the file.
    pub fn span(&self, wanted: RangeInclusive<usize>) -> Result<Range<usize>, Error> {
        let lines = self.text.tokenize_lines();
        let Some(first) = lines.get(wanted.start() - 1) else {
            return Err(problem(&self.name, format!("no line {}: the file has {}.", wanted.start(), lines.len())));
        };
        let end_of = |count: usize| lines.iter().take(count).map(|line| line.len()).sum::<usize>();
        let code = first.trim_end_matches(['\r', '\n']);
        let start = end_of(wanted.start() - 1) + code.len() - code.trim_start().len();
        Ok(start..self.text[..end_of(*wanted.end())].trim_end().len().max(start))
    }

    /// The edit with escapes for the characters that the file's encoding cannot hold.
    pub fn escaped(&self, edit: &FileEdit) -> FileEdit {
        let escape = |it: &TextEdit| TextEdit { range: it.range.clone(), text: self.format.escape(&it.text) };
        FileEdit { changes: edit.changes.iter().map(escape).collect(), ..edit.clone() }
    }

    /// A unified diff for `git apply` or `patch -p1`.
    pub fn diff(&self, edit: &FileEdit) -> String {
        let (old, new) = (self.format.mark() + &edit.original, self.format.mark() + &edit.edited());
        let relative = from_here(&self.absolute);
        let names = relative.components().filter(|part| matches!(part, Component::Normal(_)));
        let path = names.map(|name| name.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/");
        // Without a tab after it, `patch` takes a name to end at its first space.
        let path = if path.contains(' ') { path + "\t" } else { path };
        let before = if self.is_new && old.is_empty() { "/dev/null".to_owned() } else { format!("a/{path}") };
        TextDiff::from_lines(&old, &new).unified_diff().header(&before, &format!("b/{path}")).to_string()
    }

    pub fn check_writable(&self, edit: &FileEdit) -> Result<(), Error> {
        let check = || {
            if self.is_new {
                Ok(())
            } else if fs::metadata(&self.absolute)?.permissions().readonly() {
                Err(io::Error::other("it is read-only."))
            } else if edit.original != self.text || fs::read(&self.absolute)? != self.bytes {
                Err(io::Error::other(CHANGED))
            } else if self.format.encode(&self.text) != self.bytes {
                Err(io::Error::other("its encoding would spell some of its text with other bytes. Save it as UTF-8."))
            } else {
                Ok(())
            }
        };
        check().map_err(|cause| self.not_written(cause))
    }

    /// The edit must be [escaped](Self::escaped).
    pub fn write(&self, edit: &FileEdit) -> Result<(), Error> {
        self.replace(&self.format.encode(&edit.edited())).map_err(|cause| self.not_written(cause))
    }

    fn not_written(&self, cause: io::Error) -> Error {
        Error::Setup(format!("{} was not written: {cause}", self.name.display()))
    }

    fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        if self.is_new {
            fs::create_dir_all(self.absolute.parent().unwrap_or(&self.absolute))?;
            return File::create_new(&self.absolute)?.write_all(bytes);
        }
        let real = dunce::canonicalize(&self.absolute)?;
        let original = fs::metadata(&real)?;
        let mut twin = tempfile::Builder::new().prefix(".stubcoder").tempfile_in(real.parent().unwrap_or(&real))?;
        twin.write_all(bytes)?;
        let replaceable = can_stand_in(twin.as_file(), &original);
        twin.as_file().set_permissions(original.permissions())?;
        twin.as_file().sync_all()?;
        if fs::read(&real)? != self.bytes {
            return Err(io::Error::other(CHANGED));
        }
        if replaceable {
            return twin.persist(&real).map(drop).map_err(|failure| failure.error);
        }
        // The twin has shown that the disk has room, and makes way for the real thing.
        drop(twin);
        let mut file = File::options().write(true).open(&real)?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)
    }
}

/// The bytes of an ordinary file of a sane size.
pub fn contents(name: &Path) -> Result<Vec<u8>, Error> {
    let read = || {
        let metadata = fs::metadata(name)?;
        if !metadata.is_file() {
            return Err(io::Error::other("not a file."));
        }
        if metadata.len() > SIZE_LIMIT {
            return Err(io::Error::other(format!("over the limit of {} MiB.", SIZE_LIMIT >> 20)));
        }
        let mut bytes = Vec::new();
        File::open(name)?.take(SIZE_LIMIT).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|cause| problem(name, cause))
}

/// The path from the current folder, if it lies below that.
pub fn from_here(absolute: &Path) -> PathBuf {
    absolute.strip_prefix(dunce::canonicalize(".").unwrap_or_default()).unwrap_or(absolute).to_owned()
}

pub fn problem(name: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Usage(format!("{}: {cause}", name.display()))
}

/// Resolves the folder but not the file: a link to a file elsewhere belongs to the project that holds the link.
pub fn locate(name: &Path) -> io::Result<PathBuf> {
    let absolute = std::path::absolute(name)?;
    let folder = dunce::canonicalize(absolute.parent().unwrap_or(&absolute))?;
    Ok(folder.join(absolute.file_name().unwrap_or_default()))
}

/// Gives the twin the original's owner. A rename would part hard links, or change an owner that cannot be copied.
#[cfg(unix)]
fn can_stand_in(twin: &File, original: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    original.nlink() == 1 && fchown(twin, Some(original.uid()), Some(original.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(bytes: &[u8]) -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("ATest.java");
        fs::write(&path, bytes).unwrap();
        (folder, path)
    }

    fn prepend(file: &SavedFile, text: &str) -> Result<(), Error> {
        let changes = vec![TextEdit { range: 0..0, text: text.into() }];
        file.write(&file.escaped(&FileEdit { file: file.absolute.clone(), original: file.text.clone(), changes }))
    }

    #[test]
    fn an_edit_is_written_in_the_encoding_of_the_file() {
        let (folder, path) = saved(b"\xe9\r\n\x85\n");
        prepend(&SavedFile::read(&path, Some("ISO-8859-1")).unwrap(), "ü€").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"\xfc\\u20ac\xe9\r\n\x85\n");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let (folder, path) = saved(b"old");
        let file = SavedFile::read(&path, None).unwrap();
        fs::write(&path, "new").unwrap();
        assert!(prepend(&file, "x").unwrap_err().to_string().contains("changed during the search"));
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let (folder, path) = saved(b"a");
        let (soft, hard) = (folder.path().join("Soft.java"), folder.path().join("Hard.java"));
        fs::set_permissions(&path, fs::Permissions::from_mode(0o754)).unwrap();
        symlink(&path, &soft).unwrap();
        prepend(&SavedFile::read(&soft, None).unwrap(), "b").unwrap();
        fs::hard_link(&path, &hard).unwrap();
        prepend(&SavedFile::read(&hard, None).unwrap(), "c").unwrap();
        assert!(soft.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"cba");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o754);
    }

    #[test]
    fn lines_span_their_code() {
        let (_folder, path) = saved(b"a\r\n  b \r\n  \r\nc");
        let file = SavedFile::read(&path, None).unwrap();
        assert_eq!(file.span(2..=2).unwrap(), 5..6);
        assert_eq!(file.span(3..=3).unwrap(), 11..11);
        assert_eq!(file.span(2..=99).unwrap(), 5..14);
        assert!(file.span(5..=5).unwrap_err().to_string().ends_with("no line 5: the file has 4."));
    }
}
