//! Repair: the user's stubs become part of the program, and a suspect one is first tried on the calls that were seen.

use stub::{
    Answerer, Call, Element, Existing, Expr, Filling, Literal, Matcher, Method, MockKind, Program, Reaction, Shape,
    StubCall, Type, Value,
};

use super::adapting::{adapted, resolutions};
use super::calls::stub_for;
use super::steps::{Steps, with_element};
use crate::distance;
use crate::lab::Lab;
use crate::values::{Choice, Want};

/// The stub as a program has it, if it compiles and nothing in it is beyond a program.
pub(crate) fn modelled(existing: &Existing) -> Option<StubCall> {
    let (mock, method) = (existing.mock.as_ref()?, existing.method.clone().filter(|_| existing.compiles)?);
    let matchers = grouped(existing.arguments.clone(), &method);
    let reactions: Vec<_> = existing.reactions.iter().map(|(reaction, _)| reaction.clone()).collect();
    let is_plain = existing.arguments.iter().all(|(matcher, _)| !matches!(matcher, Matcher::Opaque(_)))
        && reactions.iter().flat_map(Reaction::exprs).all(Expr::can_be_evaluated)
        && matches!(mock.expr, Expr::Named(_));
    let kind = if mock.ty.is("org.mockito.MockedStatic") { MockKind::Static } else { MockKind::Plain };
    is_plain.then(|| StubCall {
        site: existing.site,
        mock: mock.expr.clone(),
        kind,
        method,
        matchers,
        reactions,
        mends: Some(existing.id),
    })
}

/// One matcher for each declared parameter.
fn grouped(arguments: Vec<(Matcher, Type)>, method: &Method) -> Vec<Matcher> {
    let passes_array = arguments.len() == method.erased.len() && matches!(arguments.last(), Some((_, Type::Array(_))));
    let mut matchers: Vec<_> = arguments.into_iter().map(|(matcher, _)| matcher).collect();
    if method.varargs && !passes_array {
        let rest = matchers.split_off((method.erased.len() - 1).min(matchers.len()));
        matchers.push(Matcher::Spread(rest));
    }
    matchers
}

/// The programs to start from, the first to be tried last: each way to mend what does not compile in a local, and the
/// user's stubs with and without the shared ones.
pub(crate) fn roots(lab: &Lab) -> Vec<Program> {
    let (scene, mut root) = (lab.scene, crate::untouched(lab.scene));
    if !scene.repairing {
        return vec![root];
    }
    let reached = lab.reached.borrow().clone();
    for stub in scene
        .existing
        .iter()
        .filter(|it| it.may_change() && (!it.shared || reached.contains(&it.id)))
        .filter_map(modelled)
    {
        root.dropped.extend(stub.mends);
        root.elements.push(Element::Stub(stub));
    }
    let mut roots = vec![root];
    for hole in &scene.holes {
        let fillings = if hole.compiles {
            vec![Choice::new(0.0, hole.written.expr.clone())]
        } else {
            resolutions(lab, &hole.written, &Want::new(&hole.ty, hole.site, "value"))
        };
        let mut filled = Vec::new();
        for (rank, choice) in fillings.iter().enumerate() {
            for mut program in roots.iter().take(if rank == 0 { usize::MAX } else { 1 }).cloned() {
                let expr = choice.add_to(&mut program);
                program.holes.insert(hole.id, Filling { site: hole.site, ty: hole.ty.clone(), expr });
                filled.push(program);
            }
        }
        roots = if filled.is_empty() { roots } else { filled };
    }
    roots.iter().rev().map(Program::normalised).collect()
}

/// Whether the stub is on a mock that only stubs returned, and that the program has replaced in them all.
pub(crate) fn is_orphaned(lab: &Lab, program: &Program, existing: &Existing) -> bool {
    let Some(mock) = existing.mock.as_ref().map(|mock| &mock.expr) else { return false };
    let returns_it = |reaction: &Reaction| reaction.exprs().iter().any(|value| value.contains(|inner| inner == mock));
    let mut returning =
        lab.scene.existing.iter().filter(|it| it.reactions.iter().any(|(reaction, _)| returns_it(reaction))).peekable();
    returning.peek().is_some()
        && returning.all(|it| program.dropped.contains(&it.id))
        && !program.stubs().any(|(_, stub)| stub.reactions.iter().any(returns_it))
}

