//! Where the parts of a test's stub code lie, for a caller that takes them out or alters them as text.

use std::ops::Range;

use tree_sitter::Node;

use crate::splices::Splices;
use crate::stub_code::StubCode;
use crate::stub_syntax::{StubSyntax, Verb};
use crate::syntax::Syntax;
use crate::{File, Method, orphans};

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
        let locals = code.feeding(true).into_iter().filter(|local| local.stands_alone());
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
    /// The text without these statements, and without the locals and imports that only they used.
    pub fn without(&self, statements: &[Range<usize>]) -> String {
        let mut splices = Splices::default();
        statements.iter().for_each(|range| splices.remove(self.text(), range.clone()));
        orphans::removed(self, splices.apply(self.text()))
    }

    /// The text without the methods of these labels, the space before them and the imports that only they use.
    pub fn without_tests(&self, labels: &[String]) -> String {
        let mut splices = Splices::default();
        for method in self.methods().iter().filter(|it| labels.contains(&it.label())) {
            splices.replace(self.text()[..method.range().start].trim_end().len()..method.range().end, "");
        }
        orphans::imports_removed(self, splices.apply(self.text()))
    }
}
