//! The user's stubs, and the expressions that feed them, as parts of the model.

use stub::{ExistingStub, Expr, Hole, HoleId, Reaction, StatementId, Type, Typed};
use tree_sitter::Node;

use super::readings::mocked_class;
use super::{Plan, Readings};
use crate::render::arrangement::open_value;
use crate::stub_syntax::{StubSyntax, Verb};
use crate::syntax::{Syntax, is_within};

impl<'t> Plan<'t> {
    pub(super) fn existing(&self, readings: &Readings) -> Vec<ExistingStub> {
        let offers = self.offers(readings);
        let existing = self.stubs.iter().zip(0..).map(|((host, stub), id)| ExistingStub {
            shared: !self.hosts[*host].0.is_test(),
            in_other_file: self.hosts[*host].0.in_other_file,
            ..self.modelled(stub, StatementId(id), readings, &offers)
        });
        existing.collect()
    }

    /// The statement as one of the test's own.
    pub(super) fn modelled(
        &self,
        stub: &StubSyntax,
        id: StatementId,
        readings: &Readings,
        offers: &[(Node, bool)],
    ) -> ExistingStub {
        let (source, selection, statement) = (self.source(), &self.focus.selection, stub.statement);
        let ty = |node: Node| readings.of(node).map_or_else(Type::object, |typed| typed.ty.clone());
        let value = |node: Node| match offers.iter().position(|(offered, _)| offered.id() == node.id()) {
            Some(offer) => Expr::Opaque { offer: offer as u32, text: node.text(source).to_owned() },
            None => readings.expr(node),
        };
        let method = stub.call.and_then(|call| readings.of(call)?.expr.method().cloned());
        let argument = |(index, node): (usize, Node)| {
            let parameter = method.as_ref().and_then(|method| method.erased.get(index).cloned());
            (readings.matcher_for(node, source, parameter), ty(node))
        };
        let reacted = |(verb, node): &(Verb, Option<Node>)| {
            (reaction(*verb, node.map_or(Expr::NULL, value)), node.map_or_else(Type::object, ty))
        };
        let is_lost_constant = |node: &Node| {
            let value = if node.name(source) == "eq" { node.arguments().pop().unwrap_or(*node) } else { *node };
            ["identifier", "field_access"].contains(&value.kind())
                && !readings.compiles(value)
                && !readings.expr(value).can_be_evaluated()
        };
        ExistingStub {
            id,
            site: self.site_before(statement),
            shared: false,
            in_other_file: false,
            selected: selection.is_empty()
                || statement.start_byte() < selection.end && selection.start < statement.end_byte(),
            compiles: readings.compiles(statement),
            mock: stub.mock.and_then(|mock| readings.of(mock)).filter(|it| it.expr.can_be_evaluated()).cloned(),
            name: stub.name(source).to_owned(),
            arguments: stub.arguments().into_iter().enumerate().map(argument).collect(),
            lost_constants: stub
                .arguments()
                .iter()
                .enumerate()
                .filter(|(_, it)| is_lost_constant(it))
                .map(|(index, _)| index)
                .collect(),
            reactions: stub.reactions.iter().map(reacted).collect(),
            method,
            succession: None,
        }
    }

    /// The values of stubs that compile but have no counterpart in a program, each with whether it is an `Answer`.
    pub(super) fn offers(&self, readings: &Readings) -> Vec<(Node<'t>, bool)> {
        let reactions = self.stubs.iter().filter(|_| self.focus.repairing).flat_map(|(_, stub)| &stub.reactions);
        reactions
            .filter_map(|(verb, node)| Some(((*node)?, *verb == Verb::Answer)))
            .filter(|(node, _)| readings.compiles(*node) && readings.expr(*node).contains(|it| *it == Expr::Unknown))
            .collect()
    }

    /// The holes that a repair may use: whatever does not compile, and values that only stubs see. In a generation they
    /// are the open values of an arrangement, each written as its default, or else as null.
    pub(super) fn typed_holes(&self, readings: &Readings) -> Vec<Hole> {
        let mut holes = Vec::new();
        for (hole, id) in self.holes.iter().zip(0..) {
            let mut written =
                readings.of(hole.node).cloned().unwrap_or_else(|| Typed::new(Type::object(), Expr::Unknown));
            let (compiles, site) = (readings.compiles(hole.node), self.site_before(hole.node));
            if let (Some(label), Expr::Cast { ty, inner }) =
                (open_value(hole.node, self.source()), written.expr.clone())
            {
                let written = Typed::new(ty.clone(), if inner.is_blank() { Expr::NULL } else { *inner });
                holes.push(Hole { id: HoleId(id), site, ty, label: label.to_owned(), written, compiles });
                continue;
            }
            let is_statement = hole.node.parent().is_some_and(|parent| parent.kind() == "expression_statement");
            let in_broken = self
                .holes
                .iter()
                .any(|it| it.node != hole.node && is_within(hole.node, it.node) && !readings.compiles(it.node));
            let is_plain =
                written.expr.can_be_evaluated() && written.expr != Expr::NULL && mocked_class(&written.expr).is_none();
            let is_meant = self.focus.selection.is_empty() || is_within(hole.node, self.focus.host.node);
            let usable = !compiles
                || hole.exclusive && is_meant && !is_statement && is_plain && hole.node.kind() != "array_initializer";
            if usable && !in_broken {
                let declared = hole.declares.and_then(|name| readings.of(name)).filter(|_| !compiles);
                written.constant = None;
                let ty = declared.unwrap_or(&written).ty.clone();
                holes.push(Hole { id: HoleId(id), site, ty, label: String::new(), written, compiles });
            }
        }
        holes
    }
}

pub(super) fn reaction(verb: Verb, value: Expr) -> Reaction {
    match verb {
        Verb::Return => Reaction::Return(value),
        Verb::Throw => Reaction::Throw(value),
        Verb::Answer => Reaction::Answer(value),
        Verb::Nothing => Reaction::Nothing,
        Verb::RealMethod => Reaction::RealMethod,
    }
}
