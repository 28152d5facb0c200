//! What a test's text says that it checks.

use std::ops::{Range, RangeInclusive};

use tree_sitter::Node;

use crate::method::annotations;
use crate::plan::{expects_a_call, holds_oracles_back};
use crate::stub_syntax::StubSyntax;
use crate::syntax::{Syntax, is_oracle};
use crate::{File, Method};

/// Libraries that the list of oracles lacks name their checks so.
const CHECKING: [&str; 10] =
    ["check", "valid", "until", "should", "must", "ensure", "confirm", "approve", "expect", "compare"];

pub struct Checks {
    pub name: Range<usize>,
    /// It does something, and nothing in it looks like a check.
    pub lacks_oracle: bool,
    /// The first oracle of each lambda, anonymous class and loop, with the lines of the statements there.
    pub callbacks: Vec<(Range<usize>, RangeInclusive<u32>)>,
    /// Each `verify` of a call that is never to be made, with the method's name.
    pub forbidden_calls: Vec<(Range<usize>, String)>,
}

impl Checks {
    pub fn of(file: &File, test: &Method) -> Self {
        let (source, nodes) = (file.text(), test.body.descendants());
        let head = &source[test.node.start_byte()..test.body.start_byte()];
        let may_check = |it: &Node| {
            let is_named_so = CHECKING.iter().any(|word| it.name(source).starts_with(word));
            is_oracle(*it, source) || it.kind() == "method_invocation" && is_named_so || it.kind() == "throw_statement"
        };
        let has_oracle = nodes.iter().any(|it| may_check(it) || it.kind() == "assert_statement")
            || head.contains("expected")
            || head.contains("imeout");
        let callback = |node: &Node| {
            let body = node.field("body").unwrap_or(*node);
            let statements = if body.kind() == "block" { body.parts() } else { vec![body] };
            let oracle = body.descendants().into_iter().find(|it| is_oracle(*it, source))?;
            let extent = statements.first()?.start_byte()..body.end_byte();
            Some((oracle.byte_range(), file.lines_of(&extent)))
        };
        let forbidden = |node: &Node| {
            let verification = StubSyntax::of_verification(*node, source).filter(|it| !it.is_static)?;
            let mode = verification.call?.field("object")?;
            (!expects_a_call(mode, source)).then(|| (node.byte_range(), verification.name(source).to_owned()))
        };
        Self {
            name: test.node.field("name").unwrap_or(test.node).byte_range(),
            lacks_oracle: !has_oracle && !test.body.parts().is_empty(),
            callbacks: nodes.iter().filter(|it| holds_oracles_back(**it, source)).filter_map(callback).collect(),
            forbidden_calls: nodes.iter().filter_map(forbidden).collect(),
        }
    }
}

impl File {
    /// The simple names of the classes of which it has a mock and makes no object.
    pub fn only_mocked_classes(&self) -> Vec<&str> {
        let source = self.text();
        let mocked = |node: Node<'_>| match node.kind() {
            "field_declaration" if annotations(node, source).iter().any(|it| it.starts_with("Mock")) => {
                Some(node.field("type")?.text(source))
            }
            "method_invocation" if node.name(source) == "mock" => {
                node.arguments().first()?.text(source).strip_suffix(".class")
            }
            _ => None,
        };
        let classes = self.root().descendants().into_iter().filter_map(mocked).filter_map(|it| it.split('<').next());
        classes.filter(|class| !source.contains(&format!("new {class}("))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn checks(test: &str) -> Checks {
        let file = File::parse(&format!("class T {{ {test} }}")).unwrap();
        Checks::of(&file, &file.methods()[0])
    }

    #[test]
    fn an_expected_exception_and_another_librarys_check_are_oracles() {
        assert!(checks("@Test void t() { till.close(); }").lacks_oracle);
        assert!(!checks("@Test(expected = X.class) void t() { till.close(); }").lacks_oracle);
        assert!(!checks("@Test void t() { await().until(till::isOpen); }").lacks_oracle);
    }

    #[test]
    fn only_a_call_that_must_not_be_made_is_forbidden() {
        let test = "@Test void t() { verify(a).open(); verify(a, never()).shut(); then(a).should(times(0)).lock(); }";
        assert_eq!(Vec::from_iter(checks(test).forbidden_calls.into_iter().map(|it| it.1)), ["shut", "lock"]);
    }
}
