//! Tests of one class are often near copies, so a neighbour's whole set of stubs is a step of its own.

use stub::{Element, Expr, Matcher, StubCall};

use super::steps::Steps;

impl Steps<'_, '_> {
    /// Takes over all the stubs of a neighbouring test that this program lacks.
    pub(super) fn follow_neighbours(&mut self) {
        let Some(site) = self.observation.calls.iter().map(|call| call.site).min() else { return };
        for (rank, neighbour) in
            self.lab.model.neighbours.iter().filter(|it| it.stubs().count() > 1).take(6).enumerate()
        {
            for loosely in [false, true] {
                let mut adopted = neighbour.clone();
                adopted.elements.retain(|element| match element {
                    Element::Stub(stub) => self.program.stubs().all(|(_, own)| own.callee() != stub.callee()),
                    Element::Define(_) => true,
                });
                let repeats =
                    |stub: &StubCall| neighbour.stubs().filter(|(_, it)| it.callee() == stub.callee()).count() > 1;
                for stub in adopted.stubs_mut() {
                    stub.site = site;
                    if loosely && !repeats(stub) {
                        stub.matchers
                            .iter_mut()
                            .filter(|it| !matches!(it, Matcher::Written(_)))
                            .for_each(|it| *it = Matcher::Any);
                    }
                }
                let unusable = |index: usize| {
                    adopted
                        .slice(index)
                        .iter()
                        .flat_map(Element::exprs)
                        .any(|expr| !self.lab.model.can_name(site, expr))
                };
                let usable =
                    (0..adopted.elements.len()).filter(|index| adopted.stub(*index).is_none() || !unusable(*index));
                let elements: Vec<_> = usable.map(|index| adopted.elements[index].clone()).collect();
                let mut program = self.program.clone();
                program.graft(&elements, &Expr::NULL);
                self.add("follow a neighbour", 2.2 + 0.5 * rank as f64 + if loosely { 0.0 } else { 0.2 }, program);
            }
        }
    }
}
