//! Between the protocol's positions, lines and UTF-16 units, and the engine's byte offsets.

use std::ops::Range;

use tower_lsp::lsp_types::{self as lsp, Position};

pub struct Positions<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    /// The editor's text starts with a byte-order mark, which `text` lacks.
    marked: bool,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str, marked: bool) -> Self {
        let bytes = text.as_bytes();
        let mut line_starts = vec![0];
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                line_starts.push(at + 1);
            }
        }
        Self { text, line_starts, marked }
    }

    /// Positions past the end of their line or of the text are drawn back, and a backward range is turned round.
    pub fn offsets(&self, range: lsp::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn range(&self, offsets: &Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(offsets.start), self.position(offsets.end))
    }

    fn offset(&self, position: Position) -> usize {
        let line = position.line as usize;
        let Some(&start) = self.line_starts.get(line) else { return self.text.len() };
        let mut units = self.hidden_units(line);
        let end = self.text[start..].find(|character: char| {
            units += character.len_utf16();
            units > position.character as usize || matches!(character, '\r' | '\n')
        });
        end.map_or(self.text.len(), |end| start + end)
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let units = self.hidden_units(line) + self.text[self.line_starts[line]..offset].encode_utf16().count();
        Position::new(line as u32, units as u32)
    }

    fn hidden_units(&self, line: usize) -> usize {
        usize::from(self.marked && line == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(fixture: &str, marked: bool, line: u32, character: u32) {
        let (offset, text) = (fixture.find("$0").unwrap(), fixture.replace("$0", ""));
        let positions = Positions::new(&text, marked);
        assert_eq!(positions.position(offset), Position::new(line, character));
        assert_eq!(positions.offset(Position::new(line, character)), offset);
    }

    #[test]
    fn an_emoji_is_two_units() {
        check("a\né😀$0b", false, 1, 3);
    }

    #[test]
    fn each_kind_of_line_end_is_one_line() {
        check("a\r\nb\rc\n$0d", false, 3, 0);
        check("a\r\nb$0\r\n", false, 1, 1);
    }

    #[test]
    fn a_mark_shifts_the_first_line_only() {
        check("a$0b", true, 0, 2);
        check("a\nb$0", true, 1, 1);
    }

    #[test]
    fn impossible_positions_are_drawn_back() {
        let positions = Positions::new("😀\r\nb", false);
        assert_eq!(positions.offset(Position::new(0, 1)), 0);
        assert_eq!(positions.offset(Position::new(0, u32::MAX)), 4);
        assert_eq!(positions.offsets(lsp::Range::new(Position::new(9, 0), Position::new(1, 0))), 6..7);
    }
}
