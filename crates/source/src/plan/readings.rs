//! The expressions and variables that javac is asked about, and its answers.

use std::collections::HashMap;
use std::ops::Range;

use stub::{Expr, Literal, Matcher, Receiver, Type, Typed};
use tree_sitter::Node;

use super::Plan;
use crate::syntax::{Syntax, unescaped};

/// A start and an end in UTF-16 units, as javac counts, and the text if it is a name.
pub type Span = (usize, usize, String);

#[derive(Default)]
pub struct Readings {
    typed: HashMap<Range<usize>, Typed>,
    /// The byte offsets of the compile errors.
    pub(crate) errors: Vec<usize>,
}

const VALUES: [&str; 7] = [
    "method_invocation",
    "object_creation_expression",
    "field_access",
    "class_literal",
    "binary_expression",
    "identifier",
    "unary_expression",
];

impl<'t> Plan<'t> {
    fn nodes_to_read(&self) -> Vec<Node<'t>> {
        let mut nodes: Vec<Node> = self.sites.iter().flat_map(|site| site.locals.iter().copied()).collect();
        for (_, code) in self.hosts.iter().chain(&self.neighbours) {
            for stub in &code.stubs {
                nodes.extend(stub.mock.into_iter().chain(stub.call).chain(stub.arguments()));
                nodes.extend(stub.reactions.iter().filter_map(|(_, value)| *value));
            }
            for local in &code.locals {
                nodes.extend([local.name].into_iter().chain(local.value));
                nodes.extend(local.setters.iter().filter_map(|statement| statement.named_child(0)));
            }
        }
        for verification in &self.verifications {
            nodes.extend(verification.mock.into_iter().chain(verification.call).chain(verification.arguments()));
        }
        nodes.extend(self.holes.iter().map(|hole| hole.node));
        for test in &self.focus.tests {
            let is_value =
                |node: &Node| VALUES.contains(&node.kind()) || node.kind().ends_with("literal") || is_caught(*node);
            nodes.extend(test.node.descendants().into_iter().filter(is_value));
        }
        nodes.sort_by_key(|node| (node.start_byte(), node.end_byte()));
        nodes.dedup_by_key(|node| node.byte_range());
        nodes
    }

    pub fn spans(&self) -> Vec<Span> {
        let (source, mut byte, mut unit) = (self.source(), 0, 0);
        let units = |text: &str| text.encode_utf16().count();
        let span = |node: Node| {
            unit += units(&source[byte..node.start_byte()]);
            byte = node.start_byte();
            let name = if node.kind() == "identifier" { unescaped(node.text(source)) } else { String::new() };
            (unit, unit + units(node.text(source)), name)
        };
        self.nodes_to_read().into_iter().map(span).collect()
    }

    /// Takes javac's answers, in the order of [`Plan::spans`], and the byte offsets of its errors.
    pub fn readings(&self, answers: Vec<Option<Typed>>, errors: Vec<usize>) -> Readings {
        let pairs = self.nodes_to_read().into_iter().zip(answers);
        Readings { typed: pairs.filter_map(|(node, typed)| Some((node.byte_range(), typed?))).collect(), errors }
    }
}

pub(super) fn is_caught(node: Node) -> bool {
    node.kind().ends_with("type_identifier") && node.parent().is_some_and(|parent| parent.kind() == "catch_type")
}

impl Readings {
    pub(crate) fn of(&self, node: Node) -> Option<&Typed> {
        self.typed.get(&node.byte_range())
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = (&Range<usize>, &Typed)> {
        self.typed.iter()
    }

    pub(crate) fn expr(&self, node: Node) -> Expr {
        self.of(node).map_or(Expr::Unknown, |typed| typed.expr.clone())
    }

    pub(crate) fn compiles(&self, node: Node) -> bool {
        !self.errors.iter().any(|offset| node.holds(*offset))
    }

    /// An argument of a stubbed or verified call.
    pub(crate) fn matcher(&self, node: Node, source: &str) -> Matcher {
        let expr = self.expr(node);
        if !expr.can_be_evaluated() {
            return Matcher::Opaque(node.text(source).to_owned());
        }
        match &expr {
            _ if !is_mockitos(&expr) => Matcher::Eq(expr),
            Expr::Call { method, arguments, .. } if method.name == "eq" && arguments.len() == 1 => {
                Matcher::Eq(arguments[0].clone())
            }
            _ => Matcher::Written(expr),
        }
    }

    /// As [`Self::matcher`], but for an `eq(1)` that javac widens to a `long`: Mockito never finds those equal.
    pub(crate) fn matcher_for(&self, node: Node, source: &str, parameter: Option<Type>) -> Matcher {
        let is_widened = self.of(node).zip(parameter).is_some_and(|(argument, parameter)| {
            parameter.is_primitive() && argument.ty.unboxed() != parameter.unboxed()
        });
        match self.matcher(node, source) {
            Matcher::Eq(_) if is_widened && node.name(source) == "eq" => Matcher::Written(self.expr(node)),
            matcher => matcher,
        }
    }

    /// The matchers of a call that compiles, one for each declared parameter.
    pub(crate) fn matchers(&self, call: Node, source: &str) -> Option<(std::sync::Arc<stub::Method>, Vec<Matcher>)> {
        let Expr::Call { method, spread, .. } = &self.of(call)?.expr else { return None };
        let mut matchers: Vec<_> = call.arguments().into_iter().map(|it| self.matcher(it, source)).collect();
        // Beside one of Mockito's matchers, every argument is a matcher: a call there is one of the project's own.
        if call.arguments().iter().any(|it| is_mockitos(&self.expr(*it))) {
            for (matcher, node) in matchers.iter_mut().zip(call.arguments()) {
                if matches!(matcher, Matcher::Eq(expr @ Expr::Call { .. }) if *expr == self.expr(node)) {
                    *matcher = Matcher::Written(self.expr(node));
                }
            }
        }
        if *spread {
            let rest = matchers.split_off(method.erased.len().saturating_sub(1).min(matchers.len()));
            matchers.push(Matcher::Spread(rest));
        }
        Some((method.clone(), matchers))
    }
}

/// Whether it is a call of Mockito, cast or not.
fn is_mockitos(expr: &Expr) -> bool {
    match expr {
        Expr::Cast { inner, .. } => is_mockitos(inner),
        Expr::Call { method, .. } => method.owner.name().starts_with("org.mockito."),
        _ => false,
    }
}

/// The class that a call of `mock(T.class)` mocks.
pub(super) fn mocked_class(expr: &Expr) -> Option<&Type> {
    match expr {
        Expr::Call { receiver: Receiver::Static(_), method, arguments, .. } if method.name == "mock" => {
            match &arguments[..] {
                [Expr::Literal(Literal::Class(class))] => Some(class),
                _ => None,
            }
        }
        _ => None,
    }
}
