//! The order in which stubs are written. A value is built before the stub that returns it, but a fluent chain reads
//! from its first call to its last.

use stub::{Element, Expr, Program, Reaction, StubCall};

/// The program must be normalised.
pub(super) fn as_read(program: &Program) -> Vec<&StubCall> {
    let mut order: Vec<_> = program.stubs().map(|(_, stub)| stub).collect();
    for start in order.clone().into_iter().filter(|stub| !matches!(stub.mock, Expr::Local(_))) {
        let mut chain = vec![start];
        follow(program, start, &mut chain);
        let is_link = |stub: &StubCall| chain.iter().any(|link| std::ptr::eq(*link, stub));
        if chain.iter().skip(1).any(|link| next_mock(program, link).is_some()) {
            let end = order.iter().rposition(|stub| is_link(stub)).unwrap_or_default() + 1;
            order.retain(|stub| !is_link(stub));
            let at = end - chain.len();
            order.splice(at..at, chain);
        }
    }
    order.sort_by_key(|stub| stub.site);
    order
}

fn follow<'p>(program: &'p Program, stub: &StubCall, chain: &mut Vec<&'p StubCall>) {
    let Some(mock) = next_mock(program, stub).filter(|mock| chain.iter().all(|link| link.mock != **mock)) else {
        return;
    };
    let own: Vec<_> = program.stubs().map(|(_, it)| it).filter(|it| it.mock == *mock).collect();
    chain.extend(&own);
    own.into_iter().for_each(|link| follow(program, link, chain));
}

/// The new mock that the stub returns, unless something is built from it, which might call it at once.
fn next_mock<'s>(program: &Program, stub: &'s StubCall) -> Option<&'s Expr> {
    let [Reaction::Return(mock @ Expr::Local(var))] = &stub.reactions[..] else { return None };
    let is_part = program.elements.iter().any(|it| matches!(it, Element::Define(_)) && it.uses().contains(var));
    (matches!(program.definition(*var)?.init, Expr::Mock(_)) && !is_part && stub.mends.is_none()).then_some(mock)
}
