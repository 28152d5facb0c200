//! Writes the `//+` and `//-` marks of a method.

use std::ops::RangeInclusive;

use similar::{ChangeTag, TextDiff};

use crate::project::side;

/// The marked file, with one method marked so that it becomes what it is in `edited`. Its text before the request stays.
pub fn rewrite(marked: &str, label: &str, edited: &str) -> String {
    let before = side(marked, "//+");
    let (old, new) = (method_lines(&before, label), method_lines(edited, label));
    let diff = TextDiff::from_slices(&old, &new);
    let method = diff.iter_all_changes().map(|change| match change.tag() {
        ChangeTag::Equal => change.value().to_owned(),
        ChangeTag::Delete => format!("{} //-", change.value()),
        ChangeTag::Insert => format!("{} //+", change.value()),
    });
    // Either side may have the method's first line, as when the edit adds an annotation.
    let (one, other) = (span_among_marks(marked, "//+", label), span_among_marks(marked, "//-", label));
    let mut lines: Vec<String> = marked.lines().map(str::to_owned).collect();
    lines.splice(*one.start().min(other.start())..=*one.end().max(other.end()), method);
    lines.join("\n") + "\n"
}

/// The indices of a method's first and last lines.
fn span(text: &str, label: &str) -> RangeInclusive<usize> {
    let file = source::File::parse(text).unwrap();
    let range = file.methods().iter().find(|method| method.label() == label).unwrap().range();
    let (first, last) = file.lines_of(&range).into_inner();
    first as usize - 1..=last as usize - 1
}

fn method_lines<'a>(text: &'a str, label: &str) -> Vec<&'a str> {
    text.lines().collect::<Vec<_>>()[span(text, label)].to_vec()
}

/// Where the marked file has the method of the side that lacks the `other` mark.
fn span_among_marks(marked: &str, other: &str, label: &str) -> RangeInclusive<usize> {
    let kept: Vec<usize> = (0..).zip(marked.lines()).filter(|(_, it)| !it.ends_with(other)).map(|it| it.0).collect();
    let span = span(&side(marked, other), label);
    kept[*span.start()]..=kept[*span.end()]
}
