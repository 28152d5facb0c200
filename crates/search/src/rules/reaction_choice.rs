//! One way for a stub to react, with its cost.

use stub::{Element, Expr, Program, Reaction, StubCall};

use crate::values::Choice;

/// Reactions in sequence, and the definitions that their expressions need.
pub(crate) struct ReactionChoice {
    pub cost: f64,
    pub reactions: Vec<Reaction>,
    pub(super) needs: Vec<Element>,
}

impl ReactionChoice {
    pub fn plain(cost: f64, reaction: Reaction) -> Self {
        Self { cost, needs: Vec::new(), reactions: vec![reaction] }
    }

    pub fn of(choice: Choice, reaction: impl FnOnce(Expr) -> Reaction) -> Self {
        Self { cost: choice.cost, needs: choice.elements, reactions: vec![reaction(choice.expr)] }
    }

    /// The program with the stub, reacting in this way after whatever reactions it has.
    pub fn added(&self, program: &Program, mut stub: StubCall) -> Program {
        let mut own = Program::of(self.needs.clone());
        let carrier =
            StubCall { mock: Expr::NULL, matchers: Vec::new(), reactions: self.reactions.clone(), ..stub.clone() };
        own.elements.push(Element::Stub(carrier));
        own.renumber(program.fresh_var().0);
        if let Some(Element::Stub(renamed)) = own.elements.pop() {
            stub.reactions.extend(renamed.reactions);
        }
        let mut grown = program.clone();
        grown.elements.extend(own.elements.into_iter().chain([Element::Stub(stub)]));
        grown
    }
}
