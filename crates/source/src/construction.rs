//! Makes room for the stubs of the mocks that `mockConstruction` makes, which only its initializer can reach.

use tree_sitter::Node;

use crate::splices::{Splices, indentation, line_end};
use crate::syntax::{Syntax, mentions};
use crate::{File, Method};

pub(crate) const MOCK_CONSTRUCTION: &str = "mockConstruction";

impl File {
    /// Whether a `mockConstruction` of the test has an initializer that still waits for its stubs.
    pub fn has_empty_initializer(&self, test: &Method) -> bool {
        let calls = test.body.descendants().into_iter().filter(|call| call.name(self.text()) == MOCK_CONSTRUCTION);
        calls.filter_map(|call| call.arguments().get(1)?.field("body")).any(|body| body.named_child_count() == 0)
    }

    /// The text with an empty initializer in the test's first `mockConstruction` that has none, and the mocked class.
    pub fn with_construction_initializer(&self, test: &Method) -> Option<(String, String)> {
        let source = self.text();
        let lacks_one = |call: &Node| call.name(source) == MOCK_CONSTRUCTION && call.arguments().len() == 1;
        let literal = test.body.descendants().into_iter().find(lacks_one)?.arguments()[0];
        let class = literal.text(source).strip_suffix(".class")?.rsplit('.').next()?;
        let taken: Vec<_> = test
            .node
            .descendants()
            .into_iter()
            .flat_map(|it| it.field("name"))
            .chain(mentions(test.node))
            .map(|it| it.text(source))
            .collect();
        let free = |wish: &str| {
            (1..)
                .map(|n| if n == 1 { wish.to_owned() } else { format!("{wish}{n}") })
                .find(|it| !taken.contains(&&**it))
        };
        let (end, next) = line_end(source, literal.end_byte());
        let (newline, indent) = (&source[end..next], indentation(source, literal.start_byte()));
        let mut splices = Splices::default();
        splices.insert(
            literal.end_byte(),
            format!(", ({}, {}) -> {{{newline}{indent}}}", free("constructed")?, free("context")?),
        );
        Some((splices.apply(source), class.to_owned()))
    }
}
