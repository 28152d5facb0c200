//! Repair: the user's stubs become part of the program, and a suspect one is first tried on the calls that were seen.

use std::sync::Arc;

use stub::{
    Answerer, Call, Container, Element, Existing, Expr, Filling, Hole, Literal, Matcher, Method, MockKind, Program,
    Reaction, Receiver, Shape, StubCall, Type, Typed, Value,
};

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
    for stub in scene.existing.iter().filter(|it| !it.shared || reached.contains(&it.id)).filter_map(modelled) {
        root.dropped.extend(stub.mends);
        root.elements.push(Element::Stub(stub));
    }
    let mut roots = vec![root];
    for hole in &scene.holes {
        let fillings =
            if hole.compiles { vec![Choice::new(0.0, hole.written.expr.clone())] } else { resolutions(lab, hole) };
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

/// Ways to write a value that no longer compiles, keeping as many of its arguments as will fit.
fn resolutions(lab: &Lab, hole: &Hole) -> Vec<Choice> {
    let want = Want::new(&hole.ty, hole.site, "value");
    let mut choices = Vec::new();
    if let Expr::Unresolved { owner, receiver, name, arguments } = &hole.written.expr {
        let info = lab.describe(owner);
        let members = match receiver {
            Receiver::Value(_) => info.methods.iter().collect::<Vec<_>>(),
            _ => info
                .constructors
                .iter()
                .chain(info.statics.iter().filter(|it| lab.fits(&it.returns, &hole.ty)))
                .collect(),
        };
        for method in members {
            let (values, kept) = fitted(lab, arguments, method, &want);
            let cost = 3.0 * distance::names(name, &method.name) + (arguments.len() + values.len() - 2 * kept) as f64;
            choices.push(Choice::composed(cost, &values.iter().collect::<Vec<_>>(), |arguments| {
                match method.name == Method::CONSTRUCTOR {
                    true => Expr::New { ty: owner.clone(), method: method.clone(), arguments, spread: false },
                    false => Expr::call(receiver.clone(), method, arguments),
                }
            }));
        }
        choices.extend(by_builder(lab, owner, arguments).filter(|_| !matches!(receiver, Receiver::Value(_))));
    } else if hole.written.expr.can_be_evaluated() {
        choices.extend(adapted(lab, &hole.written.expr, &hole.written.ty, &want));
    }
    choices.extend(lab.values(&want).iter().take(2).map(|choice| choice.clone().plus(5.0)));
    crate::values::ranked(choices, 5)
}

/// The arguments for a method, taking the old ones in order where they fit, and how many were taken.
fn fitted(lab: &Lab, old: &[Typed], method: &Method, want: &Want) -> (Vec<Choice>, usize) {
    let mut left: Vec<&Typed> = old.iter().filter(|it| it.expr.can_be_evaluated()).collect();
    let mut values = Vec::new();
    for (index, parameter) in method.parameters.iter().enumerate() {
        let part = want.part(parameter, method.parameter_names.get(index).map_or("value", String::as_str));
        let kept = left
            .iter()
            .enumerate()
            .find_map(|(at, it)| Some((at, adapted(lab, &it.expr, &it.ty, &part).filter(|it| it.cost < 1.0)?)));
        values.push(match kept {
            Some((at, choice)) => (left.remove(at), choice).1,
            None if parameter.is_string() => lab.first_value(&part).unwrap_or(Choice::new(0.0, Expr::NULL)),
            None => lab
                .values(&part)
                .iter()
                .find(|it| it.elements.is_empty() && !matches!(it.expr, Expr::Named(_)))
                .cloned()
                .unwrap_or(Choice::new(0.0, Literal::default_of(parameter))),
        });
    }
    (values, old.len() - left.len())
}

/// A constructor's arguments, given to the builder that replaced it in the order of the hidden constructor's fields.
fn by_builder(lab: &Lab, owner: &Type, arguments: &[Typed]) -> Option<Choice> {
    let start = lab
        .describe(owner)
        .statics
        .iter()
        .find(|it| it.parameters.is_empty() && it.name.to_lowercase().ends_with("builder"))?
        .clone();
    let builder = lab.describe(&start.returns);
    let mut steps: Vec<_> = builder
        .methods
        .iter()
        .filter(|it| it.parameters.len() == 1 && it.returns.name() == start.returns.name())
        .collect();
    steps.sort_by_key(|step| builder.fields.iter().position(|field| *field == step.property()));
    let mut chain = Expr::call(Receiver::Static(owner.erased()), &start, Vec::new());
    for argument in arguments.iter().filter(|it| it.expr.can_be_evaluated()) {
        let want = |step: &Method| Want::new(&step.parameters[0], Default::default(), "");
        let (at, value) = steps.iter().enumerate().find_map(|(at, step)| {
            Some((at, adapted(lab, &argument.expr, &argument.ty, &want(step)).filter(|it| it.cost < 1.0)?))
        })?;
        chain = Expr::call(Receiver::Value(Box::new(chain)), steps.remove(at), vec![value.expr]);
    }
    let finish = builder.methods.iter().find(|it| it.name == "build" && it.parameters.is_empty())?;
    Some(Choice::new(1.5, Expr::call(Receiver::Value(Box::new(chain)), finish, Vec::new())))
}

/// The user's value for a place of another type: as it is, converted, wrapped or unwrapped.
fn adapted(lab: &Lab, expr: &Expr, ty: &Type, want: &Want) -> Option<Choice> {
    match expr {
        _ if !expr.can_be_evaluated() => return None,
        Expr::Literal(literal) if literal.fits(&want.ty) => return Some(Choice::new(0.0, expr.clone())),
        Expr::Literal(literal) if want.ty.unboxed().is_some() || want.ty.is_string() => {
            let is_numeric = literal.number().is_some() && !want.ty.is_string();
            return literal.converted(&want.ty).map(|it| Choice::new(if is_numeric { 0.3 } else { 1.5 }, it));
        }
        _ if lab.fits(ty, &want.ty) || matches!(expr, Expr::Opaque { .. }) && lab.fits(&ty.erased(), &want.ty) => {
            return Some(Choice::new(0.0, expr.clone()));
        }
        _ => {}
    }
    let items = match expr {
        Expr::Call { receiver: Receiver::Static(_), arguments, .. } if !ty.arguments().is_empty() => Some(arguments),
        _ => None,
    };
    let inner = ty.argument(0);
    if let Some((kind, element)) = Container::of(&want.ty) {
        let part = want.part(&element, &want.label);
        // A factory's result takes its type from the place, so javac reports only the class for one that did not fit.
        if items.is_some_and(Vec::is_empty) && lab.fits(&ty.erased(), &want.ty) {
            return Some(Choice::new(0.0, expr.clone()));
        }
        let rewrapped = items
            .and_then(|items| items.iter().map(|item| adapted(lab, item, &inner, &part)).collect::<Option<Vec<_>>>());
        let parts = adapted(lab, expr, ty, &part).map(|whole| vec![whole]).or(rewrapped)?;
        let mut wrapped = Choice::container(0.5, kind, &element, &parts.iter().collect::<Vec<_>>());
        wrapped.expr.rewrite(&mut |it| {
            if let Expr::Container { mutable, .. } = it {
                *mutable = false
            }
        });
        return (parts.len() <= 1 || !kind.holds_one()).then_some(wrapped);
    }
    match items.map(Vec::as_slice) {
        Some([only]) => return adapted(lab, only, &inner, want).map(|choice| choice.plus(0.5)),
        Some([]) if !want.ty.is_primitive() => return Some(Choice::new(0.5, Expr::NULL)),
        _ => {}
    }
    let info = lab.describe(&want.ty);
    let takes_it =
        |it: &&Arc<Method>| matches!(&it.parameters[..], [only] if !only.bound().is_object() && lab.fits(ty, only));
    let factory = info
        .statics
        .iter()
        .filter(|it| {
            it.returns.name() == want.ty.name()
                && ["of", "just", "ok", "valueOf", "from", "success"].contains(&it.name.as_str())
        })
        .find(takes_it);
    let made = factory.map(|it| Expr::call(Receiver::Static(want.ty.erased()), it, vec![expr.clone()]));
    let constructed = || {
        info.constructors.iter().find(takes_it).map(|it| Expr::New {
            ty: want.ty.clone(),
            method: it.clone(),
            arguments: vec![expr.clone()],
            spread: false,
        })
    };
    made.or_else(constructed).filter(|_| !want.ty.name().starts_with("java.io.")).map(|expr| Choice::new(0.8, expr))
}

impl Steps<'_, '_> {
    pub(crate) fn mend(&mut self) {
        let (scene, observation) = (self.lab.scene, self.observation);
        for existing in
            scene.existing.iter().filter(|it| scene.repairing && (!it.shared || observation.stubbed.contains(&it.id)))
        {
            let own = self.program.stubs().find(|(_, stub)| stub.mends == Some(existing.id)).map(|(index, _)| index);
            let answer = own.map_or(Answerer::Statement(existing.id), Answerer::Program);
            if observation.calls.iter().any(|call| call.answer == answer) {
                continue;
            }
            let mut rest = own.map_or_else(|| self.program.clone(), |index| self.program.without(index));
            rest.dropped.insert(existing.id);
            let mut tried: Vec<&Call> = Vec::new();
            for call in observation
                .calls
                .iter()
                .filter(|call| !call.is_act && (call.answer == Answerer::Default || !existing.compiles))
            {
                if tried
                    .iter()
                    .all(|it| it.mock != call.mock || it.method != call.method || it.arguments != call.arguments)
                {
                    tried.push(call);
                    self.retarget(existing, call, &rest);
                }
            }
        }
    }

    /// Aims the user's stub at a call, keeping its matchers and values where they fit.
    fn retarget(&mut self, existing: &Existing, call: &Call, rest: &Program) {
        let same_mock = existing.mock.as_ref().is_some_and(|mock| mock.expr == call.mock);
        let is_lesson = self.lab.scene.lessons.contains(&(existing.name.clone(), call.method.name.clone()));
        let renaming = if is_lesson { -0.2 } else { distance::names(&existing.name, &call.method.name) };
        // A stub that compiles and is merely unused may well be sound, so it moves only to a call that resembles it.
        let moved = f64::from(u8::from(!same_mock)) * if renaming == 0.0 { 0.5 } else { 3.0 };
        let answered = if call.answer == Answerer::Default { 0.0 } else { 1.5 };
        let base = moved + answered + if existing.compiles { 3.0 * renaming - 1.5 } else { 2.0 * renaming - 3.0 };
        if !matches!(call.mock, Expr::Named(_)) || base > 3.0 {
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
