//! Puts statements on lines: where at a site they go, and where a long one breaks.

use std::ops::Range;

use super::style::Style;
use super::wrapping::wrapped;
use crate::Plan;
use crate::plan::SiteSyntax;
use crate::splices::{Splices, indentation, line_end, line_start};
use crate::stub_syntax::{StubSyntax, stubs_in};
use crate::syntax::Syntax;

/// Marks a place before a chained call where a line may break.
pub(super) const CHAIN: char = '\u{1}';
/// Marks a space at which a line may break.
pub(super) const GAP: char = '\u{2}';
/// Starts a line of a lambda's body.
pub(super) const BODY: char = '\u{3}';
/// Starts the line that closes it.
pub(super) const CLOSE: char = '\u{4}';

/// A line of the user's that is too long already may grow by this much before it is broken.
const OVERLONG_GROWTH: usize = 20;

pub(super) fn unbroken(statement: &str) -> String {
    statement.replace(CHAIN, "").replace([GAP, BODY, CLOSE], " ")
}

/// The line end that the file uses around an offset.
pub(super) fn newline(source: &str, offset: usize) -> &str {
    let ends = [offset, 0].map(|at| line_end(source, at));
    ends.into_iter().find(|(end, next)| end < next).map_or("\n", |(end, next)| &source[end..next])
}

/// A line of the user's, filled up to the width between its marks, without its first indentation.
pub(super) fn broken(statement: &str, indent: &str, newline: &str, style: &Style) -> String {
    if statement.contains(BODY) {
        let body = statement.replace(BODY, &format!("{newline}{indent}{}", style.indent));
        return unbroken(&body.replace(CLOSE, &format!("{newline}{indent}")));
    }
    if width(indent) + width(&unbroken(statement)) <= style.width {
        return unbroken(statement);
    }
    let mut lines: Vec<String> = Vec::new();
    for link in statement.split(CHAIN) {
        let lead = if lines.is_empty() { indent.to_owned() } else { format!("{indent}{}", style.continuation) };
        let mut words = link.split(GAP);
        lines.push(format!("{lead}{}", words.next().unwrap_or_default()));
        for word in words {
            match lines.last_mut() {
                Some(line) if width(line) + 1 + width(word) <= style.width => *line += &format!(" {word}"),
                _ => lines.push(format!("{lead}{}{word}", style.continuation)),
            }
        }
    }
    lines.join(newline)[indent.len()..].to_owned()
}

/// Whether the comment says "given" or "arrange".
pub(super) fn heads_the_arrangement(comment: &str) -> bool {
    let words = comment.trim_start_matches(['/', '*', ' ']).to_lowercase();
    words.starts_with("given") || words.starts_with("arrange")
}

pub(super) fn width(text: &str) -> usize {
    text.chars().map(|letter| if letter == '\t' { 4 } else { 1 }).sum()
}

/// Marks the places between the links of a stub of the user's where its line may break.
pub(super) fn mark_chain(stub: &StubSyntax, source: &str, edits: &mut Splices) {
    let links = stub.statement.named_child(0).map(Syntax::chain).unwrap_or_default();
    let joints = links.iter().zip(links.iter().skip(1)).skip(usize::from(stub.lenient));
    for (link, _) in
        joints.filter(|(link, next)| Some(**next) != stub.call && source[link.end_byte()..].starts_with('.'))
    {
        edits.insert(link.end_byte(), CHAIN);
    }
}

/// Makes the edits within a range of the user's text. Its lines stay, and one that has become too long is broken at
/// the marks.
pub(super) fn replace_fitted(source: &str, range: Range<usize>, edits: Splices, style: &Style, splices: &mut Splices) {
    let whole = line_start(source, range.start)..line_end(source, range.end).0;
    if source[whole.clone()].contains([CHAIN, GAP, BODY, CLOSE]) {
        return splices.replace(range.clone(), edits.mapped(unbroken).apply_within(source, range));
    }
    let widest = source[whole.clone()].lines().map(width).max().unwrap_or(0);
    let limit = if widest <= style.width { style.width } else { widest + OVERLONG_GROWTH };
    let fitted = |line: &str| {
        let code = line.trim_end_matches(['\r', '\n']);
        if width(&unbroken(code)) <= limit {
            return unbroken(line);
        }
        let indent = indentation(code, 0);
        format!(
            "{indent}{}{}",
            broken(&code[indent.len()..], indent, newline(source, range.start), style),
            &line[code.len()..]
        )
    };
    let text: String = edits.apply_within(source, whole.clone()).split_inclusive('\n').map(fitted).collect();
    splices.replace(range.clone(), &text[range.start - whole.start..text.len() - (whole.end - range.end)]);
}

/// With `tight`, they go right before the site's statement, which they serve.
pub(super) fn insert(
    plan: &Plan,
    site: &SiteSyntax,
    statements: &[String],
    tight: bool,
    style: &Style,
    splices: &mut Splices,
) {
    let source = plan.source();
    let next_line = line_start(source, site.offset);
    if next_line <= site.after || !source[next_line..site.offset].trim().is_empty() {
        return splices.insert(site.offset, statements.iter().map(|it| unbroken(it) + " ").collect::<String>());
    }
    let mut indent = indentation(source, site.offset).to_owned();
    if site.offset + 1 == site.block.end_byte() {
        indent += &style.indent;
    }
    let newline = newline(source, site.after);
    let mut text: String =
        statements.iter().map(|it| format!("{indent}{}{newline}", wrapped(it, &indent, style).join(newline))).collect();
    let has_blank_line = |gap: &str| gap.matches('\n').count() > 1;
    let parts = site.block.parts();
    let mut gaps = parts.iter().zip(parts.iter().skip(1)).map(|(above, below)| above.end_byte()..below.start_byte());
    let has_paragraphs = gaps.any(|gap| !gap.contains(&site.after) && has_blank_line(&source[gap]));
    let precedes_act =
        parts.iter().find(|it| it.start_byte() == site.offset).is_some_and(|next| stubs_in(*next, source).is_empty());
    let mut end_paragraph = |offset: usize| {
        let is_blank = source[offset..line_end(source, offset).0].trim().is_empty();
        text += if has_paragraphs && precedes_act && !is_blank && !plan.focus.repairing { newline } else { "" };
        text.clone()
    };

    let comments: Vec<_> =
        site.block.children(&mut site.block.walk()).filter(|it| crate::syntax::is_comment(*it)).collect();
    let is_free = |offset: usize| comments.iter().all(|it| offset <= it.start_byte() || it.end_byte() <= offset);
    let cursor = plan.focus.selection.start.min(source.len());
    let (cursor_line, (cursor_end, below_cursor)) = (line_start(source, cursor), line_end(source, cursor));
    if tight {
        return splices.insert(next_line, end_paragraph(next_line));
    }
    if (site.after..next_line).contains(&cursor_line)
        && source[cursor_line..cursor_end].trim().is_empty()
        && is_free(cursor_line)
    {
        // A blank line between paragraphs stays; one that the user opened, and that holds its indentation, is filled.
        let opened = cursor_line < cursor_end;
        let end = if opened { below_cursor } else { cursor_line };
        return splices.replace(cursor_line..end, end_paragraph(end));
    }
    let arranges = |comment: &&tree_sitter::Node| {
        (site.after..site.offset).contains(&comment.start_byte()) && heads_the_arrangement(comment.text(source))
    };
    let below = line_end(source, comments.iter().find(arranges).map_or(site.after, |comment| comment.end_byte())).1;
    let at = if is_free(below) { below.min(next_line) } else { next_line };
    splices.insert(at, end_paragraph(at));
}
