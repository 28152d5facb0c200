//! The search matches any arguments. An author names those that the test can, and gives a type for the rest.

use stub::strictness::mismatched_calls;
use stub::{Call, Element, Expr, Matcher, Observation, Program, Reaction, StubCall, TestModel, Type, Value};

use super::spelling::{named, spelled, written};
use crate::facts::calls::distinct;
use crate::facts::draft::Draft;
use crate::facts::existing::as_meant;
use crate::rules::matchers::{exact, has_shorter_overload};
use crate::tuning::limit;
use crate::values::{ValueRequest, rebuilt};

/// More stubs that only keep strict stubs content would drown the test.
const STRICTNESS_STUBS: usize = 8;

/// The best matchers mostly work, so they are tried all at once before one by one.
pub(super) fn narrow_matchers(draft: &Draft) -> Vec<Program> {
    let (mut all, mut single) = (draft.program.clone(), Vec::new());
    for (index, stub) in draft.program.stubs() {
        let calls = meant_calls(&draft.run, index);
        for position in (0..stub.matchers.len())
            .filter(|at| !calls.is_empty() && is_ours(draft.pool.model, &stub.matchers[*at], stub))
        {
            let better =
                options(draft, stub, position, &calls).into_iter().take_while(|it| *it != stub.matchers[position]);
            for (rank, matcher) in better.enumerate() {
                let with_it =
                    |program: &Program| program.with_stub(index, |it| it.matchers[position] = matcher.clone());
                all = if rank == 0 { with_it(&all) } else { all };
                single.push(with_it(&draft.program));
            }
        }
    }
    // Two stubs that come to have the same matchers would be joined into a sequence.
    let count = |program: &Program| program.normalised().stubs().count();
    [all].into_iter().chain(single).filter(|it| count(it) == draft.program.stubs().count()).collect()
}

/// A wildcard of the user's gives way to the one value that it stood for.
pub(super) fn name_wildcards(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for (index, stub) in draft.program.stubs().filter(|(_, it)| !it.method.varargs) {
        let [call] = distinct(draft.run.answered_by(index))[..] else { continue };
        for (at, value) in call.arguments.iter().enumerate().filter(|(at, _)| stub.matchers[*at].is_wildcard()) {
            let label = stub.method.parameter_names.get(at).map_or("", String::as_str);
            let exact = written(draft, value, &ValueRequest::new(&stub.method.parameter(at, false), stub.site, label));
            variants.extend(exact.map(|it| draft.program.with_stub(index, |stub| stub.matchers[at] = Matcher::Eq(it))));
        }
    }
    variants
}

/// The calls that the stub answered. A poller's may or may not come in time, so they count only if there are no others.
fn meant_calls(run: &Observation, index: usize) -> Vec<&Call> {
    let (foreign, own): (Vec<_>, Vec<_>) = run.answered_by(index).partition(|call| call.is_on_other_thread);
    if own.is_empty() { foreign } else { own }
}

