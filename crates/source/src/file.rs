//! A parsed Java file, within the limits that keep every later step quick.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};
use std::sync::OnceLock;

use tree_sitter::{InputEdit, Node, Parser, Point, Tree};

use crate::grammar::{module_keyword, smoothed};
use crate::method::Method;
use crate::splices::{indentation, line_end};
use crate::stub_syntax::stubs_in;
use crate::syntax::Syntax;

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
pub enum TooLarge {
    #[error("The file is larger than {} MiB, the most that StubCoder reads. Split the test class.", File::MAX_BYTES >> 20)]
    Size,
    #[error(
        "The file nests code more than {} levels deep, the most that StubCoder reads. Split that expression.",
        File::MAX_DEPTH
    )]
    Depth,
}

#[derive(Clone)]
pub struct File {
    pub(crate) text: String,
    tree: Tree,
    /// Where the files that were joined to it begin.
    pub(crate) own_end: usize,
    // These are asked for each method or each error, so none may be a pass over the text.
    lines: OnceLock<Vec<LineStart>>,
    call_counts: OnceLock<HashMap<String, usize>>,
}

#[derive(Clone, Copy, Default)]
struct LineStart {
    byte: usize,
    /// In UTF-16 units.
    unit: usize,
}

pub(crate) struct Import<'t> {
    pub node: Node<'t>,
    pub is_static: bool,
    /// What stands before the last dot.
    pub owner: String,
    /// A name, or `*`.
    pub member: String,
}

impl File {
    pub const MAX_BYTES: usize = 4 << 20;
    pub const MAX_DEPTH: usize = 1000;

    pub fn parse(text: &str) -> Result<File, TooLarge> {
        let file = Self::parse_over(text, None)?;
        if file.depth() > Self::MAX_DEPTH { Err(TooLarge::Depth) } else { Ok(file) }
    }

    /// Parses a later text of this file, reusing what did not change. Its depth is not checked, so nothing
    /// that recurses into expressions may be asked of a text that the user typed.
    pub fn updated(&self, text: &str) -> Result<File, TooLarge> {
        if text == self.text {
            return Ok(self.clone());
        }
        let (old, new) = (&smoothed(&self.text)[..], &smoothed(text)[..]);
        let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let suffix = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let point = |bytes: &[u8]| Point {
            row: bytes.iter().filter(|byte| **byte == b'\n').count(),
            column: bytes.iter().rev().take_while(|byte| **byte != b'\n').count(),
        };
        let mut tree = self.tree.clone();
        tree.edit(&InputEdit {
            start_byte: start,
            old_end_byte: old.len() - suffix,
            new_end_byte: new.len() - suffix,
            start_position: point(&old[..start]),
            old_end_position: point(&old[..old.len() - suffix]),
            new_end_position: point(&new[..new.len() - suffix]),
        });
        Self::parse_over(text, Some(&tree))
    }

