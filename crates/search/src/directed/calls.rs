//! Steps that give a call that was seen on a mock a reaction, or another one.

use stub::{
    Answerer, Call, Container, Expr, FailureKind, Literal, Matcher, MockKind, Program, Reaction, Receiver, SiteId,
    StubCall,
};

use super::responses::Response;
use super::steps::Steps;
use crate::values::{Choice, Want};

pub(super) fn stub_for(call: &Call, site: SiteId, matchers: Vec<Matcher>) -> StubCall {
    // An earlier stub that returned nothing may throw or run code when it is called again to be stubbed.
    let kind = if call.kind == MockKind::Plain && call.answer != Answerer::Default && call.returned.is_null() {
        MockKind::Live
    } else {
        call.kind
    };
    StubCall { site, kind, ..call.stub(matchers, Vec::new()) }
}

fn any_arguments(call: &Call) -> Vec<Matcher> {
    vec![Matcher::Any; call.arguments.len()]
}

/// The first of the calls with each callee and set of arguments.
pub(super) fn distinct_calls<'c>(calls: impl Iterator<Item = &'c Call>) -> Vec<&'c Call> {
    let mut firsts: Vec<&Call> = Vec::new();
    for call in calls {
        if firsts.iter().all(|first| first.callee() != call.callee() || first.arguments != call.arguments) {
            firsts.push(call);
        }
    }
    firsts
}

impl Steps<'_, '_> {
    pub(super) fn answer_calls(&mut self) {
        let mut groups: Vec<Vec<&Call>> = Vec::new();
        for call in self.observation.calls.iter().filter(|call| !call.is_act) {
            match groups.iter_mut().find(|it| it[0].callee() == call.callee() && it[0].answer == call.answer) {
                Some(group) => group.push(call),
                None => groups.push(vec![call]),
            }
        }
        let valued = |group: &&Vec<&Call>| !group[0].method.returns.is_void();
        let crashed = self.observation.failure_kind() != Some(FailureKind::Assertion);
        for (position, group) in groups.iter().enumerate() {
            // A crash most likely follows from the last answer, a wrong result from any.
            let age = groups[position + 1..].iter().filter(valued).count() as f64;
            let cost = (age * if crashed { 0.35 } else { 0.08 }).min(2.0) - self.prior(group[0]);
            match group[0].answer {
                Answerer::Program(index) => {
                    self.refine(index, group, cost);
                    let mended = self.program.stub(index).and_then(|stub| stub.mends);
                    if mended.is_some_and(|id| self.lab.model.existing(id).shared) {
                        self.answer(group, cost + 2.5);
                    }
                }
                Answerer::Default => self.answer(group, cost + if group[0].kind == MockKind::Live { 1.5 } else { 0.0 }),
                Answerer::Statement(_) | Answerer::Elsewhere => self.answer(group, cost.min(0.5) + 1.8),
            }
        }
        self.answer_all(&groups);
        self.follow_neighbours();
    }

    /// How much likelier the call is to be stubbed for what the test's name, its other stubs and its neighbours say.
    fn prior(&self, call: &Call) -> f64 {
        let model = self.lab.model;
        let stubs_it = |program: &Program| {
            program.stubs().any(|(_, stub)| {
                stub.method == call.method && stub.mends.is_some() == std::ptr::eq(program, self.program)
            })
        };
        let is_habit = model.neighbours.iter().take(8).any(stubs_it);
        let named = crate::distance::words(&call.method.name)
            .iter()
            .filter(|word| crate::distance::words(&model.title).contains(word))
            .count();
        0.6 * f64::from(u8::from(stubs_it(self.program)))
            + 0.3 * f64::from(u8::from(is_habit))
            + 0.25 * named.min(2) as f64
    }

    fn answer(&mut self, group: &[&Call], cost: f64) {
        let (first, distinct) = (group[0], distinct_calls(group.iter().copied()));
        let same_method = |call: &&Call| call.callee() == first.callee();
        let is_alone = self.observation.calls.iter().filter(same_method).all(|call| call.answer == first.answer);
        if is_alone {
            for response in self.responses(first, group.len(), 28) {
                self.add(
                    "answer",
                    cost + response.cost,
                    response.added(self.program, stub_for(first, first.site, any_arguments(first))),
                );
            }
            self.capture(first, cost);
        }
        // An answer may be meant for a later act only, and may need a variable that is declared in between.
        if let Some(later) = group.last().filter(|later| is_alone && later.site > first.site) {
            for response in self.responses(later, 1, 8) {
                self.add(
                    "answer later",
                    cost + 0.6 + response.cost,
                    response.added(self.program, stub_for(later, later.site, any_arguments(later))),
                );
            }
        }
        if distinct.len() > 1 || !is_alone {
            self.answer_by_arguments(&distinct, cost + if is_alone { 0.7 } else { 0.0 });
        }
    }

    fn answer_by_arguments(&mut self, distinct: &[&Call], cost: f64) {
        let mut each = self.program.clone();
        for (rank, call) in distinct.iter().take(6).enumerate() {
            let stub = stub_for(call, call.site, self.exact_matchers(call, call.site));
            let responses = self.responses(call, 1, if distinct.len() == 1 { 20 } else { 6 });
            for response in &responses {
                self.add(
                    "answer these arguments",
                    cost + response.cost + 0.1 * rank as f64,
                    response.added(self.program, stub.clone()),
                );
            }
            let values = self.lab.values(&Want::returned_by(&call.method, call.site));
            let own = values.iter().filter(|it| matches!(it.expr, Expr::Named(_)) && it.cost < 1.0).nth(rank);
            if let Some(choice) = own.or(values.iter().find(|it| !matches!(it.expr, Expr::Named(_)))) {
                each = Response::of(choice.varied(&each), Reaction::Return).added(&each, stub);
            }
        }
        if distinct.len() > 1 {
            self.add("answer each", cost + 0.5, each);
        }
    }