/// The matchers that could stand at a position, the most telling first: that of a `verify`, the test's name for the
/// value, those of the neighbours, the value itself, and its type. A repair puts the neighbours' wildcards before the value.
fn options(draft: &Draft, stub: &StubCall, position: usize, calls: &[&Call]) -> Vec<Matcher> {
    let (model, parameter) = (draft.pool.model, stub.method.parameter(position, false));
    let is_varargs = stub.method.varargs && position + 1 == stub.matchers.len();
    let values: Vec<&Value> = calls.iter().map(|call| &call.arguments[position]).collect();
    let request =
        ValueRequest::new(&parameter, stub.site, stub.method.parameter_names.get(position).map_or("", String::as_str));
    // Where the user's own arguments are all wildcards, so is the one that a repair adds. So it is in another file,
    // whose other tests may pass other values.
    let keeps_wildcards = stub.mends.is_some_and(|id| {
        let is_loose = |it: &Matcher| matches!(it, Matcher::Any | Matcher::Written(_) | Matcher::Typed(_));
        model.existing(id).in_other_file || stub.matchers.len() > 1 && stub.matchers.iter().all(is_loose)
    });
    let is_one_value = !keeps_wildcards
        && values
            .iter()
            .all(|it| it.shape == values[0].shape || it.names.iter().any(|name| values[0].names.contains(name)));
    let is_shadowed = is_varargs && values[0].parts().is_empty() && has_shorter_overload(draft.pool, &stub.method);

    let verified = model.verified.iter().filter(|(method, _)| *method == stub.method).take(limit::FEW);
    let mut options: Vec<_> =
        verified.filter_map(|(_, matchers)| matchers.get(position)).filter(|it| is_borrowable(it)).cloned().collect();
    options
        .extend(named(draft, values[0], &request).into_iter().filter(|_| is_one_value && !is_varargs).map(Matcher::Eq));
    let neighbours = model.neighbours.iter().flat_map(Program::stubs).filter(|(_, it)| it.method == stub.method);
    let theirs = neighbours.filter_map(|(_, it)| it.matchers.get(position)).filter(|it| is_borrowable(it));
    let (loose, telling): (Vec<_>, Vec<_>) =
        theirs.take(limit::FEW).cloned().partition(|it| it.is_wildcard() && !model.repairing);
    options.extend(telling);
    options.extend(spelled(draft, values[0], &request, is_varargs).filter(|_| is_one_value && !is_shadowed));
    options.extend(loose);
    if values.iter().all(|value| !value.is_null()) && !is_varargs && !parameter.is_primitive() {
        let seen = values[0].ty().filter(|_| parameter.is_object()).as_ref().map(Type::boxed);
        let classes = seen.into_iter().chain([parameter.erased()]);
        options.extend(
            classes.filter(|class| !class.is_object() && draft.pool.types.is_visible(class)).map(Matcher::Typed),
        );
    }
    options
}

/// A captor of the stub's would capture a second time, and no run of the search shows what a lambda would match.
fn is_borrowable(matcher: &Matcher) -> bool {
    let is_bound = |expr: &Expr| matches!(expr, Expr::Local(_)) || expr.method().is_some_and(|it| it.name == "capture");
    !matches!(matcher, Matcher::Opaque(_)) && matcher.exprs().iter().all(|expr| !expr.contains(is_bound))
}

/// Strict stubs refuse a call that misses a stub of its method which is still unused, so it gets one of its own.
pub(super) fn satisfy_strict_stubs(draft: &Draft) -> Vec<Program> {
    let satisfied = |(index, call): &(usize, &Call)| {
        let stub = draft.program.stub(*index)?.clone();
        let value = rebuilt(draft.pool, &call.returned, &ValueRequest::returned_by(&call.method, stub.site));
        let is_void = call.method.returns.is_void();
        let reactions =
            vec![if is_void { Reaction::Nothing } else { Reaction::Return(value.map_or(Expr::NULL, |it| it.expr)) }];
        let (matchers, mut program) = (exact(draft.pool, call, stub.site), draft.program.clone());
        program.elements.insert(*index, Element::Stub(StubCall { matchers, reactions, mends: None, ..stub }));
        Some(program)
    };
    let blanks =
        draft.new_stubs().filter(|(_, it)| matches!(&it.reactions[..], [Reaction::Return(value)] if value.is_blank()));
    let has_room = blanks.count() < STRICTNESS_STUBS;
    Vec::from_iter(mismatched_calls(&draft.program, &draft.run).first().filter(|_| has_room).and_then(satisfied))
}

/// Whether the search chose it, rather than the user or a neighbour.
pub(crate) fn is_ours(model: &TestModel, matcher: &Matcher, stub: &StubCall) -> bool {
    let is_written = stub
        .mends
        .is_some_and(|id| model.existing(id).arguments.iter().any(|(written, _)| as_meant(written) == *matcher));
    *matcher == Matcher::Any || !is_written && matches!(matcher, Matcher::Eq(Expr::Literal(_)))
}
