//! What the test itself says about its stubs: the values that it expects, the variables that it leaves idle.

use std::collections::HashMap;

use stub::{Expr, Literal, Method, Receiver, TestModel, Typed, Usage, Variable};
use tree_sitter::Node;

use super::readings::is_caught;
use super::verifications::expects_a_call;
use super::{Plan, Readings};
use crate::oracles::{Role, role_of};
use crate::stub_syntax::StubSyntax;
use crate::syntax::{Syntax, is_oracle, is_within, mentions, unescaped};

pub(super) struct Usages {
    by_name: HashMap<String, Usage>,
    unshared: Vec<String>,
    reassigned: Vec<String>,
}

impl Usages {
    pub fn of(plan: &Plan) -> Self {
        let (source, mut usages, mut unshared) = (plan.source(), HashMap::new(), Vec::new());
        for (method, code) in plan.hosts.iter().filter(|(it, _)| it.is_test() || it.node == plan.focus.host.node) {
            for parameter in method.node.field("parameters").map(Syntax::parts).unwrap_or_default() {
                usages.entry(unescaped(parameter.name(source))).or_insert(Usage::Idle);
            }
            for local in &code.locals {
                usages.entry(unescaped(local.name.text(source))).or_insert(Usage::Idle);
                let is_new = local.value.is_some_and(|value| makes_an_object(value, source));
                if is_new && local.reads.iter().all(|read| is_only_asked(*read, source)) {
                    unshared.push(unescaped(local.name.text(source)));
                }
            }
            let in_setters = |node: &Node| {
                let own = code.local(node.text(source), source);
                own.is_some_and(|local| !local.reads.contains(node))
            };
            for mention in mentions(method.body).into_iter().filter(|node| !in_setters(node)) {
                let usage = usage_at(mention, source);
                let known = usages.entry(unescaped(mention.text(source))).or_insert(usage);
                *known = usage.max(*known);
            }
        }
        let assignments = plan.focus.tests.iter().flat_map(|test| test.body.descendants());
        let targets = assignments.filter(|it| it.kind() == "assignment_expression").filter_map(|it| it.field("left"));
        Self { by_name: usages, unshared, reassigned: targets.map(|it| unescaped(it.text(source))).collect() }
    }

    pub fn variable(&self, declared: &Typed) -> Option<Variable> {
        let Expr::Named(name) = &declared.expr else { return None };
        let usage = self.by_name.get(name).copied().unwrap_or(Usage::Unmentioned);
        Some(Variable {
            name: name.clone(),
            ty: declared.ty.clone(),
            usage,
            is_unshared: self.unshared.contains(name),
            is_reassigned: self.reassigned.contains(name),
        })
    }
}

fn usage_at(mention: Node, source: &str) -> Usage {
    if let Some(stub) = mention.ancestors().find_map(|node| StubSyntax::of(node, source)) {
        return if stub.mock.is_some_and(|mock| is_within(mention, mock)) { Usage::Idle } else { Usage::Used };
    }
    if is_in_oracle(mention, source) { Usage::Expected } else { Usage::Used }
}

/// With `new`, or as Guava has it, with a static `create()`.
fn makes_an_object(value: Node, source: &str) -> bool {
    let is_static = value.field("object").is_some_and(|it| it.text(source).starts_with(char::is_uppercase));
    value.kind() == "object_creation_expression"
        || is_static && value.name(source) == "create" && value.arguments().is_empty()
}

/// Whether the test's own statement calls a method of the variable, or checks it.
fn is_only_asked(mention: Node, source: &str) -> bool {
    let is_deferred =
        |it: Node| matches!(it.kind(), "lambda_expression" | "method_reference" | "object_creation_expression");
    let is_receiver = mention.parent().is_some_and(|call| call.field("object") == Some(mention));
    !mention.ancestors().any(is_deferred) && (is_receiver || is_in_oracle(mention, source))
}

/// Whether it is an operand of an oracle, rather than of an act that an oracle wraps.
fn is_in_oracle(node: Node, source: &str) -> bool {
    let callers = node.ancestors().take_while(|it| it.kind() != "block").filter(|it| it.kind() == "method_invocation");
    for call in callers {
        if call.chain().iter().any(|link| is_oracle(*link, source)) {
            return true;
        }
        let is_argument = call.field("arguments").is_some_and(|arguments| is_within(node, arguments));
        if is_argument && call.field("object").is_some_and(|it| it.text(source).starts_with(char::is_lowercase)) {
            return false;
        }
    }
    false
}

/// Whether it is part of what an oracle checks, which is likely to be the act's result.
fn is_checked(node: Node, source: &str, readings: &Readings) -> bool {
    node.ancestors().filter(|call| is_oracle(*call, source)).any(|call| {
        let method = readings.of(call).and_then(|it| it.expr.method());
        let position = match role_of(call, source, method.map(|it| it.owner.name())) {
            Some(Role::ActualFirst | Role::Subject | Role::Value) => 0,
            Some(Role::ExpectedFirst | Role::Unequal) if method.is_some_and(|it| leads_with_message(it)) => 2,
            Some(Role::ExpectedFirst | Role::Unequal) => 1,
            _ => return false,
        };
        call.arguments().get(position).is_some_and(|checked| is_within(node, *checked))
    })
}