/// What a program costs for changing the user's sound-looking stubs and values.
pub(crate) fn damage(lab: &Lab, program: &Program) -> f64 {
    let scene = lab.scene;
    let stubs = program.dropped.iter().map(|id| scene.existing(*id)).map(|existing| {
        let mended = program.stubs().find(|(_, stub)| stub.mends == Some(existing.id)).map(|(_, stub)| stub);
        let weight = 1.0 + f64::from(u8::from(existing.shared)) + f64::from(u8::from(!existing.selected));
        match mended {
            None if !existing.compiles => 0.5,
            None => 2.0 * weight,
            Some(stub) if !existing.compiles || modelled(existing).as_ref() == Some(stub) => 0.0,
            Some(_) => weight,
        }
    });
    let holes = scene
        .holes
        .iter()
        .filter(|hole| hole.compiles && program.holes.get(&hole.id).is_some_and(|it| it.expr != hole.written.expr));
    stubs.sum::<f64>() + holes.count() as f64
}

impl Steps<'_, '_> {
    pub(super) fn mend(&mut self) {
        let scene = self.lab.scene;
        let suspects: Vec<_> =
            scene.existing.iter().filter(|it| scene.repairing && it.may_change() && self.is_suspect(it)).collect();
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
                options.cheapest_first().into_iter().find(|step| step.cost < -0.5 && is_distinct(&step.program))
            {
                (all, mended) = (step.program, mended + 1);
            }
        }
        if mended > 1 {
            self.add("retarget all", -0.8 - f64::from(mended), all);
        }
    }

    pub(crate) fn mend_one(&mut self, existing: &Existing) {
        if self.is_suspect(existing) {
            self.retarget_within(existing, self.program);
        }
    }

    /// Whether the run reached the stub and did not use it.
    fn is_suspect(&self, existing: &Existing) -> bool {
        let answer = self.program.mending(existing.id).map_or(Answerer::Statement(existing.id), Answerer::Program);
        self.observation.calls.iter().all(|call| call.answer != answer)
            && (!existing.shared || self.observation.stubbed.contains(&existing.id))
    }

    fn retarget_within(&mut self, existing: &Existing, program: &Program) {
        let mut rest = program.mending(existing.id).map_or_else(|| program.clone(), |index| program.without(index));
        rest.dropped.insert(existing.id);
        let mut tried: Vec<&Call> = Vec::new();
        for call in self
            .observation
            .calls
            .iter()
            .filter(|call| !call.is_act && (call.answer == Answerer::Default || !existing.compiles))
        {
            if tried.iter().all(|it| it.mock != call.mock || it.method != call.method || it.arguments != call.arguments)
            {
                tried.push(call);
                self.retarget(existing, call, &rest);
            }
        }
    }

    /// Aims the user's stub at a call, keeping its matchers and values where they fit.
    fn retarget(&mut self, existing: &Existing, call: &Call, rest: &Program) {
        let same_mock = existing.mock.as_ref().is_none_or(|mock| mock.expr == call.mock);
        let is_lesson = self.lab.scene.lessons.contains(&(existing.name.clone(), call.method.name.clone()));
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
        let answered = if call.answer == Answerer::Default { 0.0 } else { 1.5 };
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

    /// Matchers for the call, from those that keep most of the user's to those that keep least.
    fn aligned(&self, existing: &Existing, call: &Call) -> Vec<(f64, Vec<Matcher>)> {
        let (method, exact) = (&call.method, self.exact_matchers(call, existing.site));
        if method.varargs && existing.arguments.len() + 1 >= method.erased.len() {
            let as_written = grouped(existing.arguments.clone(), method);
            let mut open_ended = as_written.clone();
            open_ended.splice(as_written.len() - 1.., [Matcher::Any]);
            return vec![(0.0, as_written), (0.4, open_ended), (0.8, exact)];
        }
        let verdict = |old: usize, new: usize| {
            self.agrees(&existing.arguments[old], &call.arguments[new], &method.parameter(new, false))
        };
        let same_count = existing.arguments.len() == call.arguments.len();
        let (mut next, mut dropped) = (0, 0);
        let mut kept: Vec<Option<(usize, bool)>> = Vec::new();
        for new in 0..call.arguments.len() {
            let spare = (existing.arguments.len() - next).saturating_sub(call.arguments.len() - new);
            let mut range =
                if same_count { new..new + 1 } else { next..(next + spare + 1).min(existing.arguments.len()) };
            let found = range.find_map(|old| Some((old, verdict(old, new)?)));
            next = found.map_or(next, |(old, _)| old + 1);
            dropped += usize::from(found.is_none());
            kept.push(found);
        }
        let build = |keeps_unsure: bool, filler: &dyn Fn(usize) -> Matcher| -> Vec<Matcher> {
            let matcher = |(new, found): (usize, &Option<(usize, bool)>)| match found {
                Some((old, sure)) if *sure || keeps_unsure => existing.arguments[*old].0.clone(),
                _ => filler(new),
            };
            kept.iter().enumerate().map(matcher).collect()
        };
        let cost = 0.25 * dropped as f64;
        let is_shared = self
            .observation
            .calls
            .iter()
            .any(|it| it.mock == call.mock && it.method == call.method && it.arguments != call.arguments);
        let filler = |new: usize| if is_shared { exact[new].clone() } else { Matcher::Any };
        let mut variants = vec![(cost, build(true, &filler)), (cost + 0.7, build(false, &filler))];
        for (new, (old, _)) in
            kept.iter().enumerate().filter_map(|(new, found)| Some((new, found.filter(|(_, sure)| !sure)?)))
        {
            for corrected in corrections(&existing.arguments[old].0, &call.arguments[new]) {
                let mut matchers = build(true, &filler);
                matchers[new] = corrected;
                variants.push((cost + 0.3, matchers));
            }
        }
        variants
    }

    /// Nothing if the matcher cannot fit the argument; else whether it surely does.
    fn agrees(&self, (matcher, ty): &(Matcher, Type), argument: &Value, parameter: &Type) -> Option<bool> {
        let widens = ty.is_primitive()
            && parameter.is_primitive()
            && ty.unboxed() == Some(stub::Primitive::Int)
            && parameter.unboxed() > ty.unboxed();
        let typed = ty.is_object()
            || widens && matches!(matcher, Matcher::Eq(_))
            || self.lab.fits(&ty.erased(), &parameter.erased());
        match matcher {
            _ if !typed => None,
            Matcher::Eq(Expr::Literal(literal)) => {
                argument.literal().is_some_and(|it| it.text() == literal.text()).then_some(true)
            }
            Matcher::Eq(name @ Expr::Named(variable)) => match self.lab.value_of(variable) {
                _ if argument.names.contains(name) => Some(true),
                Some(value) if value.literal().is_some() => (value.shape == argument.shape).then_some(true),
                _ => Some(false),
            },
            _ => Some(false),
        }
    }
}

/// The matcher with one of the literals inside it replaced by one from inside the argument.
fn corrections(matcher: &Matcher, argument: &Value) -> Vec<Matcher> {
    let (Matcher::Eq(expr) | Matcher::Written(expr)) = matcher else { return Vec::new() };
    let mut literals = Vec::new();
    expr.walk(&mut |inner| literals.extend(inner.literal()));
    let text = if let Shape::Text(_, text) = &argument.shape { Some(Literal::String(text.clone())) } else { None };
    let leaves: Vec<_> =
        [argument].into_iter().chain(argument.parts()).filter_map(Value::literal).cloned().chain(text).collect();
    let pairs = literals.iter().flat_map(|old| {
        leaves.iter().filter(move |new| new.ty() == old.ty() && new != old).map(move |new| (*old, new))
    });
    let corrected = pairs.take(6).map(|(old, new)| {
        let mut expr = expr.clone();
        expr.rewrite(&mut |inner| {
            if inner.literal() == Some(old) {
                *inner = new.clone().into()
            }
        });
        if matches!(matcher, Matcher::Eq(_)) { Matcher::Eq(expr) } else { Matcher::Written(expr) }
    });
    corrected.collect()
}
