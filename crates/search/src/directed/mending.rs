//! Repair: a stub of the user's that the run did not use is tried on the calls that were seen.

use stub::{Answerer, Call, Element, ExistingStub, Expr, MockKind, Program, Reaction, StubCall};

use super::adapting::adapted;
use super::calls::{distinct_calls, stub_for};
use super::steps::{Steps, with_element};
use crate::distance;
use crate::existing::is_orphaned;
use crate::values::Want;

/// A move that costs less is to a call that closely resembles the stub's own, and keeps its values.
pub(crate) const LIKELY_MEND: f64 = -0.5;

impl Steps<'_, '_> {
    pub(super) fn mend(&mut self) {
        let model = self.lab.model;
        let suspects: Vec<_> =
            model.existing.iter().filter(|it| model.repairing && it.may_change() && self.is_suspect(it)).collect();
        suspects.iter().for_each(|existing| self.mend_one(existing));
        // One change often breaks several stubs, of which the test needs all before it gets any further.
        let (mut all, mut mended) = (self.program.clone(), 0);
        for existing in suspects {
            let mut options = Steps::new(self.lab, self.program, self.observation);
            options.retarget_within(existing, &all);
            let is_distinct = |program: &Program| {
                program.stubs().all(|(i, a)| {
                    program.stubs().all(|(j, b)| i == j || a.mends != Some(existing.id) || !a.is_on_same_call(b))
                })
            };
            if let Some(step) =
                options.cheapest_first().into_iter().find(|step| step.cost < LIKELY_MEND && is_distinct(&step.program))
            {
                (all, mended) = (step.program, mended + 1);
            }
        }
        if mended > 1 {
            self.add("retarget all", -0.8 - f64::from(mended), all);
        }
    }

    pub(crate) fn mend_one(&mut self, existing: &ExistingStub) {
        if self.is_suspect(existing) {
            self.retarget_within(existing, self.program);
        }
    }

    /// Whether the run reached the stub and did not use it.
    fn is_suspect(&self, existing: &ExistingStub) -> bool {
        let answer = self.program.mending(existing.id).map_or(Answerer::Statement(existing.id), Answerer::Program);
        self.observation.calls.iter().all(|call| call.answer != answer)
            && (!existing.shared || self.observation.stubbed.contains(&existing.id))
    }

    fn retarget_within(&mut self, existing: &ExistingStub, program: &Program) {
        let mut rest = program.mending(existing.id).map_or_else(|| program.clone(), |index| program.without(index));
        rest.dropped.insert(existing.id);
        let is_open = |call: &&Call| !call.is_act && (call.answer == Answerer::Default || !existing.compiles);
        for call in distinct_calls(self.observation.calls.iter().filter(is_open)) {
            self.retarget(existing, call, &rest);
        }
    }

    /// Aims the user's stub at a call, keeping its matchers and values where they fit.
    fn retarget(&mut self, existing: &ExistingStub, call: &Call, rest: &Program) {
        let same_mock = existing.mock.as_ref().is_none_or(|mock| mock.expr == call.mock);
        let is_lesson = self.lab.model.renames.contains(&(existing.name.clone(), call.method.name.clone()));
        let renaming = if is_lesson { -0.2 } else { distance::names(&existing.name, &call.method.name) };
        // A stub that compiles and is merely unused may well be sound, so it moves only to a call that resembles it.
        let is_successor = matches!(call.mock, Expr::Local(_)) && is_orphaned(self.lab, self.program, existing);
        let moved = if same_mock || is_successor {
            0.0
        } else if renaming == 0.0 {
            0.5
        } else {
            3.0
        };
        let answered = match call.answer {
            Answerer::Default => 0.0,
            // That mock has a stub for the call already, and this one would hide it.
            _ if !same_mock && !is_successor => return,
            _ => 1.5,
        };
        let base = moved
            + answered
            + if existing.compiles && !is_successor { 3.0 * renaming - 1.5 } else { 2.0 * renaming - 3.0 };
        if !(matches!(call.mock, Expr::Named(_)) || is_successor) || base > 3.0 {
            return;
        }
        let want = Want::returned_by(&call.method, existing.site);
        let mut kept = rest.clone();
        let reactions: Option<Vec<_>> = existing
            .reactions
            .iter()
            .map(|(reaction, ty)| match reaction {
                Reaction::Return(value) => {
                    adapted(self.lab, value, ty, &want).map(|it| (it.cost, Reaction::Return(it.add_to(&mut kept))))
                }
                Reaction::Nothing if !call.method.returns.is_void() => None,
                other => other.exprs().iter().all(Expr::can_be_evaluated).then(|| (0.0, other.clone())),
            })
            .collect();
        for (cost, matchers) in self.aligned(existing, call) {
            let kind = if call.kind == MockKind::Static { call.kind } else { MockKind::Plain };
            let stub = StubCall { mends: Some(existing.id), kind, ..stub_for(call, existing.site, matchers) };
            if let Some(reactions) = reactions.as_ref().filter(|_| {
                !call.method.returns.is_void()
                    || existing.reactions.iter().all(|it| !matches!(it.0, Reaction::Return(_)))
            }) {
                let stub = StubCall { reactions: reactions.iter().map(|(_, it)| it.clone()).collect(), ..stub };
                self.add("retarget", base + cost + reactions[0].0, with_element(kept.clone(), Element::Stub(stub)));
            } else if same_mock && !existing.compiles && cost < 1.0 {
                for choice in self.answers(call, existing.site, 6) {
                    let mut program = rest.clone();
                    let stub =
                        StubCall { reactions: vec![Reaction::Return(choice.add_to(&mut program))], ..stub.clone() };
                    self.add(
                        "retarget with a new value",
                        base + cost + 2.5 + choice.cost,
                        with_element(program, Element::Stub(stub)),
                    );
                }
            }
        }
    }
}
