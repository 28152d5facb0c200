//! Carries ranges from an older text to a newer one. A range on a line that changed has no place in the newer.

use std::ops::Range;
use std::time::Duration;

use engine::TextEdit;
use similar::{Algorithm, DiffTag, TextDiff};

/// The runs of lines that two texts share.
pub struct Anchors(Vec<SharedRun>);

struct SharedRun {
    old: Range<usize>,
    new_start: usize,
}

impl Anchors {
    pub fn between(old: &str, new: &str) -> Self {
        // Patience aligns on unique lines, so that the braces and blank lines of a new test do not pass for old ones.
        let diff =
            TextDiff::configure().algorithm(Algorithm::Patience).timeout(Duration::from_secs(1)).diff_lines(old, new);
        let (old_starts, new_starts) = (starts(diff.old_slices()), starts(diff.new_slices()));
        let shared = diff.ops().iter().filter(|op| op.tag() == DiffTag::Equal).map(|op| SharedRun {
            old: old_starts[op.old_range().start]..old_starts[op.old_range().end],
            new_start: new_starts[op.new_range().start],
        });
        Self(shared.collect())
    }

    /// An insertion between two runs stays with the line that follows it.
    pub fn carry(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let run = self.0.iter().rfind(|run| run.old.start <= range.start && range.end <= run.old.end)?;
        let start = run.new_start + (range.start - run.old.start);
        Some(start..start + range.len())
    }

    /// All of the edits or none.
    pub fn carry_edits(&self, edits: &[TextEdit]) -> Option<Vec<TextEdit>> {
        edits.iter().map(|edit| Some(TextEdit { range: self.carry(&edit.range)?, text: edit.text.clone() })).collect()
    }
}

fn starts(lines: &[&str]) -> Vec<usize> {
    let ends = lines.iter().scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Replaces what `old` has in brackets with `X`, in `new`.
    fn edited(old: &str, new: &str) -> Option<String> {
        let range = old.find('[').unwrap()..old.find(']').unwrap() - 1;
        let anchors = Anchors::between(&old.replace(['[', ']'], ""), new);
        anchors.carry_edits(&[TextEdit { range, text: "X".into() }]).map(|edits| engine::apply(new, &edits))
    }

    #[test]
    fn an_edit_follows_its_line() {
        assert_eq!(edited("a\nb[c]\nd\n", "😀\r\na\nbc\ne\n").unwrap(), "😀\r\na\nbX\ne\n");
    }

    #[test]
    fn an_insertion_goes_after_a_line_typed_in_its_place() {
        assert_eq!(edited("a\n[]b\n", "a\ntyped\nb\n").unwrap(), "a\ntyped\nXb\n");
    }

    #[test]
    fn what_was_typed_is_never_replaced() {
        assert_eq!(edited("a\n[b]\nc\n", "a\nb typed\nc\n"), None);
        assert_eq!(edited("[a\nb\n]c\n", "a\ntyped\nb\nc\n"), None);
    }
}
