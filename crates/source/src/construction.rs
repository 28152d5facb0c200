//! Makes room for the stubs of the mocks that `mockConstruction` makes, which only its initializer can reach.

use tree_sitter::Node;

use crate::splices::{Splices, indentation, line_end};
use crate::syntax::{Syntax, mentions, root_variable};
use crate::{File, Method};

pub(crate) const MOCK_CONSTRUCTION: &str = "mockConstruction";

impl File {
    /// Whether a `mockConstruction` of the test has an initializer that still waits for its stubs.
    pub fn has_empty_initializer(&self, test: &Method) -> bool {
        let calls = test.body.descendants().into_iter().filter(|call| call.name(self.text()) == MOCK_CONSTRUCTION);
        calls.filter_map(|call| call.arguments().last()?.field("body")).any(|body| body.named_child_count() == 0)
    }

    /// The text with an empty initializer in the test's first `mockConstruction` that has none, and the mocked class.
    pub fn with_construction_initializer(&self, test: &Method) -> Option<(String, String)> {
        let source = self.text();
        let mut calls = test.body.descendants().into_iter().filter(|call| call.name(source) == MOCK_CONSTRUCTION);
        let call = calls.find(|call| call.arguments().iter().all(|it| is_no_initializer(*it, source)))?;
        let class = self.mocked_class(call)?.rsplit('.').next()?;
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
        let (at, comma) = after_arguments(call);
        let (end, next) = line_end(source, at);
        let (newline, indent) = (&source[end..next], indentation(source, at));
        let mut splices = Splices::default();
        splices.insert(at, format!("{comma}({}, {}) -> {{{newline}{indent}}}", free("constructed")?, free("context")?));
        Some((splices.apply(source), class.to_owned()))
    }

    /// The class of a `mockStatic` or a `mockConstruction`, as it is written. Without a class literal, Mockito takes it
    /// from the call's type argument, which that of the variable gives.
    pub(crate) fn mocked_class(&self, call: Node) -> Option<&str> {
        let source = self.text();
        if let Some(literal) = call.arguments().first().filter(|it| it.kind() == "class_literal") {
            return Some(literal.named_child(0)?.text(source));
        }
        let type_arguments = call.field("type_arguments").or_else(|| {
            let variable = holder(call)?;
            let is_it = |node: &Node| {
                matches!(node.kind(), "variable_declarator" | "resource") && node.name(source) == variable.text(source)
            };
            let in_scope = |scope| Syntax::walk_until(scope, |inner: Node| inner != scope && inner.kind() == "block");
            let declaration = call.ancestors().flat_map(in_scope).find(is_it)?;
            declaration.field("type").or_else(|| declaration.parent()?.field("type"))?.parts().pop()
        })?;
        type_arguments.named_child(0)?.text(source).split('<').next()
    }
}

/// The name of the variable that is given the call's result.
pub(crate) fn holder(call: Node) -> Option<Node> {
    let parent = call.parent()?;
    parent.field("name").or_else(|| root_variable(parent)).filter(|_| parent.kind() != "method_invocation")
}

/// Where a further argument of the call goes, and what must stand before it.
pub(crate) fn after_arguments(call: Node) -> (usize, &'static str) {
    call.arguments().last().map_or((call.end_byte() - 1, ""), |last| (last.end_byte(), ", "))
}

/// The class, the settings, or a function from the context to the settings.
fn is_no_initializer(argument: Node, source: &str) -> bool {
    let takes_one = |parameters: Node| parameters.named_child_count() < 2;
    argument.kind() == "class_literal"
        || argument.chain().first().is_some_and(|call| call.name(source) == "withSettings")
        || argument.field("parameters").is_some_and(takes_one)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prepared(fields: &str, statement: &str) -> Option<(String, String)> {
        let file = File::parse(&format!("class T {{ {fields}\n@Test void t() {{\n{statement}\n}} }}")).unwrap();
        let (text, class) = file.with_construction_initializer(&file.methods()[0])?;
        Some((text.lines().nth(2)?.to_owned(), class))
    }

    #[test]
    fn the_initializer_follows_whatever_arguments_there_are() {
        let cases = [
            ("", "var m = mockConstruction(a.Pump.class", ", "),
            ("", "var m = mockConstruction(Pump.class, withSettings().lenient()", ", "),
            ("", "var m = Mockito.<Pump>mockConstruction(", ""),
            ("", "MockedConstruction<Pump<Oil>> m = mockConstruction(", ""),
            ("MockedConstruction<Pump> m;", "this.m = mockConstruction(c -> withSettings()", ", "),
        ];
        for (fields, start, comma) in cases {
            let expected = format!("{start}{comma}(constructed, context) -> {{");
            assert_eq!(prepared(fields, &format!("{start});")), Some((expected, "Pump".to_owned())));
        }
        assert_eq!(prepared("", "MockedConstruction<Pump> m = mockConstruction((pump, c) -> prime(pump));"), None);
    }
}
