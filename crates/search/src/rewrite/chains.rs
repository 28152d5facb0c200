//! A fluent chain needs one mock, whose default answer supplies the links: `RETURNS_SELF` or `RETURNS_DEEP_STUBS`.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use stub::{Answerer, Definition, Element, Expr, Literal, Matcher, Program, Reaction, Receiver, StubCall, Type};

use crate::facts::draft::Draft;

/// A single link is as short as a default answer, and plainer.
const LINKS: usize = 2;

/// A link's stub also checks its arguments, so the links stay unless every exact argument does.
pub(super) fn shorten_chains(draft: &Draft) -> Vec<Program> {
    let exact = draft.program.stubs().flat_map(|(_, it)| &it.matchers).flat_map(Matcher::exprs);
    let exact: Vec<_> = exact.filter(|it| !matches!(it, Expr::Local(_))).collect();
    let has = |program: &Program, argument: &Expr| {
        program.elements.iter().flat_map(Element::exprs).any(|expr| expr.contains(|it| it == argument))
    };
    let mocks = draft.program.definitions().filter(|it| is_plain_mock(it) && it.ty.arguments().is_empty());
    let mut shorter: Vec<_> = mocks.flat_map(|it| [returning_itself(draft, it), deep(draft, it)]).flatten().collect();
    shorter.retain(|program| exact.iter().all(|argument| has(program, argument)));
    shorter.sort_by_key(|program| program.normalised().elements.len());
    shorter
}

/// A link that gives its own type back returns the mock that it was called on. A getter gives another object.
pub(super) fn return_the_same_mock(draft: &Draft) -> Vec<Program> {
    let merged = |(_, stub): (usize, &StubCall)| {
        let next =
            next_mock(&draft.program, stub).filter(|it| **it != stub.mock && !stub.method.name.starts_with("get"))?;
        let own = draft.pool.type_of_name(&stub.mock, &draft.program, stub.site)?;
        let mut program = draft.pool.types.fits(&own, &stub.method.returns).then(|| draft.program.clone())?;
        program.rewrite(&mut |expr| *expr = if expr == next { stub.mock.clone() } else { expr.clone() });
        Some(program)
    };
    draft.new_stubs().filter(|(_, it)| !it.method.returns.bound().is_object()).filter_map(merged).collect()
}

/// The chain's further mocks of the same type become this one.
fn returning_itself(draft: &Draft, head: &Definition) -> Option<Program> {
    let (first, mut links) = (Expr::Local(head.var), 0);
    let mut program = answering(draft, head, "RETURNS_SELF")?;
    let link = |program: &Program| {
        let mut own = program.stubs().filter(|(_, stub)| stub.mock == first && stub.method.returns == head.ty);
        own.find_map(|(index, stub)| Some((index, next_mock(program, stub)?.clone())))
    };
    while let Some((index, next)) = link(&program) {
        program.elements.remove(index);
        program.rewrite(&mut |expr| {
            if *expr == next {
                expr.clone_from(&first);
            }
        });
        links += 1;
    }
    (links >= LINKS).then_some(program)
}

/// The stubs at the chain's ends are made through the calls that lead to them, as in `when(a.b().c())`.
fn deep(draft: &Draft, head: &Definition) -> Option<Program> {
    let (old, first) = (&draft.program, Expr::Local(head.var));
    // For each mock of the chain, the calls that last led to it, if they can be written.
    let mut ways = HashMap::from([(first.clone(), Some(first.clone()))]);
    let (mut links, mut ends) = (BTreeSet::new(), BTreeMap::new());
    for call in &draft.run.calls {
        let (Answerer::Program(index), Some(way)) = (call.answer, ways.get(&call.mock).cloned()) else { continue };
        let stub = old.stub(index)?;
        if let Some(next) = next_mock(old, stub) {
            links.insert(index);
            ways.insert(next.clone(), way.and_then(|way| called(way, stub)));
        } else {
            ends.entry(index).or_insert(StubCall { mock: way?, ..stub.clone() });
        }
    }
    let mut program = answering(draft, head, "RETURNS_DEEP_STUBS").filter(|_| links.len() >= LINKS)?;
    for index in links.iter().chain(ends.keys()).collect::<BTreeSet<_>>().into_iter().rev() {
        program.elements.remove(*index);
    }
    let after = program.elements.iter().rposition(|element| element.uses().contains(&head.var))? + 1;
    program.elements.splice(after..after, ends.into_values().map(Element::Stub));
    Some(program)
}

/// The stub's own mock, or a new one that nothing else returns.
fn next_mock<'s>(program: &Program, stub: &'s StubCall) -> Option<&'s Expr> {
    let [Reaction::Return(mock @ Expr::Local(var))] = &stub.reactions[..] else { return None };
    let is_foreign = |element: &&Element| !matches!(element, Element::Stub(own) if own.mock == *mock);
    let users = program.elements.iter().filter(is_foreign).filter(|element| element.uses().contains(var)).count();
    (*mock == stub.mock || users == 1 && is_plain_mock(program.definition(*var)?)).then_some(mock)
}

fn called(receiver: Expr, link: &StubCall) -> Option<Expr> {
    let value = |matcher: &Matcher| if let Matcher::Eq(value) = matcher { Some(value.clone()) } else { None };
    let arguments = link.matchers.iter().map(value).collect::<Option<_>>()?;
    Some(Expr::call(Receiver::Value(Box::new(receiver)), &link.method, arguments))
}

fn is_plain_mock(definition: &Definition) -> bool {
    matches!(definition.init, Expr::Mock(_))
}

/// The program in which the mock has one of Mockito's default answers.
fn answering(draft: &Draft, mock: &Definition, answer: &str) -> Option<Program> {
    let mockito = Type::class("org.mockito.Mockito");
    let parameters = [Type::class("java.lang.Class"), Type::class("org.mockito.stubbing.Answer")];
    let info = draft.pool.types.describe(&mockito);
    let method = info.statics.iter().find(|it| it.name == "mock" && it.erased == parameters)?;
    let answer = Expr::Field { receiver: Receiver::Static(mockito.clone()), name: answer.to_owned() };
    let init = Expr::call(Receiver::Static(mockito), method, vec![Literal::Class(mock.ty.erased()).into(), answer]);
    Some(draft.program.with_definition(mock.var, |it| it.init = init))
}
