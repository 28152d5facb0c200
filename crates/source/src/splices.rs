//! Changes to a text by byte ranges, and the lines around an offset.

use std::ops::Range;

pub(crate) fn line_start(source: &str, offset: usize) -> usize {
    source[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1)
}

/// Where the line's text ends, and where the next line starts.
pub(crate) fn line_end(source: &str, offset: usize) -> (usize, usize) {
    match source[offset..].find(['\n', '\r']).map(|length| offset + length) {
        Some(end) => (end, end + if source[end..].starts_with("\r\n") { 2 } else { 1 }),
        None => (source.len(), source.len()),
    }
}

pub(crate) fn indentation(source: &str, offset: usize) -> &str {
    let line = &source[line_start(source, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Replacements of ranges of one text. Those at one offset keep their order; one inside another is ignored.
#[derive(Default)]
pub(crate) struct Splices(Vec<(Range<usize>, String)>);

impl Splices {
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push((range, text.into()));
    }

    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.replace(offset..offset, text);
    }

    /// Removes a range, and its lines if nothing else stands on them.
    pub fn remove(&mut self, source: &str, range: Range<usize>) {
        let (start, (end, next)) = (line_start(source, range.start), line_end(source, range.end));
        let after = &source[range.end..end];
        if source[start..range.start].trim().is_empty() && after.trim().is_empty() {
            self.replace(start..next, "");
        } else {
            self.replace(range.start..end - after.trim_start().len(), "");
        }
    }

    /// Blanks a range, keeping every later line number and UTF-16 offset.
    pub fn blank(&mut self, source: &str, range: Range<usize>, lead: &str) {
        let mut blanked = String::new();
        for character in source[range.clone()].chars() {
            match character {
                '\n' | '\r' => blanked.push(character),
                _ => blanked.extend(std::iter::repeat_n(' ', character.len_utf16())),
            }
        }
        self.replace(range, lead.to_owned() + &blanked);
    }

    /// The same replacements, each with its text changed.
    pub fn mapped(self, change: impl Fn(&str) -> String) -> Self {
        Self(self.0.into_iter().map(|(range, text)| (range, change(&text))).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn apply(self, source: &str) -> String {
        self.apply_within(source, 0..source.len())
    }

    /// The new text of a range in which all the replacements lie.
    pub fn apply_within(mut self, source: &str, whole: Range<usize>) -> String {
        self.0.sort_by_key(|(range, _)| (range.start, !range.is_empty()));
        let (mut result, mut at) = (String::with_capacity(whole.len()), whole.start);
        for (range, text) in self.0 {
            if range.start >= at {
                result.push_str(&source[at..range.start]);
                result.push_str(&text);
                at = range.end;
            }
        }
        result + &source[at..whole.end]
    }
}
