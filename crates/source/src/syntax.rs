//! Small questions about tree-sitter's Java nodes.

use tree_sitter::Node;

use crate::oracles;

pub(crate) trait Syntax<'t>: Copy {
    fn field(self, name: &str) -> Option<Node<'t>>;
    fn text(self, source: &str) -> &str;
    /// The text of its `name` field, or nothing.
    fn name(self, source: &str) -> &str;
    /// Its named children, without comments.
    fn parts(self) -> Vec<Node<'t>>;
    fn arguments(self) -> Vec<Node<'t>>;
    /// It and all named nodes inside it, in source order, not descending where `stop` says so.
    fn walk_until(self, stop: impl Fn(Node<'t>) -> bool) -> Vec<Node<'t>>;
    fn descendants(self) -> Vec<Node<'t>>;
    fn ancestors(self) -> impl Iterator<Item = Node<'t>>;
    /// The calls of `a.b().c()`, innermost first.
    fn chain(self) -> Vec<Node<'t>>;
    fn holds(self, offset: usize) -> bool;
    /// Whether a block or a statement has its last token, which the parser may have only imagined.
    fn is_closed(self, source: &str) -> bool;
}

impl<'t> Syntax<'t> for Node<'t> {
    fn field(self, name: &str) -> Option<Node<'t>> {
        self.child_by_field_name(name)
    }

    fn text(self, source: &str) -> &str {
        &source[self.byte_range()]
    }

    fn name(self, source: &str) -> &str {
        self.field("name").map_or("", |name| name.text(source))
    }

    fn parts(self) -> Vec<Node<'t>> {
        self.named_children(&mut self.walk()).filter(|child| !is_comment(*child)).collect()
    }

    fn arguments(self) -> Vec<Node<'t>> {
        self.field("arguments").map(Syntax::parts).unwrap_or_default()
    }

    fn walk_until(self, stop: impl Fn(Node<'t>) -> bool) -> Vec<Node<'t>> {
        let (mut found, mut cursor) = (Vec::new(), self.walk());
        loop {
            let node = cursor.node();
            if node.is_named() {
                found.push(node);
            }
            if stop(node) || !cursor.goto_first_child() {
                while !cursor.goto_next_sibling() {
                    if !cursor.goto_parent() {
                        return found;
                    }
                }
            }
        }
    }

    fn descendants(self) -> Vec<Node<'t>> {
        self.walk_until(|_| false)
    }

    fn ancestors(self) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(self.parent(), Node::parent)
    }

    fn chain(self) -> Vec<Node<'t>> {
        let links = std::iter::successors(Some(self), |call| call.field("object"));
        let mut calls: Vec<_> = links.take_while(|link| link.kind() == "method_invocation").collect();
        calls.reverse();
        calls
    }

    fn is_closed(self, source: &str) -> bool {
        self.text(source).ends_with(if self.kind() == "block" { '}' } else { ';' })
    }

    fn holds(self, offset: usize) -> bool {
        self.byte_range().contains(&offset)
    }
}

/// The variables that a statement declares.
pub(crate) fn declarators(statement: Node) -> Vec<Node> {
    let parts = if statement.kind() == "local_variable_declaration" { statement.parts() } else { Vec::new() };
    parts.into_iter().filter(|part| part.kind() == "variable_declarator").collect()
}

pub(crate) fn is_comment(node: Node) -> bool {
    matches!(node.kind(), "line_comment" | "block_comment")
}

pub(crate) fn is_within(inner: Node, outer: Node) -> bool {
    outer.start_byte() <= inner.start_byte() && inner.end_byte() <= outer.end_byte()
}

/// The identifiers under a node that may be variables: names neither of methods nor of other objects' fields.
pub(crate) fn mentions<'t>(node: Node<'t>) -> Vec<Node<'t>> {
    let (mut found, mut excluded) = (Vec::new(), std::collections::HashSet::new());
    for inner in node.descendants() {
        if inner.kind() == "identifier" {
            found.extend((!excluded.contains(&inner.id())).then_some(inner));
        } else {
            let foreign = inner.field("field").filter(|_| inner.field("object").is_some_and(|it| it.kind() != "this"));
            excluded.extend(inner.field("name").or(foreign).map(|name| name.id()));
        }
    }
    found
}

/// The variable from which `a.b().c()`, `this.a.b()` or `a[0] = c` starts.
pub(crate) fn root_variable<'t>(expression: Node<'t>) -> Option<Node<'t>> {
    match expression.kind() {
        "identifier" => Some(expression),
        _ if expression.field("object").is_some_and(|object| object.kind() == "this") => expression.field("field"),
        _ => root_variable(["object", "left", "array"].into_iter().find_map(|name| expression.field(name))?),
    }
}

/// A call that starts a check: an assertion or a verification.
pub(crate) fn is_oracle(node: Node, source: &str) -> bool {
    oracles::role_of(node, source, None).is_some()
}

/// A name as javac sees it, with its Unicode escapes read.
pub fn unescaped(name: &str) -> String {
    let mut pieces = name.split("\\u");
    let mut units: Vec<u16> = pieces.next().unwrap_or_default().encode_utf16().collect();
    for piece in pieces.map(|piece| piece.trim_start_matches('u')) {
        let (digits, rest) = piece.split_at_checked(4).unwrap_or(("", piece));
        units.extend(u16::from_str_radix(digits, 16).into_iter().chain(rest.encode_utf16()));
    }
    String::from_utf16_lossy(&units)
}
