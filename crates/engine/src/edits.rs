//! The edits that turn one text into another, touching only the lines that differ.

use std::ops::Range;

use similar::{DiffTag, TextDiff};

use crate::TextEdit;

pub(crate) fn between(old: &str, new: Option<&str>) -> Vec<TextEdit> {
    let diff = TextDiff::from_lines(old, new.unwrap_or(old));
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
    let edits = between(old, Some(new));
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
    fn a_range_follows_its_text() {
        let (old, new) = ("a\nbb\ncc\n", "x\na\nbb\nlonger\n");
        assert_eq!(&new[moved(&(2..4), old, new)], "bb");
        assert_eq!(&new[moved(&(3..6), old, new)], "b\nlonger\n");
    }

    #[test]
    fn the_edits_give_the_new_text_and_spare_equal_lines() {
        let (old, new) = ("a\r\nb\nc\nd", "a\r\nx\nb\nd\ny");
        let edits = between(old, Some(new));
        assert_eq!(crate::apply(old, &edits), new);
        assert_eq!(edits[0], TextEdit { range: 3..3, text: "x\n".to_owned() });
    }
}
