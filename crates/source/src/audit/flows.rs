//! What a production method would do with a value, for which a stub may have stood in.

use std::ops::Range;

use tree_sitter::Node;

use super::spots::is_statement;
use crate::File;
use crate::syntax::Syntax;

/// A place that makes an exception.
pub struct Raise {
    pub range: Range<usize>,
    /// The class's simple name.
    pub class: String,
    pub is_in_lambda: bool,
    /// The text of its statement, and of the condition that leads there.
    pub context: String,
    /// Where its method starts.
    pub method: usize,
}

impl File {
    /// The method that has a part on the line, from one.
    pub fn method_around(&self, line: u32) -> Option<Range<usize>> {
        let offset = self.offset_of_line(line);
        let node = self.root().descendant_for_byte_range(offset, offset)?;
        [node]
            .into_iter()
            .chain(node.ancestors())
            .find(|it| it.kind() == "method_declaration")
            .map(|it| it.byte_range())
    }

    /// The assignments, and the calls of setters and builders, that give a value to a property of this name.
    pub fn writes_of(&self, property: &str) -> Vec<Range<usize>> {
        let (source, property) = (self.text(), property.to_lowercase());
        let write = |node: Node| {
            let target = match node.kind() {
                "assignment_expression" => node.field("left")?.field("field")?,
                "method_invocation" if node.arguments().len() == 1 => node.field("name")?,
                _ => return None,
            };
            let name = target.text(source).to_lowercase();
            ["", "set", "with"].contains(&name.strip_suffix(&property)?).then(|| target.start_byte()..node.end_byte())
        };
        self.root().descendants().into_iter().filter_map(write).collect()
    }

    /// The bodies of the lambdas that are handed to the call of this name on that line.
    pub fn lambdas_handed_to(&self, name: &str, line: u32) -> Vec<Range<usize>> {
        let is_it = |it: &Node| it.name(self.text()) == name && self.lines_of(&it.byte_range()).contains(&line);
        let calls = self.root().descendants().into_iter().filter(|it| it.kind() == "method_invocation").filter(is_it);
        let lambdas = calls.flat_map(Syntax::arguments).filter(|it| it.kind() == "lambda_expression");
        lambdas.filter_map(|it| Some(it.field("body")?.byte_range())).collect()
    }

    /// In source order: each `new` that is thrown, or that a lambda gives to `orElseThrow`.
    pub fn raises(&self) -> Vec<Raise> {
        let source = self.text();
        let raise = |node: Node| {
            let parent = node.parent().filter(|_| node.kind() == "object_creation_expression")?;
            let is_in_lambda = parent.kind() == "lambda_expression";
            let is_supplied = || Some(parent.parent()?.parent()?.name(source) == "orElseThrow");
            if parent.kind() != "throw_statement" && !(is_in_lambda && is_supplied()?) {
                return None;
            }
            let statement = node.ancestors().find(|it| is_statement(*it))?;
            let guard = statement.ancestors().take(2).find_map(|it| it.field("condition"));
            Some(Raise {
                range: node.byte_range(),
                class: node.field("type")?.text(source).rsplit('.').next()?.to_owned(),
                is_in_lambda,
                context: format!("{} {}", guard.map_or("", |it| it.text(source)), statement.text(source)),
                method: node.ancestors().find(|it| it.kind() == "method_declaration")?.start_byte(),
            })
        };
        self.root().descendants().into_iter().filter_map(raise).collect()
    }
}
