//! An edit is a set of changes to named files. Each change touches only lines that differ.

use std::ops::Range;
use std::path::{Path, PathBuf};

use similar::{DiffTag, TextDiff};

/// The files that change, each once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edit {
    pub files: Vec<FileEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEdit {
    /// An absolute path.
    pub file: PathBuf,
    /// The text to which the changes apply, as the request had it.
    pub original: String,
    /// Sorted, and not overlapping.
    pub changes: Vec<TextEdit>,
}

/// Replaces a range of bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: Range<usize>,
    pub text: String,
}

/// The text with the edits made.
pub fn apply(text: &str, edits: &[TextEdit]) -> String {
    let mut edited = text.to_owned();
    for edit in edits.iter().rev() {
        edited.replace_range(edit.range.clone(), &edit.text);
    }
    edited
}

impl Edit {
    /// The edit that gives a file another text. It is empty if the two are equal.
    pub fn of(file: &Path, original: &str, edited: &str) -> Self {
        let mut edit = Self::default();
        edit.rewrite(file, original, edited);
        edit
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// The text of a file after the edit, if the edit changes it.
    pub fn text_of(&self, file: &Path) -> Option<String> {
        self.files.iter().find(|it| it.file == file).map(FileEdit::edited)
    }

    /// The lines that it adds, other than imports, without the indentation that they share.
    pub(crate) fn added_code(&self) -> String {
        let added = self.files.iter().flat_map(|file| &file.changes).flat_map(|change| change.text.lines());
        let lines: Vec<_> = added.filter(|line| line.starts_with([' ', '\t']) && !line.trim().is_empty()).collect();
        let shared =
            lines.iter().map(|line| line.len() - line.trim_start_matches([' ', '\t']).len()).min().unwrap_or(0);
        lines.iter().map(|line| &line[shared..]).collect::<Vec<_>>().join("\n")
    }

    /// Adds an edit that was made to the result of this one.
    pub fn append(&mut self, later: &Edit) {
        for file in &later.files {
            self.rewrite(&file.file, &file.original, &file.edited());
        }
    }

    fn rewrite(&mut self, file: &Path, current: &str, edited: &str) {
        let earlier = self.files.extract_if(.., |it| it.file == file).next();
        let original = earlier.map_or_else(|| current.to_owned(), |it| it.original);
        let changes = between(&original, edited);
        if !changes.is_empty() {
            self.files.push(FileEdit { file: file.to_owned(), original, changes });
        }
    }
}

impl FileEdit {
    /// Reads the disk.
    pub fn is_of_a_new_file(&self) -> bool {
        self.original.is_empty() && !self.file.exists()
    }

    pub fn edited(&self) -> String {
        apply(&self.original, &self.changes)
    }
}

fn between(old: &str, new: &str) -> Vec<TextEdit> {
    let diff = TextDiff::from_lines(old, new);
    let mut starts = vec![0];
    diff.old_slices().iter().for_each(|line| starts.push(starts[starts.len() - 1] + line.len()));
    let (mut edits, mut line): (Vec<TextEdit>, usize) = (Vec::new(), 0);
    for operation in diff.ops() {
        let range = starts[line]..starts[line + operation.old_range().len()];
        line += operation.old_range().len();
        let text = diff.new_slices()[operation.new_range()].concat();
        match edits.last_mut() {
            _ if operation.tag() == DiffTag::Equal => {}
            Some(last) if last.range.end == range.start => {
                (last.range.end, last.text) = (range.end, last.text.clone() + &text)
            }
            _ => edits.push(TextEdit { range, text }),
        }
    }
    edits
}

/// Where a range of the old text lies in the new one. It grows to hold what was changed at its ends.
pub(crate) fn moved(range: &Range<usize>, old: &str, new: &str) -> Range<usize> {
    let edits = between(old, new);
    let shift = |offset: usize| {
        let before = edits.iter().filter(|edit| edit.range.end <= offset);
        before.fold(offset, |offset, edit| offset + edit.text.len() - edit.range.len())
    };
    let around = |offset: usize| edits.iter().find(|edit| edit.range.start < offset && offset < edit.range.end);
    let start = shift(around(range.start).map_or(range.start, |edit| edit.range.start));
    start..if range.is_empty() { start } else { shift(around(range.end).map_or(range.end, |edit| edit.range.end)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_in_turn_add_up_to_one_for_each_file() {
        let (test, base) = (Path::new("/Test.java"), Path::new("/Base.java"));
        let mut edit = Edit::of(test, "a\nb\n", "x\nb\n");
        edit.append(&Edit::of(base, "c\n", "y\n"));
        edit.append(&Edit::of(test, "x\nb\n", "x\nz\n"));
        assert_eq!(edit.files.iter().map(|it| it.original.as_str()).collect::<Vec<_>>(), ["c\n", "a\nb\n"]);
        assert_eq!(edit.text_of(test).unwrap(), "x\nz\n");
        edit.append(&Edit::of(base, "y\n", "c\n"));
        assert_eq!(edit.text_of(base), None);
    }

    #[test]
    fn a_range_follows_its_text() {
        let (old, new) = ("a\nbb\ncc\n", "x\na\nbb\nlonger\n");
        assert_eq!(&new[moved(&(2..4), old, new)], "bb");
        assert_eq!(&new[moved(&(3..6), old, new)], "b\nlonger\n");
    }

    #[test]
    fn the_edits_give_the_new_text_and_spare_equal_lines() {
        let (old, new) = ("a\r\nb\nc\nd", "a\r\nx\nb\nd\ny");
        let edits = between(old, new);
        assert_eq!(apply(old, &edits), new);
        assert_eq!(edits[0], TextEdit { range: 3..3, text: "x\n".to_owned() });
    }
}