    fn parse_over(text: &str, old: Option<&Tree>) -> Result<File, TooLarge> {
        if text.len() > Self::MAX_BYTES {
            return Err(TooLarge::Size);
        }
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_java::LANGUAGE.into()).expect("the grammar is built for this tree-sitter");
        let tree = parser.parse(smoothed(text), old).expect("a parser with a language yields a tree");
        let own_end = crate::unit_ranges(text)[0].end;
        Ok(File { text: text.to_owned(), tree, own_end, lines: OnceLock::new(), call_counts: OnceLock::new() })
    }

    fn depth(&self) -> usize {
        let (mut cursor, mut depth, mut deepest) = (self.tree.walk(), 0, 0);
        loop {
            if cursor.goto_first_child() {
                depth += 1;
                deepest = deepest.max(depth);
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return deepest;
                }
                depth -= 1;
            }
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn root(&self) -> Node<'_> {
        self.tree.root_node()
    }

    pub fn package(&self) -> String {
        self.package_in(&self.units()[0])
    }

    pub(crate) fn package_in(&self, unit: &Range<usize>) -> String {
        let is_it = |node: &Node| node.kind() == "package_declaration" && unit.contains(&node.start_byte());
        let declaration = self.root().parts().into_iter().find(is_it);
        let name = declaration.and_then(|node| node.parts().pop());
        name.map_or_else(String::new, |name| name.text(&self.text).split_whitespace().collect())
    }

    /// The name of a method's class, as the JVM knows it.
    pub fn binary_name(&self, method: &Method) -> String {
        self.in_package(&method.class)
    }

    /// The binary name of one of its classes.
    pub fn in_package(&self, class: &str) -> String {
        let package = self.package();
        crate::unescaped(&if package.is_empty() { class.to_owned() } else { format!("{package}.{class}") })
    }

    /// The simple name of the class that a top-level class extends, and whether the latter is abstract.
    pub fn superclass_of(&self, class: &str) -> Option<(&str, bool)> {
        let class = self
            .root()
            .parts()
            .into_iter()
            .find(|it| it.kind() == "class_declaration" && it.name(&self.text) == class)?;
        let parent = class.field("superclass")?.named_child(0)?.text(&self.text);
        Some((parent.split('<').next()?.rsplit('.').next()?.trim(), crate::method::has_modifier(class, "abstract")))
    }

    fn import_declarations(&self, of_modules: bool) -> impl Iterator<Item = Node<'_>> {
        self.root().parts().into_iter().filter(move |node| {
            node.kind() == "import_declaration"
                && module_keyword(node.text(&self.text).as_bytes()).is_some() == of_modules
        })
    }

    pub(crate) fn imported_modules(&self, unit: &Range<usize>) -> Vec<&str> {
        let own = self.import_declarations(true).filter(|node| unit.contains(&node.start_byte()));
        own.filter_map(|node| Some(node.parts().pop()?.text(&self.text))).collect()
    }

    /// Those of types and members.
    pub(crate) fn imports(&self) -> Vec<Import<'_>> {
        self.import_declarations(false)
            .filter_map(|node| {
                let parts = node.parts();
                let path: Vec<_> = parts.iter().flat_map(|part| part.text(&self.text).split_whitespace()).collect();
                let path = if parts.len() > 1 { path.join(".") } else { path.concat() };
                let (owner, member) = path.rsplit_once('.')?;
                let is_static = node.child(1).is_some_and(|keyword| keyword.kind() == "static");
                Some(Import { node, is_static, owner: owner.to_owned(), member: member.to_owned() })
            })
            .collect()
    }

    pub(crate) fn imports_in(&self, unit: &Range<usize>) -> Vec<Import<'_>> {
        self.imports().into_iter().filter(|import| unit.contains(&import.node.start_byte())).collect()
    }

    /// The methods of its named classes, in source order.
    pub fn methods(&self) -> Vec<Method<'_>> {
        Method::all(self)
    }

    /// The method that holds the range's start or, for a selection that starts between methods, the first it overlaps.
    pub fn method_at(&self, range: &Range<usize>) -> Option<Method<'_>> {
        self.methods().into_iter().find(|it| it.range().start <= range.end && range.start <= it.range().end)
    }

    /// The line of the first thing that the grammar cannot read, which may hide the methods after it.
    pub fn first_syntax_error(&self) -> Option<u32> {
        let nodes = self.root().walk_until(|node| !node.has_error());
        nodes.into_iter().find(Node::is_error).map(|node| self.line_of(node.start_byte()))
    }

    /// The stub statements of the whole file.
    pub fn stub_ranges(&self) -> Vec<Range<usize>> {
        stubs_in(self.root(), &self.text).iter().map(|stub| stub.statement.byte_range()).collect()
    }

    /// The name of the method that the stub statement in a range is on.
    pub fn stubbed_name(&self, statement: &Range<usize>) -> &str {
        let stubs = stubs_in(self.root(), &self.text);
        stubs.iter().find(|stub| stub.statement.byte_range() == *statement).map_or("", |stub| stub.name(&self.text))
    }

    /// The line, from one, on which an offset lies.
    pub fn line_of(&self, offset: usize) -> u32 {
        self.lines().partition_point(|line| line.byte <= offset) as u32
    }

    /// The lines, from one, on which a range lies.
    pub fn lines_of(&self, range: &Range<usize>) -> RangeInclusive<u32> {
        self.line_of(range.start)..=self.line_of(range.end)
    }

    /// The offset of the first thing on a line, from one.
    pub fn offset_of_line(&self, line: u32) -> usize {
        let start = self.lines().get(line.saturating_sub(1) as usize).map_or(self.text.len(), |line| line.byte);
        start + indentation(&self.text, start).len()
    }

    /// The byte offset of one that javac gave, in UTF-16 units.
    pub fn offset_of(&self, units: usize) -> usize {
        let line = self.lines()[self.lines().partition_point(|line| line.unit <= units) - 1];
        let mut seen = line.unit;
        let reached = self.text[line.byte..].char_indices().find(|(_, character)| {
            seen += character.len_utf16();
            seen > units
        });
        reached.map_or(self.text.len(), |(offset, _)| line.byte + offset)
    }

    fn lines(&self) -> &[LineStart] {
        let next = |line: &LineStart| {
            let (end, byte) = line_end(&self.text, line.byte);
            (end < byte)
                .then(|| LineStart { byte, unit: line.unit + self.text[line.byte..byte].encode_utf16().count() })
        };
        self.lines.get_or_init(|| std::iter::successors(Some(LineStart::default()), next).collect())
    }

    /// Whether a method's name stands before a bracket anywhere but in its declaration.
    pub(crate) fn calls(&self, method: &str) -> bool {
        let counts = self.call_counts.get_or_init(|| {
            let is_in_name = |letter: char| letter.is_alphanumeric() || ['_', '$', '\\'].contains(&letter);
            let mut counts = HashMap::new();
            for before in self.text.split_inclusive('(').filter_map(|piece| piece.strip_suffix('(')) {
                *counts.entry(before[before.trim_end_matches(is_in_name).len()..].to_owned()).or_default() += 1;
            }
            counts
        });
        counts.get(method).is_some_and(|count| *count > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_in_three_ways_and_javac_counts_in_utf_16() {
        let file = File::parse("a\r\n  😀b\rc\n").unwrap();
        assert_eq!([0, 2, 3, 10, 11, 13, 99].map(|offset| file.line_of(offset)), [1, 1, 2, 2, 3, 4, 4]);
        assert_eq!([1, 2, 3, 4, 9].map(|line| file.offset_of_line(line)), [0, 5, 11, 13, 13]);
        assert_eq!([0, 5, 7, 9, 99].map(|units| file.offset_of(units)), [0, 5, 9, 11, 13]);
    }

    #[test]
    fn a_method_is_called_only_by_its_whole_name() {
        let file = File::parse("class T { void add() { readd(); this.drop(); } void drop() {} }").unwrap();
        assert_eq!(["add", "drop"].map(|name| file.calls(name)), [false, true]);
    }
}
