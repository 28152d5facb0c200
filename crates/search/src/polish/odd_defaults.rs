//! Answers that the test passes without, and that a reader would miss: the real collaborator could not have given the
//! mock's default, or that default is what the test is about.

use stub::{Answerer, Call, Container, Element, Expr, Literal, MockKind, Primitive, Program, Reaction, Type};

use super::draft::Draft;
use super::minimise::drop_unused_stubs;
use crate::distance::words;
use crate::facts::calls::{cleans_up, decides, distinct};
use crate::facts::title::Title;
use crate::rules::matchers::among_others;
use crate::tuning::limit;
use crate::values::{Choice, speaks_of_failure};

/// A method such as `normalize` gives back its text, rather than a null or a word of ours.
pub(super) fn pass_clean_texts_on(draft: &mut Draft) {
    let passing_on = |draft: &Draft, call: &Call| {
        let last = call.arguments.len().checked_sub(1)?;
        let is_text = call.method.returns.is_string() && call.method.parameters[last].is_string();
        if !cleans_up(&call.method) || !is_text || call.arguments[last].is_null() {
            return None;
        }
        let (mut program, reactions) = (draft.program.clone(), vec![Reaction::ReturnArgument(last)]);
        if let Answerer::Program(index) = call.answer {
            let [Reaction::Return(value @ Expr::Literal(_))] = &program.stub(index)?.reactions[..] else { return None };
            return (!draft.pool.model.spells(value)).then(|| program.with_stub(index, |it| it.reactions = reactions));
        }
        program.elements.push(Element::Stub(call.stub(among_others(draft.pool, &draft.run, call), reactions)));
        is_open(call).then_some(program)
    };
    let variants =
        |draft: &Draft| distinct(draft.run.calls.iter()).into_iter().filter_map(|it| passing_on(draft, it)).collect();
    let before = draft.program.clone();
    draft.improve(variants, Draft::attempt_alike);
    if draft.program != before {
        drop_unused_stubs(draft);
    }
}

/// No response has the status zero. One that the code looks at is a success or a failure.
pub(super) fn give_responses_a_status(draft: &mut Draft) {
    let is_status = |call: &Call| {
        is_open(call)
            && call.method.returns.unboxed() == Some(Primitive::Int)
            && ["status", "statusCode", "code", "responseCode"].contains(&call.method.property().as_str())
            && words(call.method.owner.simple_name()).iter().any(|it| it == "response" || it == "http")
    };
    let Some(run) = draft.run.calls.iter().any(is_status).then(|| draft.traced().ok()).flatten() else { return };
    let statuses = if speaks_of_failure(draft.pool.model) { [500, 200] } else { [200, 500] };
    if let Some(at) = (0..run.calls.len()).find(|at| is_status(&run.calls[*at]) && decides(&run, *at)) {
        let answered = statuses.map(|it| draft.answering(&run, &run.calls[at], &Choice::of(Literal::int(it))));
        let blocks = draft.run.coverage.len();
        answered.into_iter().any(|program| draft.attempt_if(program, |_, run| run.coverage.len() >= blocks));
    }
}

/// What the name calls missing or false is stubbed so, although the mock would answer the same.
pub(super) fn spell_out_what_is_denied(draft: &mut Draft) {
    let title = Title::of(draft.pool.model);
    let is_denied =
        |call: &&Call| is_open(call) && matches!(call.mock, Expr::Named(_)) && title.calls_answer_absent(call);
    let denied: Vec<_> = distinct(draft.run.calls.iter().filter(is_denied)).into_iter().cloned().collect();
    // Of many, only a reader can tell which is meant.
    for call in denied.iter().filter(|_| denied.len() <= limit::PART_VARIANTS) {
        if let Some(program) = spelling_out(draft, call) {
            draft.attempt_alike(program);
        }
    }
}

fn spelling_out(draft: &Draft, call: &Call) -> Option<Program> {
    let returns = call.method.returns.bound();
    let value = match Container::of(&returns) {
        _ if returns.unboxed() == Some(Primitive::Boolean) => Choice::of(Literal::Boolean(false)),
        _ if call.returned.is_null() && !matches!(returns, Type::Primitive(_)) => Choice::of(Expr::NULL),
        Some((kind, element)) if call.returned.has_no_items() => Choice::container(0.0, kind, &element, &[]),
        _ => return None,
    };
    let is_alone = draft.run.calls.iter().all(|it| it.callee() != call.callee() || it.answer == Answerer::Default);
    is_alone.then(|| draft.answering(&draft.run, call, &value))
}

fn is_open(call: &Call) -> bool {
    call.answer == Answerer::Default && !call.is_act && call.kind != MockKind::Live && !call.is_on_other_thread
}