fn always_fails(oracle: Node, source: &str) -> bool {
    let has = |literal: &str| oracle.arguments().iter().any(|argument| argument.kind() == literal);
    match oracle.name(source) {
        "assertTrue" => has("false"),
        "assertFalse" => has("true"),
        name => name == "fail",
    }
}

/// JUnit 4 may put a message before the two values that it compares.
fn leads_with_message(assertion: &Method) -> bool {
    assertion.erased.len() > 2 && assertion.erased[0].is_string()
}

impl Plan<'_> {
    pub(super) fn add_own_facts(&self, readings: &Readings, model: &mut TestModel) {
        let source = self.source();
        for test in &self.focus.tests {
            for node in test.node.descendants() {
                if is_oracle(node, source) {
                    model.oracles += usize::from(node.name(source) != "fail");
                    let verified = node.parent().filter(|_| matches!(node.name(source), "verify" | "should"));
                    let verified = verified.and_then(|call| readings.matchers(call, source));
                    let is_awaited = !self.focus.repairing && expects_a_call(node, source);
                    model.awaited.extend(verified.clone().filter(|_| is_awaited));
                    model.verified.extend(verified);
                    model
                        .sure_failures
                        .extend(always_fails(node, source).then(|| self.file.line_of(node.start_byte())));
                }
                if holds_oracles_back(node, source) {
                    model.callbacks.push(self.file.lines_of(&node.field("body").unwrap_or(node).byte_range()));
                }
                let Some(typed) = readings.of(node) else { continue };
                match &typed.expr {
                    _ if is_caught(node) => model.exceptions.push(typed.ty.clone()),
                    Expr::Literal(Literal::Class(class)) if expects(node, source) => {
                        model.exceptions.push(class.clone())
                    }
                    Expr::Named(_) if typed.constant.is_none() => {}
                    expr if is_free_of_acts(
                        expr,
                        is_in_oracle(node, source) && !is_checked(node, source, readings),
                    ) && !model.expressions.contains(typed) =>
                    {
                        model.expressions.extend((!typed.ty.is_void() && *expr != Expr::NULL).then(|| typed.clone()));
                    }
                    _ => {}
                }
            }
        }
    }
}

/// Whether it has oracles that run only if something calls back, or has elements.
pub(crate) fn holds_oracles_back(node: Node, source: &str) -> bool {
    let checks = |it: Node| is_oracle(it, source) && it.name(source) != "fail";
    let is_always_reached = |it: Node| {
        !matches!(it.kind(), "if_statement" | "catch_clause" | "switch_expression")
            && StubSyntax::of(it, source).is_none()
    };
    matches!(node.kind(), "lambda_expression" | "class_body" | "enhanced_for_statement")
        && node.field("body").unwrap_or(node).descendants().into_iter().any(checks)
        && node.ancestors().all(is_always_reached)
}

/// Whether the class is named like an exception, or is given to a check of one, such as `assertThrows`.
fn expects(class_literal: Node, source: &str) -> bool {
    let name = class_literal.text(source).trim_end_matches(".class");
    let chain = class_literal.parent().and_then(|arguments| arguments.parent()).map(Syntax::chain).unwrap_or_default();
    let is_of_a_throw =
        |call: &Node| ["Throws", "Thrown", "ExceptionOf", "Error"].iter().any(|it| call.name(source).contains(it));
    ["Exception", "Error", "Throwable", "Failure", "Fault"].iter().any(|suffix| name.ends_with(suffix))
        || chain.iter().any(is_of_a_throw) && chain.iter().any(|call| is_oracle(*call, source))
}

/// Whether evaluating it early can do no more than build a value. The project's own code is trusted only in oracles.
pub(super) fn is_free_of_acts(expr: &Expr, in_oracle: bool) -> bool {
    const VALUE_METHODS: [&str; 4] = ["java.lang.String", "java.lang.Enum", "java.lang.Class", "java.util.List"];
    expr.can_be_evaluated()
        && !expr.contains(|inner| match inner {
            Expr::Call { receiver, method, arguments, .. } => {
                let owner = method.owner.name();
                let is_tool = [
                    "org.mockito.",
                    "org.junit.",
                    "org.hamcrest.",
                    "org.assertj.",
                    "org.testng.",
                    "java.nio.file.Files",
                ]
                .iter()
                .any(|tool| owner.starts_with(tool));
                let getter = arguments.is_empty() && method.name.starts_with("get") || method.name == "get";
                let harmless = match receiver {
                    Receiver::Value(_) => {
                        VALUE_METHODS.contains(&owner) && owner != "java.util.List"
                            || getter && (in_oracle || method.owner.is_jdk())
                    }
                    Receiver::Static(_) => {
                        method.owner.is_jdk() || in_oracle && arguments.iter().all(|it| it.literal().is_some())
                    }
                    Receiver::Test => in_oracle && method.name.starts_with("get"),
                };
                is_tool || method.returns.is_void() || !harmless
            }
            Expr::New { ty, .. } => {
                !in_oracle || ty.name().starts_with("java.io.") || ty.name().starts_with("java.net.")
            }
            _ => false,
        })
}
