//! Code of which no finding is wanted: what nobody would test, and what a comment silences.
//! The first is "arid" code, as Petrović et al. call it in *Practical Mutation Testing at Scale*.

use std::ops::{Range, RangeInclusive};

use tree_sitter::Node;

use crate::File;
use crate::syntax::{Syntax, declarators, is_comment, mentions, root_variable};

const SILENCER: &str = "stubcoder:ignore";
const LEVELS: [&str; 12] =
    ["trace", "debug", "info", "warn", "warning", "error", "fatal", "severe", "fine", "finer", "finest", "log"];
const PRECONDITIONS: [&str; 4] = ["requireNonNull", "checkNotNull", "checkArgument", "checkState"];
/// Their one number is a capacity.
const GROWING: [&str; 6] = ["Builder", "Buffer", "List", "Map", "Set", "Stream"];

/// The arid statements of a file.
pub(super) struct Arid(Vec<Range<usize>>);

impl Arid {
    pub fn of(file: &File) -> Self {
        let (source, nodes) = (file.text(), file.root().descendants());
        let mut arid = Self(nodes.iter().filter(|it| is_arid(**it, source)).map(Node::byte_range).collect());
        // A local that only such code reads is there for it. It may be read by the declaration of another.
        for declaration in nodes.iter().rev().filter(|it| it.kind() == "local_variable_declaration") {
            let ([local], Some(scope)) = (&declarators(*declaration)[..], declaration.parent()) else { continue };
            let reads = mentions(scope).into_iter().filter(|it| it.text(source) == local.name(source));
            let reads: Vec<_> = reads.collect();
            if !reads.is_empty() && reads.iter().all(|it| arid.holds(*it)) {
                arid.0.push(declaration.byte_range());
            }
        }
        arid
    }

    pub fn holds(&self, node: Node) -> bool {
        self.0.iter().any(|it| it.start <= node.start_byte() && node.end_byte() <= it.end)
    }
}

/// A compound statement is arid if all that it leads to is.
fn is_arid(node: Node, source: &str) -> bool {
    let all = |names: &[&str]| names.iter().filter_map(|it| node.field(it)).all(|it| is_arid(it, source));
    match node.kind() {
        "expression_statement" => {
            node.named_child(0).is_some_and(|it| is_arid(it, source) || is_null_check(it, source))
        }
        "method_invocation" => is_incidental(node, source),
        "block" => node.named_child_count() > 0 && node.parts().into_iter().all(|it| is_arid(it, source)),
        "if_statement" => all(&["consequence", "alternative"]),
        "for_statement" | "enhanced_for_statement" | "lambda_expression" => all(&["body"]),
        "assert_statement" => true,
        "throw_statement" => ["AssertionError", "UnsupportedOperationException"]
            .contains(&node.named_child(0).and_then(|it| it.field("type")).map_or("", |it| it.text(source))),
        "method_declaration" => is_accessor(node, source),
        _ => false,
    }
}

/// Logging, metrics and pauses.
fn is_incidental(call: Node, source: &str) -> bool {
    let (name, object) = (call.name(source), call.field("object").map_or("", |it| it.text(source)));
    let first = call.chain().first().and_then(|it| it.field("object").is_none().then(|| it.name(source)));
    let root = root_variable(call).map(|it| it.text(source)).or(first).unwrap_or_default().to_lowercase();
    (root.ends_with("log") || root.ends_with("logger")) && LEVELS.contains(&name)
        || ["mdc", "meterregistry"].contains(&root.as_str())
        || root.ends_with("metrics") && call.parent().is_some_and(|it| it.kind() == "expression_statement")
        || ["printStackTrace", "sleep"].contains(&name)
        || ["System.err", "Thread.currentThread()"].contains(&object) && !name.starts_with(['g', 'i'])
        || name == "interrupt" && root == "thread"
}

/// A library's check that a variable is not null. That of a call's result is the code's own logic.
fn is_null_check(call: Node, source: &str) -> bool {
    let first = call.field("arguments").and_then(|it| it.named_child(0));
    first.is_some_and(|it| it.kind() == "identifier")
        && ["requireNonNull", "checkNotNull", "notNull"].contains(&call.name(source))
}

