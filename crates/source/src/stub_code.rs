//! A method's stubs, its locals, and which of those exist for the stubs.

use tree_sitter::Node;

use crate::stub_syntax::{StubSyntax, stubs_in};
use crate::syntax::{Syntax, declarators, is_within, mentions, root_variable};

pub(crate) struct Local<'t> {
    pub declaration: Node<'t>,
    pub name: Node<'t>,
    pub value: Option<Node<'t>>,
    /// The statements that only set it up, such as `user.setName("a");`.
    pub setters: Vec<Node<'t>>,
    /// Where it is read, other than to be set up.
    pub reads: Vec<Node<'t>>,
}

pub(crate) struct StubCode<'t> {
    pub stubs: Vec<StubSyntax<'t>>,
    pub locals: Vec<Local<'t>>,
}

impl<'t> Local<'t> {
    /// Its declaration declares no other.
    pub fn stands_alone(&self) -> bool {
        declarators(self.declaration).len() == 1
    }

    pub fn statements(&self) -> impl Iterator<Item = Node<'t>> {
        [self.declaration].into_iter().chain(self.setters.iter().copied())
    }
}

impl<'t> StubCode<'t> {
    pub fn of(body: Node<'t>, source: &str) -> Self {
        let stubs = stubs_in(body, source);
        let nodes = body.walk_until(|node| node.kind() == "class_body" || stubs.iter().any(|it| it.statement == node));
        let statements: Vec<_> =
            nodes.iter().filter_map(|node| Some((*node, set_up_variable(*node, source)?))).collect();
        let mentioned = mentions(body);
        let mut locals = Vec::new();
        for declaration in nodes.iter().filter(|node| node.kind() == "local_variable_declaration") {
            let scope = declaration.parent().unwrap_or(body);
            for declarator in declarators(*declaration) {
                let Some(name) = declarator.field("name") else { continue };
                let is_it = |node: Node| {
                    node.text(source) == name.text(source)
                        && node.start_byte() > name.end_byte()
                        && is_within(node, scope)
                };
                let setters: Vec<_> = statements.iter().filter(|(_, root)| is_it(*root)).collect();
                let reads =
                    mentioned.iter().filter(|node| is_it(**node) && setters.iter().all(|(_, root)| root != *node));
                locals.push(Local {
                    declaration: *declaration,
                    name,
                    value: declarator.field("value"),
                    reads: reads.copied().collect(),
                    setters: setters.iter().map(|(statement, _)| *statement).collect(),
                });
            }
        }
        Self { stubs, locals }
    }

    pub fn local(&self, name: &str, source: &str) -> Option<&Local<'t>> {
        self.locals.iter().find(|local| local.name.text(source) == name)
    }

    /// The locals that stubs read, directly or through one another; with `only`, those that nothing else reads.
    pub fn feeding(&self, only: bool) -> Vec<&Local<'t>> {
        let mut code: Vec<Node> = self.stubs.iter().map(|stub| stub.statement).collect();
        let mut feeding = Vec::new();
        for local in self.locals.iter().rev() {
            let feeds = |read: &Node| code.iter().any(|statement| is_within(*read, *statement));
            if local.reads.iter().any(feeds) && (!only || local.reads.iter().all(feeds)) {
                code.extend(local.statements());
                feeding.push(local);
            }
        }
        feeding
    }
}

/// The variable that a statement sets up, by an assignment or a call such as `set`, `add` or `put`.
fn set_up_variable<'t>(statement: Node<'t>, source: &str) -> Option<Node<'t>> {
    let expression = statement.named_child(0).filter(|_| statement.kind() == "expression_statement")?;
    let mutates = |call: &Node| {
        let rest = ["set", "add", "put", "with"].iter().find_map(|verb| call.name(source).strip_prefix(verb));
        rest.is_some_and(|rest| !rest.starts_with(char::is_lowercase))
    };
    (expression.kind() == "assignment_expression" || expression.chain().first().is_some_and(mutates))
        .then(|| root_variable(expression))?
}
