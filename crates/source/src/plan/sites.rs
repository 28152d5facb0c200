//! The places in the hosts where stub code can stand, and the locals that it could name at each.

use stub::Site;
use tree_sitter::Node;

use super::own::Usages;
use super::{Plan, Readings};
use crate::Role;
use crate::construction::MOCK_CONSTRUCTION;
use crate::syntax::{Syntax, declarators, is_within};

pub(crate) struct SiteSyntax<'t> {
    pub host: usize,
    pub block: Node<'t>,
    /// Where the next statement starts, or the block's closing brace.
    pub offset: usize,
    /// Where that statement ends.
    pub end: usize,
    /// Where the statement before ends, or the block's opening brace.
    pub after: usize,
    /// Stubs for the calls that follow are tried here.
    pub leads: bool,
    pub path: Vec<usize>,
    /// The names, in their declarations, of the locals that have a value here.
    pub locals: Vec<Node<'t>>,
}

#[derive(Clone)]
struct Context<'t> {
    host: usize,
    leads: bool,
    path: Vec<usize>,
    locals: Vec<Node<'t>>,
}

pub(super) fn find<'t>(plan: &Plan<'t>) -> Vec<SiteSyntax<'t>> {
    let mut finder = Finder { plan, source: plan.source(), sites: Vec::new() };
    for (host, (method, _)) in plan.hosts.iter().enumerate() {
        let parameters = method.node.field("parameters").map(Syntax::parts).unwrap_or_default();
        let leads = host == plan.host_index() || plan.focus.repairing && method.role == Role::SetUp;
        let locals = parameters.into_iter().filter_map(|parameter| parameter.field("name")).collect();
        finder.block(method.body, Context { host, leads, path: Vec::new(), locals });
    }
    finder.sites
}

struct Finder<'p, 't> {
    plan: &'p Plan<'t>,
    source: &'t str,
    sites: Vec<SiteSyntax<'t>>,
}

impl<'t> Finder<'_, 't> {
    fn block(&mut self, block: Node<'t>, mut context: Context<'t>) {
        context.path.push(block.start_byte());
        let (mut after, mut unassigned) = (block.start_byte() + 1, Vec::new());
        let statements = block.parts();
        for statement in &statements {
            // The grammar splits a statement that it does not know, and a hook must not land inside one.
            if self.source[..after].ends_with([';', '{', '}']) && !statement.is_error() {
                self.add(block, statement.byte_range(), after, &context);
            }
            if !self.plan.stubs.iter().any(|(_, stub)| stub.statement == *statement) {
                self.inside(*statement, context.clone());
            }
            for declarator in declarators(*statement) {
                let known = if declarator.field("value").is_some() { &mut context.locals } else { &mut unassigned };
                known.extend(declarator.field("name"));
            }
            let assigned = statement
                .named_child(0)
                .filter(|it| it.kind() == "assignment_expression")
                .and_then(|it| it.field("left"));
            let is_assigned =
                |name: &mut Node| assigned.is_some_and(|it| it.text(self.source) == name.text(self.source));
            context.locals.extend(unassigned.extract_if(.., is_assigned));
            after = statement.end_byte();
        }
        if statements
            .last()
            .is_none_or(|last| matches!(last.kind(), "expression_statement" | "local_variable_declaration"))
        {
            self.add(block, block.end_byte() - 1..block.end_byte(), after, &context);
        }
    }

    fn add(&mut self, block: Node<'t>, next: std::ops::Range<usize>, after: usize, context: &Context<'t>) {
        let Context { host, leads, path, mut locals } = context.clone();
        // An unnamed variable cannot be read.
        locals.retain(|name| name.text(self.source) != "_");
        self.sites.push(SiteSyntax { host, block, offset: next.start, end: next.end, after, leads, path, locals });
    }

    fn inside(&mut self, node: Node<'t>, mut context: Context<'t>) {
        match node.kind() {
            "class_body" => return,
            "block" => {
                let has_cursor = node.holds(self.plan.focus.selection.start) && context.host == self.plan.host_index();
                let has_stub = self.plan.stubs.iter().any(|(_, stub)| is_within(stub.statement, node));
                context.leads |= has_cursor;
                if (context.leads || has_stub) && node.is_closed(self.source) {
                    self.block(node, context);
                }
                return;
            }
            "lambda_expression" => {
                let callee =
                    node.parent().and_then(|arguments| arguments.parent()).map_or("", |call| call.name(self.source));
                context.leads &=
                    callee.starts_with("assert") || callee.starts_with("catch") || callee == MOCK_CONSTRUCTION;
                let body = self.plan.hosts[context.host].0.body;
                context.locals.retain(|local| !is_reassigned(local.text(self.source), body, self.source));
                let mock =
                    node.field("parameters").and_then(|all| all.named_child(0)).filter(|_| callee == MOCK_CONSTRUCTION);
                context.locals.extend(mock.map(|it| it.field("name").unwrap_or(it)));
            }
            "try_with_resources_statement" => {
                let resources = node.field("resources").map(Syntax::parts).unwrap_or_default();
                let values = resources.iter().filter_map(|resource| resource.field("value"));
                values
                    .filter(|it| it.name(self.source) == MOCK_CONSTRUCTION)
                    .for_each(|it| self.inside(it, context.clone()));
                let mut inner = context.clone();
                inner.locals.extend(resources.into_iter().filter_map(|resource| resource.field("name")));
                node.field("body").into_iter().for_each(|body| self.inside(body, inner.clone()));
                let clauses = node.parts().into_iter().filter(|part| part.kind().ends_with("_clause"));
                return clauses.for_each(|clause| self.inside(clause, context.clone()));
            }
            "enhanced_for_statement" | "for_statement" => {
                context.leads = false;
                let initialised =
                    node.field("init").into_iter().flat_map(declarators).filter_map(|it| it.field("name"));
                context.locals.extend(node.field("name").into_iter().chain(initialised));
                return node.field("body").into_iter().for_each(|body| self.inside(body, context.clone()));
            }
            "while_statement" | "do_statement" | "if_statement" | "switch_expression" | "catch_clause"
            | "finally_clause" => {
                context.leads = false;
            }
            _ => {}
        }
        node.parts().into_iter().for_each(|part| self.inside(part, context.clone()));
    }
}

/// A lambda may not capture such a local.
fn is_reassigned(name: &str, body: Node, source: &str) -> bool {
    body.descendants().into_iter().any(|node| {
        matches!(node.kind(), "assignment_expression" | "update_expression")
            && node.named_child(0).is_some_and(|target| target.text(source) == name)
    })
}

impl SiteSyntax<'_> {
    pub(super) fn typed(&self, readings: &Readings, usages: &Usages) -> Site {
        let locals = self.locals.iter().filter_map(|name| usages.variable(readings.of(*name)?));
        Site { host: self.host, path: self.path.clone(), locals: locals.collect() }
    }
}