/// It only reads or sets a field.
pub(crate) fn is_accessor(method: Node, source: &str) -> bool {
    let is_plain = |it: Node| matches!(it.kind(), "identifier" | "field_access" | "this");
    let is_trivial = |statement: &Node| match statement.named_child(0) {
        Some(it) if it.kind() == "assignment_expression" => {
            it.field("operator").is_some_and(|it| it.text(source) == "=") && it.parts().into_iter().all(is_plain)
        }
        Some(it) => statement.kind() == "return_statement" && is_plain(it),
        None => false,
    };
    method.field("body").is_some_and(|body| body.parts().iter().all(is_trivial))
}

/// The wording of an exception, or the capacity of a collection.
pub(super) fn is_arid_literal(literal: Node, source: &str) -> bool {
    let class = |it: Node| it.field("type").map_or("", |ty| ty.text(source)).split('<').next().unwrap_or_default();
    if literal.kind() == "string_literal" {
        let is_refusal = |it: Node| match it.kind() {
            "throw_statement" => true,
            "object_creation_expression" => class(it).ends_with("Exception") || class(it).ends_with("Error"),
            "method_invocation" => {
                let object = it.field("object").map_or("", |it| it.text(source));
                PRECONDITIONS.contains(&it.name(source)) || ["Assert", "Args", "Asserts", "Validate"].contains(&object)
            }
            _ => false,
        };
        return literal.ancestors().take_while(|it| it.kind() != "block").any(is_refusal);
    }
    literal.parent().and_then(|it| it.parent()).is_some_and(|it| match it.kind() {
        "array_creation_expression" => true,
        "object_creation_expression" => GROWING.iter().any(|kind| class(it).ends_with(kind)),
        _ => false,
    })
}

impl File {
    /// A comment silences its own line if it follows code there. Otherwise it silences the statement or the declaration
    /// that follows it, up to its body.
    pub fn silenced_lines(&self) -> Vec<RangeInclusive<u32>> {
        if !self.text().contains(SILENCER) {
            return Vec::new();
        }
        let silenced = |comment: Node| {
            let line = self.line_of(comment.start_byte());
            let next = std::iter::successors(Some(comment), Node::next_named_sibling).find(|it| !is_comment(*it));
            match next.filter(|_| self.offset_of_line(line) == comment.start_byte()) {
                Some(next) => {
                    let body = next.field("body").or(next.field("consequence"));
                    line..=self.line_of(body.map_or(next.end_byte(), |it| it.start_byte()))
                }
                None => line..=line,
            }
        };
        let comments = self.root().descendants().into_iter().filter(|it| is_comment(*it));
        comments.filter(|it| it.text(self.text()).contains(SILENCER)).map(silenced).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arid(body: &str) -> Vec<String> {
        let file = File::parse(&format!("class A {{ int f(int n) {{ {body} }} }}")).unwrap();
        let (arid, method) = (Arid::of(&file), file.methods().remove(0));
        method.body.parts().into_iter().filter(|it| arid.holds(*it)).map(|it| it.text(file.text()).into()).collect()
    }

    #[test]
    fn what_only_serves_logging_is_arid() {
        let body = "long start = now(); int m = n + 1; if (n > 9) { log.warn(\"{}\", start); } return m;";
        assert_eq!(arid(body), ["long start = now();", "if (n > 9) { log.warn(\"{}\", start); }"]);
    }

    #[test]
    fn an_audit_log_and_a_branch_that_also_acts_are_not() {
        assert_eq!(arid("auditLog.record(n); if (n > 9) { log.warn(\"big\"); n--; } return n;"), [""; 0]);
    }

    #[test]
    fn a_null_check_of_a_variable_is_arid() {
        let body = "Args.notNull(n, \"n\"); requireNonNull(store.find(n)); checkState(n); return n;";
        assert_eq!(arid(body), ["Args.notNull(n, \"n\");"]);
    }

    #[test]
    fn a_comment_silences_its_line_or_what_follows() {
        let text = "class A {\n  // stubcoder:ignore\n  @Test\n  void f() {\n    g(); // stubcoder:ignore: a cache\n    \
                    h(\"stubcoder:ignore\");\n  }\n}";
        assert_eq!(File::parse(text).unwrap().silenced_lines(), [2..=4, 5..=5]);
    }
}
