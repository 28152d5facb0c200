//! Where the parts of a test's stub code lie, for a caller that takes them out or alters them as text.

use std::collections::HashSet;
use std::ops::Range;

use tree_sitter::Node;

use crate::stub_code::StubCode;
use crate::stub_syntax::{StubSyntax, Verb};
use crate::syntax::{Splices, Syntax};
use crate::{File, Method, TooLarge};

#[derive(Clone, Debug)]
pub struct Outline {
    /// The method's name.
    pub name: Range<usize>,
    /// With its braces.
    pub body: Range<usize>,
    /// Only those that stand in a block, so that each can be removed without capturing the next statement.
    pub stubs: Vec<StubOutline>,
    /// The declarations and setter calls of the locals that nothing but stubs reads.
    pub feeders: Vec<Range<usize>>,
}

#[derive(Clone, Debug)]
pub struct StubOutline {
    pub statement: Range<usize>,
    /// The name of the stubbed method.
    pub name: Option<Range<usize>>,
    pub arguments: Vec<Range<usize>>,
    /// What it returns.
    pub values: Vec<Range<usize>>,
}

impl Outline {
    pub fn of(file: &File, method: &Method) -> Self {
        let code = StubCode::of(method.body, file.text());
        let in_block = |statement: Node| statement.parent().is_some_and(|parent| parent.kind() == "block");
        let declares_one = |node: Node| node.children_by_field_name("declarator", &mut node.walk()).count() == 1;
        let locals = code.feeding(true).into_iter().filter(|local| declares_one(local.declaration));
        Self {
            name: method.node.field("name").unwrap_or(method.node).byte_range(),
            body: method.body.byte_range(),
            stubs: code.stubs.iter().filter(|stub| in_block(stub.statement)).map(StubOutline::of).collect(),
            feeders: locals.flat_map(|local| local.statements()).map(|node| node.byte_range()).collect(),
        }
    }

    /// The stubs and their feeders.
    pub fn stub_code(&self) -> Vec<Range<usize>> {
        self.stubs.iter().map(|stub| stub.statement.clone()).chain(self.feeders.iter().cloned()).collect()
    }
}

impl StubOutline {
    fn of(stub: &StubSyntax) -> Self {
        let returned = stub.reactions.iter().filter(|(verb, _)| *verb == Verb::Return).filter_map(|(_, value)| *value);
        Self {
            statement: stub.statement.byte_range(),
            name: stub.call.and_then(|call| call.field("name")).map(|name| name.byte_range()),
            arguments: stub.arguments().iter().map(Node::byte_range).collect(),
            values: returned.map(|value| value.byte_range()).collect(),
        }
    }
}

impl File {
    /// The text without these statements, and without the imports that only they used.
    pub fn without(&self, statements: &[Range<usize>]) -> Result<String, TooLarge> {
        let shorter = File::parse(&cut(self.text(), statements.iter().cloned()))?;
        let (before, after) = (self.names_in_use(), shorter.names_in_use());
        let lost: HashSet<_> = before.difference(&after).copied().collect();
        let orphans = shorter.imports().into_iter().filter(|import| lost.contains(import.member.as_str()));
        Ok(cut(shorter.text(), orphans.map(|import| import.node.byte_range())))
    }

    fn names_in_use(&self) -> HashSet<&str> {
        let nodes = self.root().walk_until(|node| node.kind() == "import_declaration");
        nodes.into_iter().filter(|node| node.kind().ends_with("identifier")).map(|it| it.text(self.text())).collect()
    }
}

fn cut(text: &str, ranges: impl Iterator<Item = Range<usize>>) -> String {
    let mut splices = Splices::default();
    ranges.for_each(|range| splices.remove(text, range));
    splices.apply(text)
}