    /// One of our stubs answered several calls, which may need different answers.
    fn refine(&mut self, index: usize, group: &[&Call], cost: f64) {
        let Some(stub) = self.program.stub(index).cloned() else { return };
        let (first, distinct) = (group[0], distinct_calls(group.iter().copied()));
        let runs_away = self.observation.failure_kind() == Some(FailureKind::Runaway);
        if distinct.len() > 1 {
            self.answer_by_arguments(&distinct, cost + 0.9);
            for call in distinct.iter().take(3).filter(|_| stub.mends.is_none()) {
                self.add(
                    "narrow",
                    cost + 2.0,
                    self.program.with_stub(index, |it| it.matchers = self.exact_matchers(call, it.site)),
                );
            }
        }
        let rest = self.program.without(index);
        let mut responses = self.responses(first, 1, 8);
        responses.retain(|response| response.reactions != stub.reactions);
        for response in responses.iter().filter(|it| {
            !matches!(it.reactions[0], Reaction::Return(_)) || !matches!(stub.reactions[0], Reaction::Return(_))
        }) {
            self.add(
                "react otherwise",
                cost + 1.5 + response.cost,
                response.added(&rest, StubCall { reactions: Vec::new(), ..stub.clone() }),
            );
        }
        if group.len() > stub.reactions.len() {
            let returns = &first.method.returns;
            let end = if returns.is_void() { Reaction::Nothing } else { Reaction::Return(self.empty(first)) };
            responses.push(Response::plain(if runs_away { -2.0 } else { 0.5 }, end));
            for response in &responses {
                let later = cost + if distinct.len() > 1 { 2.0 } else { 1.0 } + response.cost;
                self.add("then", later, response.added(&rest, stub.clone()));
                if let Some(call) = group.iter().find(|call| call.site > first.site).filter(|_| response.cost < 1.5) {
                    self.add(
                        "stub again",
                        later + 0.5,
                        response.added(
                            self.program,
                            StubCall { site: call.site, reactions: Vec::new(), mends: None, ..stub.clone() },
                        ),
                    );
                }
            }
            if let [Reaction::Return(single_use @ Expr::Container { kind, .. })] = &stub.reactions[..]
                && kind.is_single_use()
            {
                self.add(
                    "fresh",
                    0.0,
                    self.program.with_stub(index, |it| it.reactions = vec![Reaction::ReturnFresh(single_use.clone())]),
                );
            }
        }
        if (2..8).contains(&stub.reactions.len()) {
            self.add(
                "once more",
                cost + 1.5,
                self.program.with_stub(index, |it| it.reactions.insert(0, it.reactions[0].clone())),
            );
        }
        self.add("drop", cost + 4.0, rest);
    }

    /// What ends a loop over the call's results.
    fn empty(&self, call: &Call) -> Expr {
        match Container::of(&call.method.returns.bound()) {
            Some((kind, element)) => Choice::container(0.0, kind, &element, &[]).expr,
            None => Literal::default_of(&call.method.returns).into(),
        }
    }

    /// A captor that no `verify` fills must be filled by a stub.
    fn capture(&mut self, call: &Call, cost: f64) {
        let is_missed = self
            .observation
            .failure
            .as_ref()
            .is_some_and(|failure| failure.message.contains("No argument value was captured"));
        for captor in self.lab.model.variables(call.site).filter(|it| it.ty.is("org.mockito.ArgumentCaptor")) {
            let Some(capture) = self.lab.describe(&captor.ty).methods.iter().find(|it| it.name == "capture").cloned()
            else {
                continue;
            };
            let captured =
                Expr::call(Receiver::Value(Box::new(Expr::Named(captor.name.clone()))), &capture, Vec::new());
            for index in (0..call.arguments.len())
                .filter(|index| self.lab.fits(&captor.ty.argument(0).erased(), &call.method.parameter(*index, false)))
            {
                let mut matchers = any_arguments(call);
                matchers[index] = Matcher::Written(captured.clone());
                let first = self.lab.first_value(&Want::returned_by(&call.method, call.site));
                let response = first
                    .map_or(Response::plain(0.0, Reaction::Nothing), |choice| Response::of(choice, Reaction::Return));
                self.add(
                    "capture",
                    cost + if is_missed { -1.0 } else { 3.5 },
                    response.added(self.program, stub_for(call, call.site, matchers)),
                );
            }
        }
    }

    /// Answers every unanswered call at once, for when no one answer alone gets any further.
    fn answer_all(&mut self, groups: &[Vec<&Call>]) {
        let open: Vec<_> = groups
            .iter()
            .map(|group| group[0])
            .filter(|it| it.answer == Answerer::Default && it.kind != MockKind::Live)
            .collect();
        for (cost, with_primitives) in [(1.4, false), (1.7, true)] {
            let mut program = self.program.clone();
            for call in open.iter().filter(|call| with_primitives || call.method.returns.unboxed().is_none()) {
                let matchers = self.matchers_among_others(call);
                if let Some(choice) = self.lab.first_value(&Want::returned_by(&call.method, call.site)) {
                    let choice = if choice.expr.literal().is_some() { choice.varied(&program) } else { choice };
                    program =
                        Response::of(choice, Reaction::Return).added(&program, stub_for(call, call.site, matchers));
                }
            }
            if program.stubs().count() > self.program.stubs().count() + 1 {
                self.add("answer all", cost, program);
            }
        }
    }
}
